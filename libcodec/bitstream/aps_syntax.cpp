// Clauses 7.3.2.6 and 7.3.2.18 to 7.3.2.20.
#include <algorithm>
#include <cstdlib>

#include "base/error.h"
#include "bitstream/header_syntax.h"
#include "bitstream/part_syntax.h"

namespace quintet {
namespace {

int code_sign(Syntax& s, int magnitude, int value) {
  return magnitude != 0 && s.coded_flag(value < 0) ? -magnitude : magnitude;
}

void code_signed_bits(Syntax& s, const char* name, int& value, int bits) {
  int magnitude = std::abs(value);
  s.u(name, magnitude, bits);
  value = code_sign(s, magnitude, value);
}

void code_alf_coefficients(Syntax& s, std::span<int8_t> coefficients) {
  for (int8_t& coefficient : coefficients) {
    int magnitude = std::abs(coefficient);
    s.ue("alf_coeff_abs", magnitude, 128);
    const int value = code_sign(s, magnitude, coefficient);
    s.check("an ALF coefficient", value, -128, 127);
    coefficient = static_cast<int8_t>(value);
  }
}

void code_clip_indices(Syntax& s, std::span<uint8_t> indices) {
  for (uint8_t& index : indices) s.u("alf_clip_idx", index, 2);
}

template <class Filters>
bool any_clips(const Filters& filters) {
  return std::any_of(filters.begin(), filters.end(),
                     [](const auto& filter) { return filter.clip_idx != decltype(filter.clip_idx){}; });
}

void code_alf_luma(Syntax& s, AlfAps& alf) {
  const bool clips = s.coded_flag(any_clips(alf.luma));
  resize(alf.luma, s.ue_minus1("alf_luma_num_filters_signalled_minus1", alf.luma.size(), kAlfClasses));
  for (uint8_t& index : alf.luma_coeff_delta_idx) {
    s.u("alf_luma_coeff_delta_idx", index, ceil_log2(alf.luma.size()), alf.luma.size() - 1);
  }
  for (AlfLumaFilter& filter : alf.luma) code_alf_coefficients(s, filter.coeff);
  if (!clips) return;
  for (AlfLumaFilter& filter : alf.luma) code_clip_indices(s, filter.clip_idx);
}

void code_alf_chroma(Syntax& s, AlfAps& alf) {
  const bool clips = s.coded_flag(any_clips(alf.chroma));
  resize(alf.chroma, s.ue_minus1("alf_chroma_num_alt_filters_minus1", alf.chroma.size(), 8));
  for (AlfChromaFilter& filter : alf.chroma) {
    code_alf_coefficients(s, filter.coeff);
    if (clips) code_clip_indices(s, filter.clip_idx);
  }
}

void code_alf_cross_component(Syntax& s, FixedVector<AlfCrossComponentFilter, 4>& filters) {
  resize(filters, s.ue_minus1("alf_cc_filters_signalled_minus1", filters.size(), 4));
  for (AlfCrossComponentFilter& filter : filters) {
    for (int8_t& coefficient : filter) {
      int mapped = sign(coefficient) * (floor_log2(std::abs(coefficient)) + 1);
      code_signed_bits(s, "alf_cc_mapped_coeff_abs", mapped, 3);
      coefficient = static_cast<int8_t>(sign(mapped) * ((1 << std::abs(mapped)) >> 1));
    }
  }
}

void code_content(Syntax& s, AlfAps& alf, bool chroma_present) {
  const bool luma = s.coded_flag(!alf.luma.empty());
  const bool chroma = chroma_present && s.coded_flag(!alf.chroma.empty());
  const bool cross_cb = chroma_present && s.coded_flag(!alf.cross_component[0].empty());
  const bool cross_cr = chroma_present && s.coded_flag(!alf.cross_component[1].empty());
  if (luma) code_alf_luma(s, alf);
  if (chroma) code_alf_chroma(s, alf);
  if (cross_cb) code_alf_cross_component(s, alf.cross_component[0]);
  if (cross_cr) code_alf_cross_component(s, alf.cross_component[1]);
}

void code_content(Syntax& s, LmcsAps& lmcs, bool chroma_present) {
  constexpr int kLastBin = kLmcsBins - 1;
  s.ue("lmcs_min_bin_idx", lmcs.min_bin_idx, kLastBin);
  int unused_top_bins = kLastBin - lmcs.max_bin_idx;
  s.ue("lmcs_delta_max_bin_idx", unused_top_bins, kLastBin - lmcs.min_bin_idx);
  lmcs.max_bin_idx = kLastBin - unused_top_bins;

  int bits = 1;
  for (const int delta : lmcs.delta_cw) bits = std::max(bits, floor_log2(std::abs(delta)) + 1);
  bits = s.ue_minus1("lmcs_delta_cw_prec_minus1", bits, 15);
  for (int bin = lmcs.min_bin_idx; bin <= lmcs.max_bin_idx; ++bin) {
    code_signed_bits(s, "lmcs_delta_abs_cw", lmcs.delta_cw[bin], bits);
  }
  if (chroma_present) code_signed_bits(s, "lmcs_delta_abs_crs", lmcs.delta_crs, 3);
}

ScalingMatrix flat_matrix(int id, uint8_t value) {
  ScalingMatrix matrix{{}, value};
  std::fill_n(matrix.values.begin(), ScalingListAps::side(id) * ScalingListAps::side(id), value);
  return matrix;
}

// The matrices of one side predict each other. Returns how far back the first of them lies.
int max_prediction_distance(int id) {
  return id - (id < 2 ? 0 : (id < 8 ? 2 : 8));
}

ScalingMatrix matrix_at_distance(const ScalingListAps& lists, int id, int distance) {
  return distance == 0 ? flat_matrix(id, 16) : lists.matrices[id - distance];
}

// Values are coded as the change of their difference from the prediction, modulo 256.
void code_matrix_value(Syntax& s, uint8_t& value, int predicted, int& difference) {
  int change = static_cast<int8_t>(value - predicted - difference);
  s.se("scaling_list_delta_coef", change, -128, 127);
  difference += change;
  value = static_cast<uint8_t>(predicted + difference);
  if (value == 0) s.reject("a scaling matrix holds a zero");
}

void code_matrix_values(Syntax& s, ScalingMatrix& matrix, int id, const ScalingMatrix& prediction) {
  const int side = ScalingListAps::side(id);
  int difference = 0;
  if (ScalingListAps::has_dc(id)) code_matrix_value(s, matrix.dc, prediction.dc, difference);
  for (int diagonal = 0; diagonal < 2 * side - 1; ++diagonal) {
    for (int y = std::min(diagonal, side - 1), x = diagonal - y; y >= 0 && x < side; --y, ++x) {
      const int i = y * side + x;
      if (id >= 26 && x >= 4 && y >= 4) {
        matrix.values[i] = static_cast<uint8_t>(prediction.values[i] + difference);
      } else {
        code_matrix_value(s, matrix.values[i], prediction.values[i], difference);
      }
    }
  }
  if (!ScalingListAps::has_dc(id)) matrix.dc = matrix.values[0];
}

// A writer copies a matrix where it can, and otherwise codes it without prediction.
void code_matrix(Syntax& s, ScalingListAps& lists, int id) {
  ScalingMatrix& matrix = lists.matrices[id];
  const int farthest = max_prediction_distance(id);
  int distance = 0;
  while (distance <= farthest && matrix_at_distance(lists, id, distance) != matrix) ++distance;

  const bool copied = s.coded_flag(distance <= farthest);
  const bool predicted = copied || s.coded_flag(false);
  s.ue_if(predicted && farthest > 0, "scaling_list_pred_id_delta", distance, farthest);
  const ScalingMatrix prediction = predicted ? matrix_at_distance(lists, id, distance) : flat_matrix(id, 8);
  if (copied) {
    matrix = prediction;
  } else {
    code_matrix_values(s, matrix, id, prediction);
  }
}

void code_content(Syntax& s, ScalingListAps& lists, bool chroma_present) {
  for (int id = 0; id < kScalingMatrices; ++id) {
    if (chroma_present || id % 3 == 2 || id == kScalingMatrices - 1) {
      code_matrix(s, lists, id);
    } else {
      lists.matrices[id] = flat_matrix(id, 16);
    }
  }
}

constexpr int kTypeBits = 3;

void code_aps(Syntax& s, Aps& aps) {
  size_t type = aps.content.index();
  s.u("aps_params_type", type, kTypeBits);
  if (s.is_reading() && type == 1) aps.content = LmcsAps{};
  if (s.is_reading() && type == 2) aps.content = ScalingListAps{};
  s.u("aps_adaptation_parameter_set_id", aps.adaptation_parameter_set_id, 5,
      std::holds_alternative<LmcsAps>(aps.content) ? 3 : kApsIdCount - 1);
  s.flag(aps.chroma_present_flag);
  std::visit([&](auto& content) { code_content(s, content, aps.chroma_present_flag); }, aps.content);
  s.extension_and_stop();
}

}  // namespace

void LmcsAps::check(int bit_depth) const {
  const int unchanged = 1 << (bit_depth - 4);
  const auto is_legal = [unchanged](int count) { return count >= unchanged / 8 && count < unchanged * 8; };
  int total = 0;
  for (int bin = min_bin_idx; bin <= max_bin_idx; ++bin) {
    const int count = codewords(bin, bit_depth);
    if (!is_legal(count) || !is_legal(count + delta_crs)) {
      fail(Fault::BadStream, "a luma mapping has a bin of ", count, " codewords");
    }
    total += count;
  }
  if (total > max_sample(bit_depth)) fail(Fault::BadStream, "a luma mapping has ", total, " codewords");
}

std::optional<Aps> read_aps(ByteSpan rbsp) {
  if (BitReader(rbsp).bits(kTypeBits) >= std::variant_size_v<decltype(Aps::content)>) return std::nullopt;
  return read_with(code_aps, rbsp);
}

Bytes write_aps(Aps& aps) {
  return write_with(code_aps, aps);
}

}  // namespace quintet
