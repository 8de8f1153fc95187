// Explicit weighted prediction, for pictures in a fade.
#pragma once

#include <optional>

#include "bitstream/header_parts.h"
#include "encoder/packet_task.h"
#include "encoder/search/search_plan.h"

namespace quintet {

// Nothing unless weights clearly pay: they cost bits, and keep DMVR, BDOF and BCW from the references that have them.
std::optional<PredWeightTable> choose_weights(const PictureInputs& inputs);

// Gives the search the luma of each reference that has a luma weight, with that weight applied.
void offer_weighted_references(SearchPlan& plan, const PredWeightTable& table, const PictureInputs& inputs,
                               FramePool& pool);

}  // namespace quintet
