#include "encoder/filter_search/alf_statistics.h"

#include "coding/coded_picture.h"
#include "coding/filter/alf_filter.h"
#include "encoder/filter_search/effort.h"

namespace quintet {

template <class Pixel>
void AlfMeasurer::measure(AlfStatistics& statistics, const CodedPicture& picture, int ctu_address,
                          const FilterSearchTask& task, const AlfKernels<Pixel>& alf,
                          const FilterStatisticsKernels<Pixel>& kernels) {
  const Ctu& ctu = picture.ctus[ctu_address];
  const Frame& frame = picture.frame();
  const ChromaFormat format = frame.format.chroma;
  const int step = rules_of(task.effort).alf_row_step;
  FilterRegions regions;
  add_upper_regions(regions, picture, ctu);

  sums_.blocks = {};
  std::array<ProductSums<kAlfJointInputs>, 2> chroma_sums{};
  int luma_samples = 0;
  int chroma_samples = 0;
  for (const FilterRegion& region : regions) {
    const auto samples_of = [&](const Frame& of, int component) -> View<const Pixel> {
      return of.at_luma<Pixel>(component, region.luma.origin());
    };
    const int height = region.luma.height - (region.line_below ? 4 : 0);
    // Rows at a fixed distance would all lie at the same place in their blocks, so the first one varies.
    const auto sampling = [&](int rows) { return RowSampling{rows < step ? 0 : ctu_address % step, rows, step}; };
    load_alf_tile(luma_, alf, samples_of(frame, kLuma), region, format, kLuma);
    alf.classify(classes_, luma_, frame.format.bit_depth);
    kernels.alf_luma(sums_, samples_of(task.source, kLuma), luma_, classes_, sampling(height / 4));
    luma_samples += 4 * sampling(height / 4).count() * region.luma.width;
    if (format == ChromaFormat::Gray) continue;
    const RowSampling rows = sampling(height >> shift_y(format, kCb));
    for (int i = 0; i < 2; ++i) {
      load_alf_tile(chroma_, alf, samples_of(frame, kCb + i), region, format, kCb + i);
      kernels.alf_chroma(chroma_sums[i], samples_of(task.source, kCb + i), chroma_,
                         picture.sps->ccalf_enabled_flag ? &luma_ : nullptr, format, rows);
    }
    chroma_samples += rows.count() * chroma_.size.width;
  }

  // A filter gains less on the whole picture than on the samples that it was fitted to.
  constexpr double kTrust = 0.7;
  const auto scale_of = [&](int component, int measured) {
    return kTrust * error_weight(task, ctu_address, component) / task.lambda *
           in_component(ctu.area, format, component).area() / std::max(measured, 1);
  };
  for (int i = 0; i < kAlfClasses; ++i) {
    statistics.luma[i].samples = 0;
    if (sums_.blocks[i] > 0) {
      statistics.luma[i].assign(sums_.products[i], 16 * sums_.blocks[i], scale_of(kLuma, luma_samples));
    }
  }
  for (int i = 0; i < 2; ++i) {
    statistics.chroma[i].assign(chroma_sums[i], chroma_samples, scale_of(kCb, chroma_samples));
  }
}

Correlation<kAlfChromaInputs> chroma_part(const Correlation<kAlfJointInputs>& joint) {
  Correlation<kAlfChromaInputs> part;
  part.samples = joint.samples;
  for (int i = 0; i < kAlfChromaInputs; ++i) {
    for (int j = i; j < kAlfChromaInputs; ++j) part.at(i, j) = joint.at(i, j);
    part.at(i, kAlfChromaInputs) = joint.at(i, kAlfJointInputs);
  }
  return part;
}

Correlation<kAlfCrossInputs> cross_part(const Correlation<kAlfJointInputs>& joint,
                                        const Coefficients<kAlfChromaInputs>& chroma_filter) {
  Correlation<kAlfCrossInputs> part;
  part.samples = joint.samples;
  for (int i = 0; i < kAlfCrossInputs; ++i) {
    const int input = kAlfChromaInputs + i;
    for (int j = i; j < kAlfCrossInputs; ++j) part.at(i, j) = joint.at(input, kAlfChromaInputs + j);
    float removed = 0;
    for (int j = 0; j < kAlfChromaInputs; ++j) {
      removed += joint.at(j, input) * static_cast<float>(chroma_filter[j]) / 128;
    }
    part.at(i, kAlfCrossInputs) = joint.at(input, kAlfJointInputs) - removed;
  }
  return part;
}

template void AlfMeasurer::measure(AlfStatistics&, const CodedPicture&, int, const FilterSearchTask&,
                                   const AlfKernels<uint8_t>&, const FilterStatisticsKernels<uint8_t>&);
template void AlfMeasurer::measure(AlfStatistics&, const CodedPicture&, int, const FilterSearchTask&,
                                   const AlfKernels<uint16_t>&, const FilterStatisticsKernels<uint16_t>&);

}  // namespace quintet
