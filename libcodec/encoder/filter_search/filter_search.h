// Chooses the SAO, ALF and CC-ALF parameters of a picture, as far as its SPS enables them, and runs its loop filters.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "base/frame.h"
#include "dsp/cpu_level.h"

namespace quintet {

struct AlfAps;
struct CodedPicture;

// Lower efforts measure fewer samples and refine the filters less.
enum class FilterEffort : uint8_t { Lowest, Low, Medium, High };

struct FilterSearchTask {
  Frame source;  // In the format and at the size of the coded picture.
  FilterEffort effort = FilterEffort::Medium;
  double lambda = 0;                           // Squared luma error per bit, at the picture's bit depth.
  double chroma_weight = 1;                    // What a squared chroma error counts beside a luma one.
  std::span<const float> ctu_error_weights{};  // In raster order: lambda over the CTU's own lambda. Empty: all 1.
};

// The kernels and working memory of one worker. It keeps nothing between calls.
class FilterSearchScratch {
 public:
  explicit FilterSearchScratch(CpuLevel level);
  FilterSearchScratch(FilterSearchScratch&&) noexcept;
  FilterSearchScratch& operator=(FilterSearchScratch&&) noexcept;
  ~FilterSearchScratch();

 private:
  friend class FilterSearch;
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

// One for each picture in flight. Made for pooling. The order of calls is: start(), analyse_row() from top to bottom,
// decide(), finish_row() for each row.
class FilterSearch {
 public:
  FilterSearch();
  ~FilterSearch();

  // The picture must have its slices. It and the weights stay in place until the last call.
  void start(CodedPicture& picture, const FilterSearchTask& task);

  // Whether this picture may get ALF. If not, analyse_row() leaves finished samples, and finish_row() does nothing.
  bool uses_alf() const;

  // Deblocks a CTU row, chooses its Ctu::sao, applies that and gathers ALF statistics. Row + 1 must be reconstructed,
  // and the row's units must hold the QPs that a decoder derives.
  void analyse_row(int row, FilterSearchScratch& scratch);

  // Sets every Ctu::alf, and the SAO and ALF fields and APS pointers of the slices. Slice data can be written after it.
  // `reusable` holds, at the index of its id, each APS that this picture may name, and null elsewhere. Returns the
  // new APS, which has the id `new_aps_id` and must be sent ahead of the picture, or null if none pays. A reusable APS
  // with that id is used only if there is no new one.
  std::shared_ptr<const AlfAps> decide(std::span<const std::shared_ptr<const AlfAps>> reusable, int new_aps_id);

  // Applies ALF to a band. Rows may take it in any order, and at the same time.
  void finish_row(int row, FilterSearchScratch& scratch);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace quintet
