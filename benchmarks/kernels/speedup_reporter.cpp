#include "speedup_reporter.h"

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace quintet::benchmarks {
namespace {

void print_heading(const char* title, const std::vector<CpuLevel>& levels) {
  std::printf("\n| %-48s |", title);
  for (const CpuLevel level : levels) std::printf(" %9s |", std::string(name_of(level)).c_str());
  std::printf("\n|---|");
  for (size_t i = 0; i < levels.size(); ++i) std::printf("---|");
  std::printf("\n");
}

// `value` gives NaN where a filter has left a level out.
template <class Value>
void print_row(const std::string& name, const std::vector<CpuLevel>& levels, Value value) {
  std::printf("| %-48s |", name.c_str());
  for (const CpuLevel level : levels) std::printf(" %9.1f |", value(level));
  std::printf("\n");
}

double time_at(const std::map<CpuLevel, double>& times, CpuLevel level) {
  return times.contains(level) ? times.at(level) : NAN;
}

}  // namespace

void SpeedupReporter::ReportRuns(const std::vector<Run>& runs) {
  for (const Run& run : runs) {
    if (run.run_type != Run::RT_Iteration) continue;
    const std::string& name = run.run_name.function_name;
    const size_t slash = name.rfind('/');
    const double time = run.GetAdjustedCPUTime();
    double& least = cases_[name.substr(0, slash)].emplace(cpu_level_named(name.substr(slash + 1)), time).first->second;
    least = std::min(least, time);
  }
}

void SpeedupReporter::print_cases() const {
  const std::vector<CpuLevel> levels = supported_cpu_levels();
  print_heading("Nanoseconds", levels);
  for (const auto& entry : cases_) {
    print_row(entry.first, levels, [&](CpuLevel level) { return time_at(entry.second, level); });
  }
}

void SpeedupReporter::print_families() const {
  std::map<std::string, std::vector<Times>> families;
  for (const auto& [name, times] : cases_) families[name.substr(0, name.find('/'))].push_back(times);
  std::vector<CpuLevel> levels = supported_cpu_levels();
  std::erase(levels, CpuLevel::Scalar);
  print_heading("Speed-up over the plain kernels", levels);
  for (const auto& family : families) {
    print_row(family.first, levels, [&](CpuLevel level) {
      double sum = 0;
      for (const Times& times : family.second) {
        sum += std::log(time_at(times, CpuLevel::Scalar) / time_at(times, level));
      }
      return std::exp(sum / static_cast<double>(family.second.size()));
    });
  }
}

}  // namespace quintet::benchmarks
