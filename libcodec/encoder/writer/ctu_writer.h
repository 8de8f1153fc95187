// Walks over searched CTUs: to train contexts and to write them.
//
// Ctu::splits has one entry for each node of the coding trees, parents first and Split::None for leaves. A
// local_chroma_node has none. Where a split lets the mode type be chosen, the first unit below it tells which.
// Each unit has the QP that a decoder will derive for it, in the block maps too.
#pragma once

#include <cstdint>
#include <vector>

#include "coding/coded_picture.h"
#include "dsp/levels.h"
#include "entropy/rate_table.h"

namespace quintet {

// The contexts at the start of a slice.
Contexts initial_contexts(const Slice& slice);

// A place in the lists of a CTU.
struct TreeCursor {
  int split = 0;
  int unit = 0;
};

// Adapts the contexts to the subtree that begins at the cursor, and returns its rate. QP deltas are left out.
int64_t train_on_tree(Contexts& contexts, const CodedPicture& picture, const Ctu& ctu, const TreeNode& node,
                      TreeCursor start, const LevelKernels& kernels);

// The same for all trees of a CTU, with its QP deltas but without its filter choices.
int64_t train_on_ctu(Contexts& contexts, const CodedPicture& picture, const Ctu& ctu, const LevelKernels& kernels);

// Appends the slice data and its trailing bits for a picture of one slice and one tile, without wavefront substreams.
// Returns the number of bins.
int64_t write_slice_data(const CodedPicture& picture, const LevelKernels& kernels, std::vector<uint8_t>& rbsp);

// How many rbsp_cabac_zero_word must follow, given the size of the picture's slice NAL unit.
int cabac_zero_word_count(const CodedPicture& picture, int64_t bin_count, int64_t nal_unit_bytes);

}  // namespace quintet
