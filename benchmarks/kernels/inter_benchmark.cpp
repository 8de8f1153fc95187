#include "dsp/interpolation.h"
#include "dsp/motion_refinement.h"
#include "dsp/weighting.h"
#include "kernel_benchmark.h"

namespace quintet::benchmarks {
namespace {

constexpr Sizes kInterSizes{{4, 8}, {8, 8}, {16, 16}, {32, 8}, {64, 64}};
constexpr Sizes kRefinedSizes{{8, 16}, {16, 16}};

// A job at a fractional position in both directions.
template <class Pixel>
Interpolation<Pixel> diagonal(const Trial<Pixel>& t, const FilterTaps& filter = kLumaFilters[0][5]) {
  return {t.reference, t.size, &filter, &filter, t.kBitDepth};
}

template <class Pixel>
void time_subblocks(const typename InterpolationKernels<Pixel>::OfFilter& k, Trial<Pixel>& t, const ProfPattern* prof) {
  std::array<Point, 16> vectors;
  for (int i = 0; i < 16; ++i) vectors[i] = {3 * i + 1, 5 * i + 2};
  const SubblockInterpolation<Pixel> job{t.reference, {}, {vectors.data(), 0}, t.size, t.kBitDepth, prof};
  t.time(k.subblocks, job, t.target_words);
}

void add_interpolation_cases() {
  add<InterpolationKernels>("interpolation/luma_across", kInterSizes, [](const auto& k, auto& t) {
    auto job = diagonal(t);
    job.vertical = nullptr;
    t.time(k.luma.to_samples, job, t.target);
  });
  add<InterpolationKernels>("interpolation/luma_down", kInterSizes, [](const auto& k, auto& t) {
    auto job = diagonal(t);
    job.horizontal = nullptr;
    t.time(k.luma.to_samples, job, t.target);
  });
  add<InterpolationKernels>("interpolation/luma", kInterSizes, [](const auto& k, auto& t) {
    t.time(k.luma.to_intermediates, diagonal(t), t.target_words);
  });
  add<InterpolationKernels>("interpolation/luma_average", kInterSizes,
                            [](const auto& k, auto& t) { t.time(k.luma.to_average, diagonal(t), t.target, t.words); });
  add<InterpolationKernels>("interpolation/whole_average", kInterSizes, [](const auto& k, auto& t) {
    auto job = diagonal(t);
    job.horizontal = job.vertical = nullptr;
    t.time(k.luma.to_average, job, t.target, t.words);
  });
  add<InterpolationKernels>("interpolation/chroma", kInterSizes, [](const auto& k, auto& t) {
    t.time(k.chroma.to_samples, diagonal(t, kChromaFilters[0][5]), t.target);
  });
  add<InterpolationKernels>("interpolation/affine_luma", {{8, 8}, {32, 32}},
                            [](const auto& k, auto& t) { time_subblocks(k.luma, t, nullptr); });
  add<InterpolationKernels>("interpolation/affine_prof", {{8, 8}, {32, 32}}, [](const auto& k, auto& t) {
    const ProfPattern pattern{{-3, -1, 1, 3}, {2, 1, -1, -2}};
    time_subblocks(k.luma, t, &pattern);
  });
  add<InterpolationKernels>("interpolation/affine_chroma", {{4, 4}, {16, 16}},
                            [](const auto& k, auto& t) { time_subblocks(k.chroma, t, nullptr); });
}

void add_weighting_cases() {
  add<WeightingKernels>("weighting/round", kInterSizes,
                        [](const auto& k, auto& t) { t.time(k.round, t.target, t.words, t.size, t.kBitDepth); });
  add<WeightingKernels>("weighting/average", kInterSizes, [](const auto& k, auto& t) {
    t.time(k.average, t.target, t.words, t.words.offset(64, 0), t.size, t.kBitDepth);
  });
  add<WeightingKernels>("weighting/weight", kInterSizes, [](const auto& k, auto& t) {
    t.time(k.weight, t.target, t.words, t.words.offset(64, 0), t.size, SampleWeights{3, 5, 1 << 16, 9}, t.kBitDepth);
  });
  add<WeightingKernels>("weighting/blend", kInterSizes, [](const auto& k, auto& t) {
    t.time(k.blend, t.target, t.words, t.words.offset(64, 0), t.size, WeightRamp{-20, 8, 4}, t.kBitDepth);
  });
  add<WeightingKernels>("weighting/mix", kInterSizes,
                        [](const auto& k, auto& t) { t.time(k.mix, t.target, t.source, t.reference, t.size, 1); });
}

void add_refinement_cases() {
  add<RefinementKernels>("motion_refinement/bilinear", kRefinedSizes, [](const auto& k, auto& t) {
    t.time(k.bilinear, DmvrBlock{}, t.reference, t.size, Point{3, 5}, t.kBitDepth);
  });
  add<RefinementKernels<uint8_t>>("motion_refinement/centre_cost", kRefinedSizes, [](const auto& k, auto& t) {
    t.time(k.centre_cost, DmvrBlock{}, DmvrBlock{}, t.size);
  });
  add<RefinementKernels<uint8_t>>("motion_refinement/all_costs", kRefinedSizes, [](const auto& k, auto& t) {
    t.time(k.all_costs, DmvrBlock{}, DmvrBlock{}, t.size, DmvrCosts{});
  });
  add<RefinementKernels>(
      "motion_refinement/optical_flow", kRefinedSizes, []<class Pixel>(const auto& k, Trial<Pixel>& t) {
        const std::array<FlowInput<Pixel>, 2> lists{{{t.words, t.source}, {t.words.offset(64, 0), t.reference}}};
        t.time(k.optical_flow, t.target, lists, t.size, t.kBitDepth);
      });
}

}  // namespace

void add_inter_cases() {
  add_interpolation_cases();
  add_weighting_cases();
  add_refinement_cases();
}

}  // namespace quintet::benchmarks
