// Joins the targets to libFuzzer, which leaves arguments that start with two dashes alone:
//
//   fuzzer --target=NAME [libFuzzer's arguments]
//   fuzzer --target=NAME --seeds=FOLDER           writes the first inputs, and ends
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <fstream>

#include "base/error.h"
#include "fuzz/targets.h"

namespace {

using quintet::Bytes;
using quintet::testing::Dice;
using quintet::testing::Target;

const Target* target = nullptr;

void write_seeds(std::string_view folder) {
  constexpr int kSeedCount = 256;
  for (int i = 0; i < kSeedCount; ++i) {
    Dice dice(i);
    const Bytes seed = target->make_seed(dice);
    std::ofstream(quintet::text(folder, "/seed-", i), std::ios::binary) << std::string(seed.begin(), seed.end());
  }
}

// The first failed expectation is a finding.
class AbortOnFailure : public ::testing::EmptyTestEventListener {
  void OnTestPartResult(const ::testing::TestPartResult& result) override {
    if (result.failed()) std::abort();
  }
};

}  // namespace

extern "C" {

size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t max_size);

int LLVMFuzzerInitialize(const int* count, char*** arguments) {
  const auto value_of = [&](std::string_view prefix) {
    for (const std::string_view argument : std::span(*arguments, *count)) {
      if (argument.starts_with(prefix)) return argument.substr(prefix.size());
    }
    return std::string_view();
  };
  target = quintet::testing::target_named(value_of("--target="));
  if (target == nullptr) {
    std::fputs("--target must be one of these:\n", stderr);
    for (const Target* known : quintet::testing::kTargets) std::fputs(quintet::text(known->name, "\n").c_str(), stderr);
    std::exit(EXIT_FAILURE);
  }
  ::testing::UnitTest::GetInstance()->listeners().Append(new AbortOnFailure);
  if (value_of("--seeds=").empty()) return 0;
  write_seeds(value_of("--seeds="));
  std::exit(EXIT_SUCCESS);
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  target->run({data, size});
  return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t max_size, unsigned int seed) {
  Dice dice(seed);
  if (target->mutate == nullptr || dice.one_in(4)) return LLVMFuzzerMutate(data, size, max_size);
  const Bytes changed = target->mutate({data, size}, dice);
  return std::copy_n(changed.begin(), std::min(changed.size(), max_size), data) - data;
}

}  // extern "C"
