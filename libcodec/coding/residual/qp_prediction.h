// The luma QP of quantisation groups (clause 8.7.1; WO2011/152518).
#pragma once

#include "coding/block_maps.h"
#include "coding/ctu.h"
#include "coding/slice.h"

namespace quintet {

// QpBdOffset: QPs go down to its negative.
constexpr int qp_bit_depth_offset(int bit_depth) {
  return 6 * (bit_depth - 8);
}

// qPY_PRED of the group whose tree node has that origin and neighbourhood. `previous_qp` is the QP of the last luma
// unit before the group, or the slice's at the start of a slice or tile.
inline int predict_qp(const BlockMaps& maps, Point group, Neighbourhood neighbours, int ctu_size, int previous_qp) {
  const bool left_in_ctu = (group.x & (ctu_size - 1)) != 0;
  const bool above_in_ctu = (group.y & (ctu_size - 1)) != 0;
  const bool starts_ctu_row = !above_in_ctu && !neighbours.has_left();
  if (starts_ctu_row && neighbours.has_above()) return maps.luma.at(group.x, group.y - 1).qp;
  const int left = left_in_ctu ? maps.luma.at(group.x - 1, group.y).qp : previous_qp;
  const int above = above_in_ctu ? maps.luma.at(group.x, group.y - 1).qp : previous_qp;
  return (left + above + 1) >> 1;
}

// The range of CuQpDeltaVal.
constexpr int min_qp_delta(int bit_depth) {
  return -(32 + qp_bit_depth_offset(bit_depth) / 2);
}
constexpr int max_qp_delta(int bit_depth) {
  return -min_qp_delta(bit_depth) - 1;
}

// QpY for a delta in that range. QPs wrap around, so that every one is in reach.
constexpr int apply_qp_delta(int predicted_qp, int delta, int bit_depth) {
  const int offset = qp_bit_depth_offset(bit_depth);
  const int count = kMaxQp + 1 + offset;
  return (predicted_qp + delta + offset + count) % count - offset;
}

// The reverse.
constexpr int qp_delta_for(int predicted_qp, int qp, int bit_depth) {
  const int count = kMaxQp + 1 + qp_bit_depth_offset(bit_depth);
  const int delta = qp - predicted_qp;
  if (delta > max_qp_delta(bit_depth)) return delta - count;
  return delta < min_qp_delta(bit_depth) ? delta + count : delta;
}

// The published predictors. Each CTU then has a flag that says whether it holds any delta.
constexpr bool is_published(QpPredictor rule) {
  return rule != QpPredictor::Standard;
}
constexpr bool sends_ctu_qp(QpPredictor rule) {
  return rule == QpPredictor::A || rule == QpPredictor::E;
}

// The predictor of a group in a CTU, by the sequence's rule. So that rows can be coded in a wavefront, rule B starts
// each from the slice's QP.
inline int predict_group_qp(const Slice& slice, const BlockMaps& maps, const Ctu& ctu, Point group,
                            Neighbourhood neighbours, int previous_qp) {
  const bool starts_ctu = group == ctu.area.origin();
  switch (slice.sps->extensions.qp_predictor) {
    case QpPredictor::A: return ctu.qp;
    case QpPredictor::B: return starts_ctu && !ctu.neighbours.has_left() ? slice.qp : previous_qp;
    case QpPredictor::C: return slice.qp;
    case QpPredictor::D: return starts_ctu ? slice.qp : previous_qp;
    case QpPredictor::E: return starts_ctu ? ctu.qp : previous_qp;
    default: return predict_qp(maps, group, neighbours, slice.sps->ctu_size(), previous_qp);
  }
}

// The QP of a group from its delta, and the reverse. The published rules saturate where the standard wraps.
inline int apply_group_qp_delta(const Sps& sps, int predicted_qp, int delta) {
  if (is_published(sps.extensions.qp_predictor)) return clip3(-sps.qp_bd_offset(), kMaxQp, predicted_qp + delta);
  return apply_qp_delta(predicted_qp, delta, sps.bit_depth());
}
inline int group_qp_delta_for(const Sps& sps, int predicted_qp, int qp) {
  return is_published(sps.extensions.qp_predictor) ? qp - predicted_qp
                                                   : qp_delta_for(predicted_qp, qp, sps.bit_depth());
}

// QpY of a unit of a chroma tree.
inline int collocated_luma_qp(const BlockMaps& maps, const Rect& area) {
  return maps.luma.at(area.centre()).qp;
}

}  // namespace quintet
