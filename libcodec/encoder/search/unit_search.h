// Codes one block as a single unit, inter or intra.
#pragma once

#include "encoder/search/chroma_search.h"
#include "encoder/search/gain_samples.h"
#include "encoder/search/inter_search.h"
#include "encoder/search/intra_search.h"

namespace quintet {

template <class Pixel>
class UnitSearch {
 public:
  struct Outcome {
    const CodedUnit* unit = nullptr;  // Null if the block cannot be one unit. Valid until the next search.
    View<const Pixel> prediction;     // Of its first component.
  };

  UnitSearch(SearchContext<Pixel>& context, CpuLevel level)
      : context_(context),
        residuals_(context, level),
        inter_(context, residuals_, level),
        luma_(context, residuals_),
        chroma_(context, residuals_) {}

  void start_ctu() { inter_.start_ctu(); }

  // Searches the block at hand, and leaves its reconstruction in the frame.
  Outcome search();

  void write_samples(const Ctu& ctu) { samples_.write(ctu.units); }

 private:
  Outcome search_all_modes();
  Outcome search_intra(Cost rough_limit);
  Outcome search_chroma_tree();
  void price_intra(CodedUnit& unit);

  SearchContext<Pixel>& context_;
  ResidualSearch<Pixel> residuals_;
  InterSearch<Pixel> inter_;
  IntraSearch<Pixel> luma_;
  ChromaSearch<Pixel> chroma_;
  CodedUnit chroma_unit_;
  ModeSamples samples_;
};

}  // namespace quintet
