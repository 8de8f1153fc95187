// What is known about a node once it has been coded whole, as numbers from which the gain of each split is forecast.
#pragma once

#include "encoder/search/gain_model.h"
#include "encoder/search/search_context.h"

namespace quintet {

// `unit` is the best single unit for the block at hand, and `prediction` that of its first component.
template <class Pixel>
NodeFeatures describe_node(const SearchContext<Pixel>& context, SplitSet allowed, const CodedUnit& unit,
                           View<const Pixel> prediction);

}  // namespace quintet
