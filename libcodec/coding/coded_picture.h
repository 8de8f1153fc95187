// A picture while it is being decoded or encoded.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "bitstream/picture_layout.h"
#include "coding/block_maps.h"
#include "coding/ctu.h"
#include "coding/inter/motion_field.h"
#include "coding/slice.h"

namespace quintet {

// Made for pooling: prepare() readies a used one without allocating.
struct CodedPicture {
  std::shared_ptr<const Sps> sps;
  std::shared_ptr<const Pps> pps;
  std::shared_ptr<const PictureLayout> layout;
  PictureHeader header;
  std::shared_ptr<const LmcsAps> lmcs;                 // Null unless the picture header enables it.
  std::shared_ptr<const ScalingListAps> scaling_list;  // Likewise.
  std::vector<Slice> slices;                           // Complete before the first job starts.

  // Blocks are reconstructed straight into its frame, and the loop filters work in place.
  std::shared_ptr<DecodedPicture> picture;

  int ctu_columns = 0;
  int ctu_rows = 0;
  std::vector<Ctu> ctus;  // In raster order.
  BlockMaps blocks;
  MotionField motion;

  // Sizes the arrays for sps and pps, and leaves each CTU with its area, no slice and no units.
  void prepare();

  // Gives the slice at that index its CTUs, and those their neighbourhoods.
  void assign_ctus(int slice_index);

  // The last CTU row that predicts from the unfiltered samples of `row`.
  int last_row_to_read(int row) const {
    return sps->copies_across_rows() ? ctu_rows - 1 : std::min(row + 1, ctu_rows - 1);
  }

  const Frame& frame() const { return picture->frame; }
  Ctu& ctu(int column, int row) { return ctus[row * ctu_columns + column]; }
  const Ctu& ctu(int column, int row) const { return ctus[row * ctu_columns + column]; }
  const Slice& slice_of(const Ctu& ctu) const { return slices[ctu.slice_index]; }
  // What Ctu::qp is sent relative to.
  int predicted_ctu_qp(const Ctu& ctu) const {
    return ctu.neighbours.has_left() ? ctus[&ctu - ctus.data() - 1].qp : slice_of(ctu).qp;
  }
};

}  // namespace quintet
