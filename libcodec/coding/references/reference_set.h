// The pictures that are marked as references, and how the entries of reference lists find them (clauses 8.3.2
// to 8.3.4).
#pragma once

#include <array>
#include <vector>

#include "bitstream/sps.h"
#include "coding/references/decoded_picture.h"

namespace quintet {

// The picture that a list entry asks for.
struct ReferenceName {
  int poc = 0;
  int poc_mask = -1;  // The bits that count.
  bool long_term = false;

  bool matches(int other_poc) const { return (other_poc & poc_mask) == poc; }
};
using ReferenceNames = FixedVector<ReferenceName, kMaxRefEntries>;

// All entries of a list of the picture with that order count, the inactive ones too.
ReferenceNames reference_names(const RefPicList& list, const Sps& sps, int poc);

class ReferenceSet {
 public:
  struct Entry {
    int poc = 0;
    std::shared_ptr<const DecodedPicture> picture;  // Null if it was left out on purpose, or is generated.
    bool generated = false;
  };

  // Null for "no reference picture".
  const Entry* find(const ReferenceName& name) const;

  // Marking: drops the pictures that neither list names.
  void keep_only(const std::array<ReferenceNames, 2>& lists);

  void add(Entry entry) { entries_.push_back(std::move(entry)); }
  void clear() { entries_.clear(); }
  const std::vector<Entry>& entries() const { return entries_; }

 private:
  std::vector<Entry> entries_;
};

// Fills a frame as that of an unavailable reference picture, and completes the picture.
void make_generated(DecodedPicture& picture);

}  // namespace quintet
