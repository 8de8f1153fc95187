#include "encoder/search/search_context.h"

#include <cmath>

#include "coding/residual/qp_prediction.h"

namespace quintet {
namespace {

// Without loss, a residual costs roughly a bit for every two or three units of its magnitudes.
constexpr float kLosslessRoughWeight = 0.4F;
constexpr int kTextureTileSize = 16;
constexpr float kTextureWeight = 0.25F;

}  // namespace

template <class Pixel>
SearchContext<Pixel>::SearchContext(CpuLevel level)
    : distortion(DistortionKernels<Pixel>::for_level(level)),
      intra_kernels(IntraKernels<Pixel>::for_level(level)),
      residual_kernels(ResidualKernels<Pixel>::for_level(level)),
      transforms(TransformKernels::for_level(level)),
      level_kernels(LevelKernels::for_level(level)),
      gains(level),
      predictor(level) {}

template <class Pixel>
void SearchContext<Pixel>::bind(const SearchedPicture& searched) {
  picture = searched.coded;
  slice = &picture->slices.front();
  sps = slice->sps;
  plan = searched.plan;
  tools = searched.tools;
  effort = &searched.effort;
  weights = &searched.weights;
  format = picture->frame().format;
  syntax_.emplace(counter_, *slice, picture->blocks, level_kernels);
}

template <class Pixel>
void SearchContext<Pixel>::enter(const TreeNode& leaf) {
  node = &leaf;
  area = leaf.area;
  blank_unit = leaf.make_unit();
  const bool chroma_tree = leaf.tree == Tree::Chroma;
  blank_unit.qp = static_cast<int8_t>(chroma_tree ? collocated_luma_qp(picture->blocks, area) : state.qp.wanted);
  qp_delta_.reset();
  if (state.qp.delta_pending && !chroma_tree) {
    qp_delta_ = qp_delta_for(state.qp.predicted, state.qp.wanted, format.bit_depth);
  }

  for (int c = 0; c < format.components(); ++c) {
    source[c] = plan->source.template at_luma<Pixel>(c, area.origin());
    reconstruction[c] = picture->frame().template at_luma<Pixel>(c, area.origin());
  }
  const float weight = weights->weight(area);
  error_weight = {weight, weight * plan->chroma_weight[0], weight * plan->chroma_weight[1]};
  rough_weight = plan->lossless ? kLosslessRoughWeight : std::sqrt(weight);
}

template <class Pixel>
Cost SearchContext<Pixel>::luma_error_by_tiles(View<const Pixel> samples) const {
  const int tile_size = weights->tile_size();
  if (area.longer_side() <= tile_size) return squared_error(kLuma, samples);
  const Size tile{std::min(area.width, tile_size), std::min(area.height, tile_size)};
  Cost sum = 0;
  for (int y = 0; y < area.height; y += tile.height) {
    for (int x = 0; x < area.width; x += tile.width) {
      const auto error = static_cast<Cost>(distortion.sse(source[kLuma].offset(x, y), samples.offset(x, y), tile));
      sum += error * weights->weight({area.x + x, area.y + y, tile.width, tile.height});
    }
  }
  return sum;
}

// The Hadamard magnitudes without those of the means.
template <class Pixel>
int SearchContext<Pixel>::texture_of(View<const Pixel> samples, Size size) const {
  static constexpr std::array<Pixel, kTextureTileSize + kRowAlignment> kBlackRow{};
  const View<const Pixel> black{kBlackRow.data(), 0};
  const uint32_t means = distortion.sad(samples, black, size) / (std::min(size.width, size.height) >= 8 ? 4 : 2);
  return static_cast<int>(distortion.satd(samples, black, size) - means);
}

template <class Pixel>
Cost SearchContext<Pixel>::lost_texture(View<const Pixel> luma) const {
  if (plan->texture_bias == 0) return 0;
  const Size tile{std::min(area.width, kTextureTileSize), std::min(area.height, kTextureTileSize)};
  int difference = 0;
  for (int y = 0; y < area.height; y += tile.height) {
    for (int x = 0; x < area.width; x += tile.width) {
      difference += std::abs(texture_of(source[kLuma].offset(x, y), tile) - texture_of(luma.offset(x, y), tile));
    }
  }
  return static_cast<Cost>(difference) * rough_weight * kTextureWeight * plan->texture_bias;
}

template <class Pixel>
Cost SearchContext<Pixel>::final_error(const Views<Pixel>& samples) const {
  Cost sum = 0;
  for (int c = first_component(); c < end_component(); ++c) {
    sum += c == kLuma ? luma_error_by_tiles(samples[c]) + lost_texture(samples[c]) : squared_error(c, samples[c]);
  }
  return sum;
}

template class SearchContext<uint8_t>;
template class SearchContext<uint16_t>;

}  // namespace quintet
