#include "coding/block_copy/block_copy.h"

#include <algorithm>
#include <span>

#include "coding/inter/spatial_neighbours.h"

namespace quintet {
namespace {

void add_if_new(BlockVectorList& list, Mv vector) {
  if (!list.full() && std::find(list.begin(), list.end(), vector) == list.end()) list.push_back(vector);
}

// The vector of the first of the positions that has one.
void add_neighbour(BlockVectorList& list, const MotionContext& context, std::span<const Point> positions) {
  for (const Point p : positions) {
    if (const Motion* motion = neighbour_motion(context, p, PredMode::BlockCopy)) {
      return add_if_new(list, motion->mv[0]);
    }
  }
}

void add_left_and_above(BlockVectorList& list, const MotionContext& context) {
  const NeighbourPositions at(context.area);
  add_neighbour(list, context, {&at.a1, 1});
  add_neighbour(list, context, {&at.b1, 1});
}

// Those of the newest `count` entries that are not in the list yet.
void add_history(BlockVectorList& list, const MotionContext& context, int count) {
  const auto& history = context.history.block_copy;
  for (int i = history.size() - 1; i >= std::max(0, history.size() - count); --i) add_if_new(list, history[i]);
}

BlockVectorList padded(BlockVectorList list, int length) {
  while (!list.full()) list.push_back({});
  list.truncate(length);
  return list;
}

BlockVectorList standard_candidates(const MotionContext& context) {
  BlockVectorList list;
  if (context.area.area() > 16) add_left_and_above(list, context);
  // Only the newest entry of the history is compared with the neighbours.
  add_history(list, context, 1);
  const auto& history = context.history.block_copy;
  for (int i = history.size() - 2; i >= 0 && !list.full(); --i) list.push_back(history[i]);
  return list;
}

BlockVectorList published_candidates(const MotionContext& context) {
  BlockVectorList list;
  add_left_and_above(list, context);
  add_history(list, context, kPublishedHistoryLength);
  return list;
}

BlockVectorList published_predictors(const MotionContext& context) {
  constexpr int kExaminedEntries = 4;
  const NeighbourPositions at(context.area);
  BlockVectorList list;
  add_neighbour(list, context, at.left());
  add_neighbour(list, context, at.above());
  add_history(list, context, kExaminedEntries);
  return list;
}

std::variant<ReferenceArea, UnitArea, PictureArea> area_of(const MotionContext& context) {
  const Sps& sps = *context.slice.sps;
  const CodedOutline& outline = context.history.outline;
  const Size picture = context.slice.pps->picture_size();
  switch (sps.extensions.block_copy_area) {
    case BlockCopyArea::Units: return UnitArea(outline, context.area, sps.log2_ctu_size(), picture);
    case BlockCopyArea::Picture: return PictureArea(outline, context.area, sps.log2_ctu_size(), picture);
    default: return ReferenceArea(outline, context.area, sps.log2_ctu_size(), picture);
  }
}

}  // namespace

BlockVectorList block_vector_candidates(const MotionContext& context) {
  const Sps& sps = *context.slice.sps;
  return padded(sps.extensions.corrects_block_vectors() ? published_candidates(context) : standard_candidates(context),
                sps.max_ibc_merge_candidates());
}

BlockVectorList block_vector_predictors(const MotionContext& context) {
  const Sps& sps = *context.slice.sps;
  return padded(sps.extensions.corrects_block_vectors() ? published_predictors(context) : standard_candidates(context),
                block_vector_predictor_count(sps));
}

CopyArea::CopyArea(const MotionContext& context)
    : area_(area_of(context)), method_(context.slice.sps->extensions.correction) {}

std::optional<Mv> CopyArea::corrected(Mv vector) const {
  if (const auto* units = std::get_if<UnitArea>(&area_)) return corrected_block_vector(*units, method_, vector);
  if (const auto* picture = std::get_if<PictureArea>(&area_)) return corrected_block_vector(*picture, vector);
  return corrected_block_vector(std::get<ReferenceArea>(area_), vector);
}

template <class Pixel>
void predict_block_copy(const Frame& picture, const Sps& sps, const Rect& area, Mv vector, int component,
                        View<Pixel> target) {
  const Size size = in_component(area, picture.format.chroma, component).size();
  if (vector.is_zero()) return fill_block(target, size, static_cast<Pixel>(1 << (picture.format.bit_depth - 1)));
  const Point position = sps.extensions.corrects_block_vectors()
                             ? Point{area.x + (vector.x >> kMvFractionBits), area.y + (vector.y >> kMvFractionBits)}
                             : reference_position(area, vector, sps.log2_ctu_size());
  copy_block(target, picture.at_luma<const Pixel>(component, position), size);
}

template void predict_block_copy(const Frame&, const Sps&, const Rect&, Mv, int, View<uint8_t>);
template void predict_block_copy(const Frame&, const Sps&, const Rect&, Mv, int, View<uint16_t>);

}  // namespace quintet
