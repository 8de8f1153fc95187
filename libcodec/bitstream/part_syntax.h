// The syntax of structures that parameter sets and headers contain.
#pragma once

#include "bitstream/pps.h"
#include "bitstream/sps.h"
#include "bitstream/syntax.h"

namespace quintet {

void code_profile_tier_level(Syntax& s, ProfileTierLevel& ptl, int max_sublayers_minus1);
void code_dpb_parameters(Syntax& s, DpbParameters& dpb, int max_sublayers_minus1);
void code_timing_hrd(Syntax& s, TimingHrd& timing, int max_sublayers_minus1);
// With its size and alignment.
void code_vui_payload(Syntax& s, Vui& vui);

void code_conformance_window(Syntax& s, WindowOffsets& window);

enum class TreeKind : uint8_t { IntraLuma, IntraChroma, Inter };
// Without multi-type splits, the two limits on their size are those of `inherited`.
void code_partition_limits(Syntax& s, PartitionLimits& limits, const Sps& sps, TreeKind kind,
                           PartitionLimits inherited = {});

void code_virtual_boundaries(Syntax& s, VirtualBoundaries& boundaries, Size picture);
void code_deblocking_offsets(Syntax& s, DeblockingParameters& deblocking, const Pps& pps);

void code_ref_pic_list_struct(Syntax& s, RefPicListStruct& list, const Sps& sps, bool in_sps);
void code_ref_pic_lists(Syntax& s, RefPicLists& lists, const Sps& sps, const Pps& pps);

// `counts` are the lists' entries for a table in a picture header, and their active entries in a slice header.
void code_pred_weight_table(Syntax& s, PredWeightTable& table, const Sps& sps, const Pps& pps,
                            std::array<int, 2> counts);

// Runs a description of a whole RBSP in either direction.
template <class T>
T read_with(void (*code)(Syntax&, T&), std::span<const uint8_t> rbsp) {
  BitReader reader(rbsp);
  Syntax s(reader);
  T structure;
  code(s, structure);
  return structure;
}

template <class T>
std::vector<uint8_t> write_with(void (*code)(Syntax&, T&), T& structure) {
  BitWriter writer;
  Syntax s(writer);
  code(s, structure);
  return writer.finish();
}

}  // namespace quintet
