// What is fuzzed. A target takes any bytes, and reports a broken promise as a failure of the running test.
#pragma once

#include <array>
#include <string_view>

#include "bitstream/nal_unit.h"
#include "fuzz/dice.h"

namespace quintet::testing {

struct Target {
  std::string_view name;
  void (*run)(ByteSpan input);
  // A meaningful input, made from nothing.
  Bytes (*make_seed)(Dice& dice);
  // A change that knows the structure of the input. Null where changes of bytes do well enough.
  Bytes (*mutate)(ByteSpan input, Dice& dice);
};

extern const Target kDecoderTarget;
extern const Target kExtendedDecoderTarget;
extern const Target kRecordTarget;
extern const Target kOptionsTarget;
extern const Target kStatisticsTarget;
extern const Target kRoundTripTarget;

inline const std::array kTargets{&kDecoderTarget, &kExtendedDecoderTarget, &kRecordTarget,
                                 &kOptionsTarget, &kStatisticsTarget,      &kRoundTripTarget};

// Null if there is none.
inline const Target* target_named(std::string_view name) {
  for (const Target* target : kTargets) {
    if (target->name == name) return target;
  }
  return nullptr;
}

}  // namespace quintet::testing
