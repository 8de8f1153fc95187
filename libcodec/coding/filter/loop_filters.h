// The loop filters of a picture (clause 8.8), in place in its frame and one CTU row at a time.
//
// Deblocking a CTU row settles all but its last three luma rows, and ALF never looks across the line four rows above
// a CTU's bottom. So SAO and ALF work on bands: band r is CTU row r moved up by four luma rows and two chroma rows,
// except that the first starts at the picture's top and the last runs to its bottom.
#pragma once

#include <memory>

#include "dsp/cpu_level.h"

namespace quintet {

struct CodedPicture;
class LumaMapping;

// The kernels and working memory of one worker. It keeps nothing between calls.
class FilterScratch {
 public:
  explicit FilterScratch(CpuLevel level);
  FilterScratch(FilterScratch&&) noexcept;
  FilterScratch& operator=(FilterScratch&&) noexcept;
  ~FilterScratch();

 private:
  friend class LoopFilters;
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

// What one row hands to the next. Made for pooling.
class LoopFilters {
 public:
  LoopFilters();
  ~LoopFilters();

  // Readies it for a picture that has its parameter sets and header, and that stays in place until the last row.
  // Throws Error if the picture's luma mapping is not legal.
  void start(const CodedPicture& picture);

  // The picture's model, for reconstruction too. Meaningful if CodedPicture::lmcs is set.
  const LumaMapping& luma_mapping() const;

  // Runs every filter that is on. Row + 1 must be reconstructed and row - 1 filtered, and each CTU must have a slice.
  // Returns finished_rows(row). Margins are left to the caller.
  int filter_row(int row, FilterScratch& scratch);

  // The same in three steps, for an encoder, which chooses parameters in between.
  // Inverse mapping and deblocking. Row + 1 must be reconstructed and row - 1 deblocked.
  void deblock_row(int row, FilterScratch& scratch);
  // SAO of a band. The row must be deblocked, and band row - 1 offset.
  void apply_sao(int row, FilterScratch& scratch);
  // ALF and CC-ALF of a band that has had its SAO. Bands may take it in any order, and at the same time.
  void apply_alf(int row, FilterScratch& scratch);

  // How many luma rows, with their chroma, lie in the bands up to this one.
  int finished_rows(int row) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace quintet
