#include "decoder/random_access.h"

#include <algorithm>

#include "coding/references/picture_order.h"

namespace quintet {

bool RandomAccess::is_undecodable(const PictureUnit& unit) const {
  if (!sps_) return !is_irap_or_gdr(unit.nal.type);
  // RADL pictures may predict from the RADL parts of a mixed picture.
  const bool is_mixed = unit.pps && unit.pps->mixed_nalu_types_in_pic_flag;
  return unit.nal.type == NalType::Rasl && drops_rasl_ && !is_mixed;
}

// A CRA or GDR picture cannot go on with a sequence that was cut off or damaged without a NAL unit to say so.
bool RandomAccess::breaks_sequence(const PictureUnit& unit) const {
  if (unit.sps != sps_) return true;
  const int poc = derive_poc(*unit.sps, unit.header, previous_poc_);
  return unit.nal.type == NalType::Cra && poc <= highest_poc_;
}

Placement RandomAccess::place(const PictureUnit& unit) {
  const NalType type = unit.nal.type;
  Placement place;
  place.starts_sequence = is_idr(type) || (is_irap_or_gdr(type) && breaks_sequence(unit));
  place.poc = derive_poc(*unit.sps, unit.header, place.starts_sequence ? std::nullopt : std::optional(previous_poc_));

  sps_ = unit.sps;
  highest_poc_ = place.starts_sequence ? place.poc : std::max(highest_poc_, place.poc);
  const bool anchors_order = unit.nal.temporal_id == 0 && !is_leading(type) && !unit.header.non_ref_pic_flag;
  if (anchors_order || place.starts_sequence) previous_poc_ = place.poc;

  if (is_irap(type)) {
    drops_rasl_ = place.starts_sequence;
    recovery_poc_.reset();
    first_exact_poc_.reset();
  } else if (type == NalType::Gdr) {
    recovery_poc_ = int64_t{place.poc} + unit.header.recovery_poc_cnt;
    if (place.starts_sequence) first_exact_poc_ = recovery_poc_;
  }
  place.completes_refresh = recovery_poc_ && place.poc >= *recovery_poc_;
  if (place.completes_refresh) recovery_poc_.reset();
  place.is_exact = !(type == NalType::Rasl && drops_rasl_) && !(first_exact_poc_ && place.poc < *first_exact_poc_);
  return place;
}

}  // namespace quintet
