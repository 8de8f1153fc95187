// Motion between source pictures, found from the coarsest scale to the finest.
#pragma once

#include "coding/motion.h"
#include "encoder/lookahead/pyramid.h"

namespace quintet {

// Vectors count 1/16 of a full-size luma sample at every scale.
using CoarseMotion = Grid<Mv, 5>;
using MotionMap = Grid<Mv, 4>;

// Searches the smallest scale, around zero and around the vectors that `motion` holds. Returns the share of the
// picture's detail that the reference does not explain: near 0 for a copy, and near 1 for another scene.
float find_coarse_motion(const Pyramid& picture, const Pyramid& reference, CoarseMotion& motion, CpuLevel cpu);

// Follows each vector onwards through `step`, the motion of the picture that it points into. With direction -1 the step
// is taken backwards, which is a fair guess where motion is smooth.
void extend_motion(CoarseMotion& motion, const CoarseMotion& step, int direction);

// Refines coarse motion to 16x16 blocks and fractions of a sample. The effort is 0..2.
MotionMap find_block_motion(const Pyramid& picture, const Pyramid& reference, const CoarseMotion& coarse, int effort,
                            CpuLevel cpu);

// Predicts one component of the 16x16 luma block at `origin`, with a vector that find_block_motion gave for it.
template <class Pixel>
void predict_block(View<Pixel> target, const Frame& reference, int component, Point origin, Mv vector,
                   const LookaheadKernels<Pixel>& kernels);

}  // namespace quintet
