// The two predictors for explicitly sent motion, translational (clause 8.5.2.8) and affine (clause 8.5.5.7).
#pragma once

#include <array>

#include "coding/inter/motion_context.h"

namespace quintet {

// The predictors are rounded to the precision of `amvr_shift`. Only the first `count` are derived.
std::array<Mv, 2> amvp_candidates(const MotionContext& context, int list, int ref_idx, int amvr_shift, int count = 2);

// The third control point counts only with six parameters.
std::array<ControlPoints, 2> affine_amvp_candidates(const MotionContext& context, int list, int ref_idx,
                                                    MotionModel model, int amvr_shift);

}  // namespace quintet
