// Clauses 7.3.2.5 and 7.4.3.5.
#include "bitstream/header_syntax.h"
#include "bitstream/part_syntax.h"

namespace quintet {
namespace {

void code_windows(Syntax& s, Pps& pps) {
  constexpr int kLeast = -15 * kMaxPictureSide;
  if (s.presence(pps.conformance_window)) code_conformance_window(s, *pps.conformance_window);
  if (!s.presence(pps.scaling_window)) return;
  WindowOffsets& window = *pps.scaling_window;
  for (int* offset : {&window.left, &window.right, &window.top, &window.bottom}) {
    s.se("pps_scaling_win_offset", *offset, kLeast, kMaxPictureSide);
  }
}

void code_subpicture_ids(Syntax& s, Pps& pps) {
  if (!s.coded_flag(!pps.subpic_ids.empty())) return;
  pps.subpic_ids.resize(pps.no_pic_partition_flag
                            ? 1
                            : s.ue_minus1("pps_num_subpics_minus1", count_of(pps.subpic_ids), kMaxSlicesPerPicture));
  s.ue("pps_subpic_id_len_minus1", pps.subpic_id_len_minus1, 15);
  for (int& id : pps.subpic_ids) s.u("pps_subpic_id", id, pps.subpic_id_len_minus1 + 1);
}

struct TileGrid {
  int columns = 0;
  std::vector<int> row_boundaries;  // In CTUs.

  int rows() const { return count_of(row_boundaries) - 1; }
  int count() const { return columns * rows(); }
  int row_height(int row) const { return row_boundaries[row + 1] - row_boundaries[row]; }
};

TileGrid code_tiles(Syntax& s, Pps& pps) {
  s.u("pps_log2_ctu_size_minus5", pps.log2_ctu_size_minus5, 2, 2);
  const int width = ceil_div(pps.pic_width_in_luma_samples, 32 << pps.log2_ctu_size_minus5);
  const int height = ceil_div(pps.pic_height_in_luma_samples, 32 << pps.log2_ctu_size_minus5);
  std::vector<int>& widths = pps.exp_tile_column_widths;
  std::vector<int>& heights = pps.exp_tile_row_heights;
  widths.resize(s.ue_minus1("pps_num_exp_tile_columns_minus1", count_of(widths), width));
  heights.resize(s.ue_minus1("pps_num_exp_tile_rows_minus1", count_of(heights), height));
  for (int& size : widths) size = s.ue_minus1("pps_tile_column_width_minus1", size, width);
  for (int& size : heights) size = s.ue_minus1("pps_tile_row_height_minus1", size, height);
  return {count_of(part_boundaries(widths, width)) - 1, part_boundaries(heights, height)};
}

// The rectangle has its origin. Returns the number of slices in it.
int code_slice_rectangle(Syntax& s, SliceRectangle& rectangle, const TileGrid& grid, bool any_order,
                         int previous_height) {
  Rect& tiles = rectangle.tiles;
  const Size room{grid.columns - tiles.x, grid.rows() - tiles.y};
  tiles.width = room.width > 1 ? s.ue_minus1("pps_slice_width_in_tiles_minus1", tiles.width, room.width) : 1;
  if (room.height > 1 && (tiles.x == 0 || any_order)) {
    tiles.height = s.ue_minus1("pps_slice_height_in_tiles_minus1", tiles.height, room.height);
  } else {
    tiles.height = room.height > 1 ? previous_height : 1;
    s.check("a slice's height in tiles", tiles.height, 1, room.height);
  }

  const int ctu_rows = grid.row_height(tiles.y);
  std::vector<int>& heights = rectangle.exp_slice_heights_in_ctus;
  int count = count_of(heights);
  s.ue_if(tiles.area() == 1 && ctu_rows > 1, "pps_num_exp_slices_in_tile", count, ctu_rows - 1);
  heights.resize(count);
  for (int& height : heights) height = s.ue_minus1("pps_exp_slice_height_in_ctus_minus1", height, ctu_rows);
  return count_of(part_boundaries(heights, ctu_rows)) - 1;
}

// The first tile of the rectangle after `index`.
int code_next_tile(Syntax& s, const Pps& pps, const TileGrid& grid, int index) {
  const auto first_tile = [&](const Rect& tiles) { return tiles.y * grid.columns + tiles.x; };
  const Rect& tiles = pps.slice_rectangles[index].tiles;
  int delta = tiles.width + (tiles.right() == grid.columns ? (tiles.height - 1) * grid.columns : 0);
  if (pps.tile_idx_delta_present_flag) {
    if (index + 1 < count_of(pps.slice_rectangles)) {
      delta = first_tile(pps.slice_rectangles[index + 1].tiles) - first_tile(tiles);
    }
    s.se("pps_tile_idx_delta_val", delta, 1 - grid.count(), grid.count() - 1);
  }
  s.check("a slice's first tile", first_tile(tiles) + delta, 0, grid.count() - 1);
  return first_tile(tiles) + delta;
}

void code_slice_rectangles(Syntax& s, Pps& pps, const TileGrid& grid) {
  s.ue("pps_num_slices_in_pic_minus1", pps.num_slices_in_pic_minus1, kMaxSlicesPerPicture - 1);
  s.flag_if(pps.num_slices_in_pic_minus1 > 1, pps.tile_idx_delta_present_flag);
  int slices_left = pps.num_slices_in_pic_minus1 + 1;
  for (int index = 0, tile = 0, height = 1; slices_left > 0; ++index) {
    if (index > 0) tile = code_next_tile(s, pps, grid, index - 1);
    if (index == count_of(pps.slice_rectangles)) pps.slice_rectangles.emplace_back();
    SliceRectangle& rectangle = pps.slice_rectangles[index];
    rectangle.tiles.x = tile % grid.columns;
    rectangle.tiles.y = tile / grid.columns;
    if (slices_left == 1) {
      // The last slice takes what remains.
      rectangle.tiles.width = grid.columns - rectangle.tiles.x;
      rectangle.tiles.height = grid.rows() - rectangle.tiles.y;
      return;
    }
    slices_left -= code_slice_rectangle(s, rectangle, grid, pps.tile_idx_delta_present_flag, height);
    height = rectangle.tiles.height;
  }
  if (slices_left < 0) s.reject("a PPS lays out more slices than it announces");
}

void code_partitioning(Syntax& s, Pps& pps) {
  const bool divided = !pps.no_pic_partition_flag;
  const TileGrid grid = divided ? code_tiles(s, pps) : TileGrid{1, {0, 1}};
  s.flag_if(grid.count() > 1, pps.loop_filter_across_tiles_enabled_flag);
  s.flag_if(grid.count() > 1, pps.rect_slice_flag, true);
  s.flag_if(divided && pps.rect_slice_flag, pps.single_slice_per_subpic_flag, !divided);
  const bool has_rectangles = pps.rect_slice_flag && !pps.single_slice_per_subpic_flag;
  if (has_rectangles) code_slice_rectangles(s, pps, grid);
  s.flag_if(divided && (!has_rectangles || pps.num_slices_in_pic_minus1 > 0),
            pps.loop_filter_across_slices_enabled_flag);
}

void code_chroma_qp_offsets(Syntax& s, Pps& pps) {
  const bool present = s.flag(pps.chroma_tool_offsets_present_flag);
  s.se_if(present, "pps_cb_qp_offset", pps.chroma_qp_offsets[0], -12, 12);
  s.se_if(present, "pps_cr_qp_offset", pps.chroma_qp_offsets[1], -12, 12);
  const bool joint = s.flag_if(present, pps.joint_cbcr_qp_offset_present_flag);
  s.se_if(joint, "pps_joint_cbcr_qp_offset_value", pps.chroma_qp_offsets[2], -12, 12);
  s.flag_if(present, pps.slice_chroma_qp_offsets_present_flag);
  if (!s.flag_if(present, pps.cu_chroma_qp_offset_list_enabled_flag)) return;
  resize(pps.chroma_qp_offset_list,
         s.ue_minus1("pps_chroma_qp_offset_list_len_minus1", pps.chroma_qp_offset_list.size(), 6));
  for (ChromaQpOffsets& offsets : pps.chroma_qp_offset_list) {
    s.se("pps_cb_qp_offset_list", offsets[0], -12, 12);
    s.se("pps_cr_qp_offset_list", offsets[1], -12, 12);
    s.se_if(joint, "pps_joint_cbcr_qp_offset_list", offsets[2], -12, 12);
  }
}

void code_deblocking_control(Syntax& s, Pps& pps) {
  DeblockingParameters& deblocking = pps.deblocking;
  const bool present =
      s.coded_flag(deblocking != DeblockingParameters{} || pps.deblocking_filter_override_enabled_flag);
  deblocking.params_present_flag = present;
  s.flag_if(present, pps.deblocking_filter_override_enabled_flag);
  s.flag_if(present, deblocking.filter_disabled_flag);
  s.flag_if(!pps.no_pic_partition_flag && pps.deblocking_filter_override_enabled_flag, pps.dbf_info_in_ph_flag);
  if (present && !deblocking.filter_disabled_flag) code_deblocking_offsets(s, deblocking, pps);
}

void code_pps(Syntax& s, Pps& pps) {
  s.u("pps_pic_parameter_set_id", pps.pic_parameter_set_id, 6);
  s.u("pps_seq_parameter_set_id", pps.seq_parameter_set_id, 4);
  s.flag(pps.mixed_nalu_types_in_pic_flag);
  s.ue("pps_pic_width_in_luma_samples", pps.pic_width_in_luma_samples, kMaxPictureSide);
  s.ue("pps_pic_height_in_luma_samples", pps.pic_height_in_luma_samples, kMaxPictureSide);
  if (pps.picture_size().area() == 0) s.reject("the PPS has an empty picture");
  code_windows(s, pps);
  s.flag(pps.output_flag_present_flag);
  const bool divided = !s.flag(pps.no_pic_partition_flag);
  code_subpicture_ids(s, pps);
  code_partitioning(s, pps);

  s.flag(pps.cabac_init_present_flag);
  for (int& count : pps.num_ref_idx_default_active_minus1) s.ue("pps_num_ref_idx_default_active_minus1", count, 14);
  s.flag(pps.rpl1_idx_present_flag);
  s.flag(pps.weighted_pred_flag);
  s.flag(pps.weighted_bipred_flag);
  s.ue_if(s.flag(pps.ref_wraparound_enabled_flag), "pps_pic_width_minus_wraparound_offset",
          pps.pic_width_minus_wraparound_offset, pps.pic_width_in_luma_samples);
  s.se("pps_init_qp_minus26", pps.init_qp_minus26, -26 - kMaxQpBdOffset, 37);
  s.flag(pps.cu_qp_delta_enabled_flag);
  code_chroma_qp_offsets(s, pps);
  code_deblocking_control(s, pps);

  s.flag_if(divided, pps.rpl_info_in_ph_flag);
  s.flag_if(divided, pps.sao_info_in_ph_flag);
  s.flag_if(divided, pps.alf_info_in_ph_flag);
  s.flag_if(pps.rpl_info_in_ph_flag && (pps.weighted_pred_flag || pps.weighted_bipred_flag), pps.wp_info_in_ph_flag);
  s.flag_if(divided, pps.qp_delta_info_in_ph_flag);
  s.flag(pps.picture_header_extension_present_flag);
  s.flag(pps.slice_header_extension_present_flag);
  s.extension_and_stop();
}

}  // namespace

Pps read_pps(ByteSpan rbsp) {
  return read_with(code_pps, rbsp);
}

Bytes write_pps(Pps& pps) {
  return write_with(code_pps, pps);
}

}  // namespace quintet
