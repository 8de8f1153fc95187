// Times the kernels at each CPU level. Takes the options of Google Benchmark, such as --benchmark_filter=satd/8bit.
#include <string>
#include <vector>

#include "kernel_benchmark.h"
#include "speedup_reporter.h"

int main(int argc, char** argv) {
  using namespace quintet::benchmarks;
  // Many short rounds over all cases: other work on the machine spoils some runs, but seldom all those of one case.
  constexpr int kRounds = 15;
  std::string short_runs = "--benchmark_min_time=0.0001";
  std::vector<char*> arguments(argv, argv + argc);
  arguments.insert(arguments.begin() + 1, short_runs.data());
  int count = argc + 1;
  benchmark::Initialize(&count, arguments.data());
  if (benchmark::ReportUnrecognizedArguments(count, arguments.data())) return 2;

  add_analysis_cases();
  add_filter_cases();
  add_inter_cases();
  add_intra_cases();
  add_residual_cases();
  SpeedupReporter reporter;
  for (int round = 0; round < kRounds; ++round) {
    if (benchmark::RunSpecifiedBenchmarks(&reporter) == 0) return 1;
  }
  reporter.print_cases();
  reporter.print_families();
}
