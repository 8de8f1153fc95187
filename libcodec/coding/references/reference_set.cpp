#include "coding/references/reference_set.h"

#include <algorithm>

#include "base/error.h"
#include "coding/references/picture_order.h"

namespace quintet {

ReferenceNames reference_names(const RefPicList& list, const Sps& sps, int poc) {
  const int lsb_mask = sps.max_poc_lsb() - 1;
  ReferenceNames names;
  int64_t short_term_poc = poc;
  int64_t long_term_msb = poc & ~lsb_mask;
  for (const RefEntry& entry : list.entries) {
    if (entry.kind == RefKind::InterLayer) fail(Fault::Unsupported, "prediction from another layer is not supported");
    if (entry.kind == RefKind::ShortTerm) {
      short_term_poc += entry.delta_poc;
      names.push_back({checked_poc(short_term_poc), -1, false});
    } else if (entry.delta_poc_msb_cycle_present_flag) {
      long_term_msb -= int64_t{entry.delta_poc_msb_cycle_lt} * sps.max_poc_lsb();
      names.push_back({checked_poc(long_term_msb + entry.poc_lsb_lt), -1, true});
    } else {
      names.push_back({entry.poc_lsb_lt, lsb_mask, true});
    }
  }
  return names;
}

const ReferenceSet::Entry* ReferenceSet::find(const ReferenceName& name) const {
  const auto found =
      std::find_if(entries_.begin(), entries_.end(), [&](const Entry& entry) { return name.matches(entry.poc); });
  return found != entries_.end() ? &*found : nullptr;
}

void ReferenceSet::keep_only(const std::array<ReferenceNames, 2>& lists) {
  std::vector<Entry> kept;
  for (const Entry& entry : entries_) {
    const auto finds_it = [&](const ReferenceName& name) { return find(name) == &entry; };
    const auto names_it = [&](const ReferenceNames& list) { return std::any_of(list.begin(), list.end(), finds_it); };
    if (names_it(lists[0]) || names_it(lists[1])) kept.push_back(entry);
  }
  entries_ = std::move(kept);
}

void make_generated(DecodedPicture& picture) {
  const Frame& frame = picture.frame;
  with_sample_type(frame.format.bit_depth, [&]<class Pixel>(Pixel) {
    const auto middle = static_cast<Pixel>(1 << (frame.format.bit_depth - 1));
    for (int c = 0; c < frame.format.components(); ++c) {
      fill_block(frame.view<Pixel>(c), frame.format.plane_size(c), middle);
    }
  });
  extend_borders(frame, 0, frame.format.size.height);
  picture.motion_rows.complete();
  picture.sample_rows.complete();
}

}  // namespace quintet
