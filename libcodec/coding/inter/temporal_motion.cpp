#include "coding/inter/temporal_motion.h"

#include <algorithm>
#include <cstring>
#include <limits>

#include "coding/inter/vector_arithmetic.h"

namespace quintet {
namespace {

using TemporalField = Grid<TemporalMotion, 3>;

const TemporalField* collocated_field(const Slice& slice) {
  return slice.collocated != nullptr ? slice.collocated->temporal_motion.get() : nullptr;
}

// The vector in list `source` of a cell, scaled to a reference of the slice (clause 8.5.2.12).
std::optional<Mv> transferred(const Slice& slice, const TemporalMotion& cell, int source, int list, int ref_idx) {
  const bool long_term = slice.references[list][ref_idx].long_term;
  if (!cell.used[source] || cell.long_term[source] != long_term) return std::nullopt;
  if (long_term) return saturated(cell.mv[source]);
  return scaled(cell.mv[source], cell.poc_distance[source], slice.poc_distance(list, ref_idx));
}

std::optional<Mv> whole_unit_vector(const Slice& slice, const TemporalMotion& cell, int list, int ref_idx) {
  const int preferred = slice.no_backward_prediction ? list : static_cast<int>(slice.header.collocated_from_l0_flag);
  return transferred(slice, cell, cell.used[preferred] ? preferred : 1 - preferred, list, ref_idx);
}

bool same_bytes(const TemporalMotion& a, const TemporalMotion& b) {
  static_assert(std::has_unique_object_representations_v<TemporalMotion>);
  return std::memcmp(&a, &b, sizeof(a)) == 0;
}

// Uses neither list if the cell gives nothing.
Motion subblock_motion(const Slice& slice, const TemporalMotion& cell) {
  Motion motion;
  for (int list = 0; list < slice.list_count(); ++list) {
    const int source = cell.used[list] || !slice.no_backward_prediction ? list : 1 - list;
    if (const auto mv = transferred(slice, cell, source, list, 0)) motion.set(list, 0, *mv);
  }
  return motion;
}

// The part of the collocated picture that SbTMVP may look at: the unit's CTU and four columns more.
class ProbedArea {
 public:
  ProbedArea(const Slice& slice, const Rect& area) : field_(*collocated_field(slice)) {
    const int size = slice.sps->ctu_size();
    first_ = {area.x & -size, area.y & -size};
    last_ = {std::min(slice.motion_region.right(), first_.x + size + 4) - 1,
             std::min(slice.motion_region.bottom(), first_.y + size) - 1};
  }

  const TemporalMotion& at(int x, int y) const {
    return field_.at(clip3(first_.x, last_.x, x), clip3(first_.y, last_.y, y));
  }

 private:
  const TemporalField& field_;
  Point first_;
  Point last_;
};

Point subblock_displacement(const Slice& slice, const Motion* left) {
  for (int list = 0; list < 2 && left != nullptr; ++list) {
    if (left->uses(list) && slice.references[list][left->ref_idx[list]].picture.get() == slice.collocated) {
      const Mv whole = round_towards_zero(left->mv[list], kMvFractionBits);
      return {whole.x, whole.y};
    }
  }
  return {};
}

TemporalMotion record_of(const Slice& slice, const Motion& motion) {
  using Limits = std::numeric_limits<int16_t>;
  TemporalMotion record;
  for (int list = 0; list < 2; ++list) {
    if (!motion.uses(list)) continue;
    const int distance = slice.poc_distance(list, motion.ref_idx[list]);
    record.mv[list] = compressed(motion.mv[list]);
    record.poc_distance[list] = static_cast<int16_t>(clip3<int>(Limits::min(), Limits::max(), distance));
    record.used[list] = true;
    record.long_term[list] = slice.references[list][motion.ref_idx[list]].long_term;
  }
  return record;
}

// Sets the cells whose top-left sample lies in the area.
void fill_cells(TemporalField& target, const Rect& area, const TemporalMotion& record) {
  const Point first{round_up(area.x, 8), round_up(area.y, 8)};
  const Size cells{(area.right() - first.x + 7) >> 3, (area.bottom() - first.y + 7) >> 3};
  if (cells.area() > 0) fill_block(target.view(first), cells, record);
}

void store_refined(TemporalField& target, const Slice& slice, const CodingUnit& cu, const Refinement& refinement) {
  const Size size = refined_block_size(cu.area.size());
  TemporalMotion record = record_of(slice, cu.inter.motion);
  for (int y = 0; y < cu.area.height; y += size.height) {
    for (int x = 0; x < cu.area.width; x += size.width) {
      const std::array<Mv, 2> refined = refinement.refined(cu.inter.motion, {x, y});
      record.mv = {compressed(refined[0]), compressed(refined[1])};
      fill_cells(target, {cu.area.x + x, cu.area.y + y, size.width, size.height}, record);
    }
  }
}

}  // namespace

std::optional<Mv> corner_temporal_vector(const Slice& slice, const Rect& area, int list, int ref_idx) {
  const TemporalField* field = collocated_field(slice);
  const Point corner{area.right(), area.bottom()};
  const bool in_next_ctu_row = (corner.y & (slice.sps->ctu_size() - 1)) == 0;
  if (field == nullptr || in_next_ctu_row || !slice.motion_region.contains(corner)) return std::nullopt;
  return whole_unit_vector(slice, field->at(corner), list, ref_idx);
}

std::optional<Mv> temporal_vector(const Slice& slice, const Rect& area, int list, int ref_idx) {
  const TemporalField* field = collocated_field(slice);
  if (field == nullptr || area.area() <= 32) return std::nullopt;
  if (const auto mv = corner_temporal_vector(slice, area, list, ref_idx)) return mv;
  return whole_unit_vector(slice, field->at(area.centre()), list, ref_idx);
}

std::optional<InterMotion> subblock_temporal_candidate(const Slice& slice, const Rect& area, const Motion* left) {
  if (!slice.sps->sbtmvp_enabled_flag || collocated_field(slice) == nullptr) return std::nullopt;
  InterMotion candidate;
  const Point shift = candidate.displacement = subblock_displacement(slice, left);
  candidate.motion =
      subblock_motion(slice, ProbedArea(slice, area).at(area.centre().x + shift.x, area.centre().y + shift.y));
  if (!candidate.motion.uses(0) && !candidate.motion.uses(1)) return std::nullopt;
  return candidate;
}

void derive_temporal_subblocks(const Slice& slice, const Rect& area, const InterMotion& candidate,
                               SubblockMotion& subblocks) {
  constexpr int kStep = SubblockMotion::kSide;
  const ProbedArea probed(slice, area);
  const Point first{area.x + candidate.displacement.x + kStep / 2, area.y + candidate.displacement.y + kStep / 2};
  // Neighbouring cells are mostly equal, and comparing them is cheaper than scaling.
  const TemporalMotion* previous = nullptr;
  Motion motion;
  for (int row = 0; row < area.height / kStep; ++row) {
    for (int column = 0; column < area.width / kStep; ++column) {
      const TemporalMotion& cell = probed.at(first.x + kStep * column, first.y + kStep * row);
      if (previous == nullptr || !same_bytes(cell, *previous)) {
        motion = subblock_motion(slice, cell);
        if (!motion.uses(0) && !motion.uses(1)) motion = candidate.motion;
        previous = &cell;
      }
      subblocks.at(column, row) = motion;
    }
  }
}

void store_temporal_motion(TemporalField& target, const Slice& slice, const CodingUnit& cu, const MotionField& field,
                           const Refinement& refinement) {
  const Rect& area = cu.area;
  if (!cu.has_luma()) return;
  if (cu.mode != PredMode::Inter) return fill_cells(target, area, {});
  if (uses_dmvr(slice, cu)) return store_refined(target, slice, cu, refinement);
  if (!cu.has_subblock_motion() && cu.syntax.kind != InterKind::Gpm) {
    return fill_cells(target, area, record_of(slice, cu.inter.motion));
  }
  for (int y = round_up(area.y, 8); y < area.bottom(); y += 8) {
    for (int x = round_up(area.x, 8); x < area.right(); x += 8) {
      target.at(x, y) = record_of(slice, field.cells.at(x, y));
    }
  }
}

}  // namespace quintet
