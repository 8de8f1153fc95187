#include "coding/block_copy/block_copy.h"

#include <algorithm>

#include "coding/inter/spatial_neighbours.h"

namespace quintet {

BlockVectorList block_vector_candidates(const MotionContext& context) {
  BlockVectorList list;
  const auto add_if_new = [&](Mv vector) {
    if (std::find(list.begin(), list.end(), vector) == list.end()) list.push_back(vector);
  };
  if (context.area.area() > 16) {
    const NeighbourPositions at(context.area);
    for (const Point p : {at.a1, at.b1}) {
      if (const Motion* motion = neighbour_motion(context, p, PredMode::BlockCopy)) add_if_new(motion->mv[0]);
    }
  }
  // Only the newest entry of the history is compared with the neighbours.
  const auto& history = context.history.block_copy;
  if (!history.empty()) add_if_new(history.back());
  for (int i = history.size() - 2; i >= 0 && !list.full(); --i) list.push_back(history[i]);
  while (!list.full()) list.push_back({});
  list.truncate(context.slice.sps->max_ibc_merge_candidates());
  return list;
}

ReferenceArea reference_area(const MotionContext& context) {
  return {context.history.outline, context.area, context.slice.sps->log2_ctu_size(), context.slice.pps->picture_size()};
}

template <class Pixel>
void predict_block_copy(const Frame& picture, int log2_ctu_size, const Rect& area, Mv vector, int component,
                        View<Pixel> target) {
  const Size size = in_component(area, picture.format.chroma, component).size();
  if (vector.is_zero()) return fill_block(target, size, static_cast<Pixel>(1 << (picture.format.bit_depth - 1)));
  copy_block(target, picture.at_luma<const Pixel>(component, reference_position(area, vector, log2_ctu_size)), size);
}

template void predict_block_copy(const Frame&, int, const Rect&, Mv, int, View<uint8_t>);
template void predict_block_copy(const Frame&, int, const Rect&, Mv, int, View<uint16_t>);

}  // namespace quintet
