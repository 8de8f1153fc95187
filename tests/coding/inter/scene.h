// A B slice with references and neighbours that a test sets up by hand.
#pragma once

#include <memory>

#include "coding/inter/motion_context.h"

namespace quintet::testing {

inline Motion uni(int list, int ref_idx, Mv mv) {
  Motion motion;
  motion.set(list, ref_idx, mv);
  return motion;
}

inline Motion bi(int first_ref_idx, Mv first, int second_ref_idx, Mv second) {
  Motion motion = uni(0, first_ref_idx, first);
  motion.set(1, second_ref_idx, second);
  return motion;
}

// The picture has POC 8. List 0 holds the POCs 4 and 0, list 1 holds 12 and 4. All blocks start out intra.
struct Scene {
  static constexpr Size kSize{256, 256};

  Scene() {
    sps.pic_width_max_in_luma_samples = pps.pic_width_in_luma_samples = kSize.width;
    sps.pic_height_max_in_luma_samples = pps.pic_height_in_luma_samples = kSize.height;
    sps.log2_ctu_size_minus5 = 2;
    slice.sps = &sps;
    slice.pps = &pps;
    slice.picture_header = &header;
    slice.header.slice_type = SliceType::B;
    slice.poc = 8;
    for (size_t i = 0; i < pictures.size(); ++i) {
      pictures[i] = std::make_shared<DecodedPicture>();
      pictures[i]->poc = std::array{4, 0, 12}[i];
      pictures[i]->frame.format.size = kSize;
      pictures[i]->scaling_window = {0, 0, kSize.width, kSize.height};
    }
    for (const int i : {0, 1}) slice.references[0].push_back({pictures[i], pictures[i]->poc});
    for (const int i : {2, 0}) slice.references[1].push_back({pictures[i], pictures[i]->poc});
    blocks.resize(kSize);
    blocks.luma.fill_all(BlockInfo::of({}));
    field.resize(kSize);
    slice.derive();
  }
  Scene(const Scene&) = delete;
  Scene& operator=(const Scene&) = delete;

  // Makes POC 4 the collocated picture, with one record in all its cells.
  Grid<TemporalMotion, 3>& collocate(const TemporalMotion& everywhere) {
    sps.temporal_mvp_enabled_flag = header.temporal_mvp_enabled_flag = true;
    pictures[0]->temporal_motion = std::make_shared<Grid<TemporalMotion, 3>>();
    pictures[0]->temporal_motion->resize(kSize);
    pictures[0]->temporal_motion->fill_all(everywhere);
    slice.derive();
    return *pictures[0]->temporal_motion;
  }

  static CodingUnit unit(const Rect& area, const InterMotion& inter, InterKind kind = InterKind::Amvp) {
    CodingUnit cu;
    cu.area = area;
    cu.mode = PredMode::Inter;
    cu.syntax.kind = kind;
    cu.inter = inter;
    return cu;
  }

  void place(const CodingUnit& cu) {
    blocks.store(cu);
    field.store_far_edges(slice, cu);
  }
  // A 4x4 neighbour that covers a position.
  void place(Point p, const Motion& motion) { place(unit({p.x & ~3, p.y & ~3, 4, 4}, translation(motion))); }

  static InterMotion translation(const Motion& motion) {
    InterMotion inter;
    inter.motion = motion;
    return inter;
  }

  // With every neighbour available.
  MotionContext context(const Rect& area) const {
    return {slice, blocks, field, history, area, {kSize.width, kSize.height}};
  }

  Sps sps;
  Pps pps;
  PictureHeader header;
  std::array<std::shared_ptr<DecodedPicture>, 3> pictures;
  Slice slice;
  BlockMaps blocks;
  MotionField field;
  MotionHistory history;
};

// A collocated cell whose one vector spans `poc_distance`.
inline TemporalMotion collocated_cell(Mv mv, int16_t poc_distance) {
  return {{mv, Mv{}}, {poc_distance, 0}, {true, false}, {}};
}

}  // namespace quintet::testing
