// From levels to the residual of a transform block (clause 8.7.2), and from a residual to coefficients.
//
// A residual holds block.size row by row without gaps, and coefficients hold block.coded_size() likewise.
#pragma once

#include <array>
#include <cstdint>

#include "coding/residual/transform_block.h"

namespace quintet {

// Room for any residual, and for any block of coefficients or levels. They start uninitialised.
struct alignas(64) ResidualBuffer : std::array<int16_t, kMaxTransformSize * kMaxTransformSize> {};
struct alignas(64) CoefficientBuffer : std::array<int16_t, kMaxCodedSide * kMaxCodedSide> {};

// Scales the levels and undoes the transforms. `levels` points at the first level of a box of that size, as LevelBox
// describes it; the smaller the box, the less work.
void reconstruct_residual(const TransformKernels& kernels, const TransformBlock& block, const int16_t* levels, Size box,
                          int16_t* residual);

// The primary transform alone, or a copy with transform skip. Transformed coefficients are on the scale of scaled
// levels: 2^(15 - BitDepth) / sqrt(area) times the orthonormal ones.
void forward_transform(const TransformKernels& kernels, const TransformBlock& block, const int16_t* residual,
                       int16_t* coefficients);

// The secondary transform of DCT-II coefficients, with block.lfnst.index > 0. Sets all of `secondary`, which may be
// `primary`; only the first block.lfnst_coefficients() of the diagonal scan are other than zero.
void forward_lfnst(const TransformKernels& kernels, const TransformBlock& block, const int16_t* primary,
                   int16_t* secondary);

}  // namespace quintet
