// The order in which pictures are coded, and which of them predict from which.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "base/fixed_vector.h"

namespace quintet {

// An anchor ends a mini-GOP and is coded first; the pictures between two anchors form a pyramid.
enum class PictureKind : uint8_t { Idr, Cra, Anchor, Between };

inline constexpr int64_t kNoPicture = -1;

// Pictures are named by their number in display order, from the start of the stream.
struct PicturePlace {
  int64_t number = 0;
  PictureKind kind = PictureKind::Idr;
  int layer = 0;  // TemporalId
  bool referenced = true;
  bool leading = false;  // Shown before the CRA picture that it follows.
  bool minor = false;    // Without B pictures: an anchor that only the next picture predicts from.
  std::array<int64_t, 2> nearest{kNoPicture, kNoPicture};  // The closest reference before and after it.

  bool is_key() const { return kind == PictureKind::Idr || kind == PictureKind::Cra; }
};

// The highest layer, and the most pictures that are coded before one and shown after it.
int pyramid_depth(int max_length);

// The pictures after `previous_anchor` in coding order. An IDR picture must be alone.
std::vector<PicturePlace> lay_out_mini_gop(int64_t previous_anchor, int length, PictureKind anchor, int max_length);

// Every level allows this many reference pictures beside the current one.
inline constexpr int kMaxKeptPictures = 7;
inline constexpr int kMaxReferencesPerList = 4;
// With the pyramid's own span this stays below half the range of an 8-bit POC.
inline constexpr int kMaxReferenceDistance = 64;

// The most reference pictures that a decoder has to hold beside the current one.
int kept_pictures(int max_length, int references_per_list);

struct ReferenceChoice {
  using List = FixedVector<int64_t, kMaxKeptPictures>;

  std::array<List, 2> lists;  // The active entries, then those that only keep a picture for later.
  std::array<int, 2> active{};
  int collocated_list = 0;  // Its first entry is the collocated picture.

  bool keeps(int64_t number) const;
};

// Follows the decoder's set of reference pictures through the stream.
class ReferencePlanner {
 public:
  // Without `two_lists`, anchors are P pictures.
  ReferencePlanner(int references_per_list, bool two_lists)
      : references_per_list_(references_per_list), two_lists_(two_lists) {}

  // For each picture in coding order.
  ReferenceChoice choose(const PicturePlace& picture);

 private:
  void drop_unneeded(const PicturePlace& picture);
  ReferenceChoice::List nearest_first(const PicturePlace& picture, int direction) const;
  int layer_of(int64_t number) const;

  int references_per_list_;
  bool two_lists_;
  std::vector<PicturePlace> kept_;  // In display order.
  int64_t last_key_ = 0;
};

}  // namespace quintet
