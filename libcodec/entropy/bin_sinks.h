// The two takers of bins that write nothing. They and CabacEncoder are the sinks of the syntax writer.
#pragma once

#include <cstdint>
#include <utility>

#include "entropy/rate_table.h"

namespace quintet {

// Adds up rates from a table that stays as it is, so the order of bins does not matter to it.
class BinCounter {
 public:
  explicit BinCounter(const RateTable& rates) : rates_(&rates) {}

  void put(int context, bool bin) { rate_ += rates_->of(context, bin); }
  void put_bypass(uint32_t /*bins*/, int count) { rate_ += count * kRateOfBit; }
  void add(Rate rate) { rate_ += rate; }

  const RateTable& rates() const { return *rates_; }

  // The rate of the bins since the last call.
  Rate take() { return std::exchange(rate_, 0); }

 private:
  const RateTable* rates_;
  Rate rate_ = 0;
};

// Adapts contexts as the arithmetic coder would, and counts what it would spend.
class ContextTrainer {
 public:
  explicit ContextTrainer(Contexts& contexts) : contexts_(&contexts) {}

  void put(int context, bool bin) {
    Context& model = (*contexts_)[context];
    rate_ += rates_of(model)[static_cast<int>(bin)];
    model.adapt(static_cast<uint32_t>(bin));
  }
  void put_bypass(uint32_t /*bins*/, int count) { rate_ += int64_t{count} * kRateOfBit; }

  // The rate of the bins since the last call.
  int64_t take() { return std::exchange(rate_, 0); }

 private:
  Contexts* contexts_;
  int64_t rate_ = 0;
};

}  // namespace quintet
