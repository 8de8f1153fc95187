#include "encoder/gop_structure.h"

#include <algorithm>
#include <cstdlib>

#include "base/arithmetic.h"

namespace quintet {
namespace {

// Without B pictures, every so many pictures one is coded better and kept longer.
constexpr int kMajorPeriod = 4;
// Pictures of a pyramid look this far for a further reference before the one they lie on; beyond it, that
// is not worth keeping.
constexpr int kMaxFurtherDistance = 8;

void bisect(int64_t before, int64_t after, int depth, bool leading, std::vector<PicturePlace>& places) {
  const int span = static_cast<int>(after - before);
  if (span < 2) return;
  const int64_t middle = before + span / 2;
  places.push_back({.number = middle,
                    .kind = PictureKind::Between,
                    .layer = depth + 1 - ceil_log2(span),
                    .referenced = span > 2,
                    .leading = leading,
                    .nearest = {before, after}});
  bisect(before, middle, depth, leading, places);
  bisect(middle, after, depth, leading, places);
}

bool contains(const ReferenceChoice::List& list, int64_t number) {
  return std::find(list.begin(), list.end(), number) != list.end();
}

int rank_of(const PicturePlace& picture) {
  return picture.minor ? 1 : picture.layer;
}

}  // namespace

int pyramid_depth(int max_length) {
  return ceil_log2(max_length);
}

std::vector<PicturePlace> lay_out_mini_gop(int64_t previous_anchor, int length, PictureKind anchor, int max_length) {
  PicturePlace last{.number = previous_anchor + length, .kind = anchor};
  if (anchor == PictureKind::Anchor) {
    last.nearest[0] = previous_anchor;
    last.minor = max_length == 1 && last.number % kMajorPeriod != 0;
  }
  std::vector<PicturePlace> places{last};
  bisect(previous_anchor, last.number, pyramid_depth(max_length), anchor == PictureKind::Cra, places);
  return places;
}

int kept_pictures(int max_length, int references_per_list) {
  return std::min(kMaxKeptPictures, std::max(references_per_list, 2) + std::max(pyramid_depth(max_length), 1));
}

bool ReferenceChoice::keeps(int64_t number) const {
  return contains(lists[0], number) || contains(lists[1], number);
}

// What stays is the picture's ancestors in the pyramid, and the latest anchors.
void ReferencePlanner::drop_unneeded(const PicturePlace& picture) {
  if (picture.kind == PictureKind::Idr) kept_.clear();
  const bool trailing = !picture.leading;
  int lowest_rank = INT32_MAX;
  int anchors = 0;
  for (auto i = std::ssize(kept_) - 1; i >= 0; --i) {
    const PicturePlace& other = kept_[i];
    const int rank = rank_of(other);
    anchors += static_cast<int>(rank == 0);
    if (other.number > picture.number) continue;
    const bool nearest = lowest_rank == INT32_MAX;
    const bool close =
        picture.kind != PictureKind::Between || kept_.back().number - other.number <= 2 * kMaxFurtherDistance;
    const bool useful = rank == 0 ? anchors <= references_per_list_ && close : rank < lowest_rank;
    const bool allowed =
        picture.number - other.number <= kMaxReferenceDistance && !(trailing && other.number < last_key_);
    lowest_rank = std::min(lowest_rank, rank);
    const bool base_of_pyramid = picture.kind == PictureKind::Between && rank == 0 && anchors == 2;
    if (!allowed || !(nearest || useful || base_of_pyramid)) kept_.erase(kept_.begin() + i);
  }
  while (std::ssize(kept_) > kMaxKeptPictures) kept_.erase(kept_.begin());
}

ReferenceChoice::List ReferencePlanner::nearest_first(const PicturePlace& picture, int direction) const {
  ReferenceChoice::List list{};
  const auto count = std::ssize(kept_);
  for (auto i = ptrdiff_t{0}; i < count; ++i) {
    const PicturePlace& other = kept_[direction > 0 ? i : count - 1 - i];
    const int64_t distance = (other.number - picture.number) * direction;
    if (distance <= 0 || other.layer > picture.layer) continue;
    const bool before_pyramid =
        picture.kind == PictureKind::Between && direction < 0 && !list.empty() && layer_of(list.back()) == 0;
    if (before_pyramid && distance > kMaxFurtherDistance) break;
    list.push_back(other.number);
  }
  return list;
}

int ReferencePlanner::layer_of(int64_t number) const {
  return std::find_if(kept_.begin(), kept_.end(), [&](const PicturePlace& p) { return p.number == number; })->layer;
}

ReferenceChoice ReferencePlanner::choose(const PicturePlace& picture) {
  drop_unneeded(picture);
  ReferenceChoice choice{};
  if (picture.is_key()) {
    last_key_ = picture.number;
  } else {
    const std::array sides{nearest_first(picture, -1), nearest_first(picture, 1)};
    for (int list = 0; list < (two_lists_ ? 2 : 1); ++list) {
      // A short list is not filled up from the other side: that draws blocks away from true bidirectional prediction.
      choice.lists[list] = sides[sides[list].empty() ? 1 - list : list];
      choice.lists[list].truncate(references_per_list_);
      choice.active[list] = choice.lists[list].size();
    }
    // The motion of the higher layer spans the shorter time, and so is more like this picture's.
    if (!sides[1].empty()) choice.collocated_list = static_cast<int>(layer_of(sides[1][0]) >= layer_of(sides[0][0]));
  }
  for (const PicturePlace& other : kept_) {
    const int list = other.number > picture.number ? 1 : 0;
    if (!choice.keeps(other.number)) choice.lists[list].push_back(other.number);
  }
  if (picture.referenced) {
    const auto later = [&](const PicturePlace& other) { return other.number > picture.number; };
    kept_.insert(std::find_if(kept_.begin(), kept_.end(), later), picture);
  }
  return choice;
}

}  // namespace quintet
