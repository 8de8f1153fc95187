// What is known about a block once regular merge has been tried, as numbers from which the gain of other modes is
// forecast.
#pragma once

#include <span>

#include "encoder/search/gain_model.h"
#include "encoder/search/search_context.h"

namespace quintet {

// `best` has been estimated. `rough_costs` are those of the merge candidates, kImpossible where one was not tried.
template <class Pixel>
ModeFeatures describe_merged_block(const SearchContext<Pixel>& context, const Prediction<Pixel>& best,
                                   std::span<const Cost> rough_costs);

}  // namespace quintet
