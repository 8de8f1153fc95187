// Compares the CPU levels, by the least CPU time that each case took in any run.
#pragma once

#include <benchmark/benchmark.h>

#include <map>
#include <string>
#include <vector>

#include "dsp/cpu_level.h"

namespace quintet::benchmarks {

class SpeedupReporter : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& /*context*/) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override;

  // A row for each case, with its nanoseconds at each level.
  void print_cases() const;
  // A row for each family, with the geometric mean of each vector level's speed-ups over the plain kernels.
  void print_families() const;

 private:
  using Times = std::map<CpuLevel, double>;
  std::map<std::string, Times> cases_;
};

}  // namespace quintet::benchmarks
