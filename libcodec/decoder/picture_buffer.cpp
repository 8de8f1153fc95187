#include "decoder/picture_buffer.h"

#include <cstdlib>

namespace quintet {
namespace {

// Motion vectors are scaled by distances of 16 bits. Those of long-term references only have to fit an int.
constexpr int64_t kMaxShortTermDistance = INT16_MAX;
constexpr int64_t kMaxLongTermDistance = INT32_MAX;

FrameFormat format_of(const PictureUnit& unit) {
  return {unit.layout->size, unit.sps->chroma_format(), unit.sps->bit_depth()};
}

std::shared_ptr<DecodedPicture> new_picture(const PictureUnit& unit, Frame frame) {
  auto picture = std::make_shared<DecodedPicture>();
  picture->frame = std::move(frame);
  picture->scaling_window = unit.layout->scaling_window;
  picture->subpicture_count = unit.sps->subpicture_count();
  return picture;
}

bool has_same_geometry(const DecodedPicture& picture, const PictureUnit& unit) {
  return picture.frame.format == format_of(unit) && picture.scaling_window == unit.layout->scaling_window &&
         picture.subpicture_count == unit.sps->subpicture_count();
}

bool can_predict(const DecodedPicture& picture, const PictureUnit& unit) {
  const FrameFormat& format = picture.frame.format;
  if (!unit.sps->ref_pic_resampling_enabled_flag && format.size != unit.layout->size) return false;
  return format.chroma == unit.sps->chroma_format() && format.bit_depth == unit.sps->bit_depth();
}

std::array<ReferenceNames, 2> all_names(const PictureUnit& unit, const Slice& slice, int poc) {
  const RefPicLists& lists = slice.header.ref_pic_lists;
  return {reference_names(lists[0], *unit.sps, poc), reference_names(lists[1], *unit.sps, poc)};
}

std::array<ReferenceNames, 2> active_names(const PictureUnit& unit, const Slice& slice, int poc) {
  std::array<ReferenceNames, 2> names = all_names(unit, slice, poc);
  for (int list = 0; list < 2; ++list) names[list].truncate(slice.header.num_ref_idx_active[list]);
  return names;
}

}  // namespace

void PictureBuffer::mark(const PictureUnit& unit, const Placement& place) {
  if (place.starts_sequence) return references_.clear();
  references_.keep_only(all_names(unit, unit.slices.front(), place.poc));
}

bool PictureBuffer::depends_on_left_out(const PictureUnit& unit, int poc) const {
  for (const Slice& slice : unit.slices) {
    for (const ReferenceNames& list : active_names(unit, slice, poc)) {
      for (const ReferenceName& name : list) {
        const ReferenceSet::Entry* entry = references_.find(name);
        if (entry != nullptr && !entry->picture && !entry->generated) return true;
      }
    }
  }
  return false;
}

// Clause 8.3.4. The entries get no samples until a picture predicts from them.
void PictureBuffer::generate_missing(const PictureUnit& unit, int poc) {
  for (const ReferenceNames& list : all_names(unit, unit.slices.front(), poc)) {
    for (const ReferenceName& name : list) {
      if (references_.find(name) == nullptr) references_.add({name.poc, nullptr, true});
    }
  }
}

std::shared_ptr<const DecodedPicture> PictureBuffer::generated_picture(const PictureUnit& unit) {
  if (auto shared = generated_.lock(); shared && has_same_geometry(*shared, unit)) return shared;
  const std::shared_ptr<DecodedPicture> picture = new_picture(unit, frames_.take(format_of(unit)));
  make_generated(*picture);
  generated_ = picture;
  return picture;
}

std::shared_ptr<const DecodedPicture> PictureBuffer::substitute(const PictureUnit& unit, int poc) {
  const auto distance = [poc](const ReferenceSet::Entry& entry) { return std::abs(int64_t{entry.poc} - poc); };
  const ReferenceSet::Entry* nearest = nullptr;
  for (const ReferenceSet::Entry& entry : references_.entries()) {
    if (!entry.picture || !has_same_geometry(*entry.picture, unit)) continue;
    if (nearest == nullptr || distance(entry) < distance(*nearest)) nearest = &entry;
  }
  return nearest != nullptr ? nearest->picture : generated_picture(unit);
}

Reference PictureBuffer::resolve(PictureUnit& unit, int poc, const ReferenceName& name) {
  const ReferenceSet::Entry* entry = references_.find(name);
  const int reference_poc = entry != nullptr ? entry->poc : name.poc;
  const int64_t distance = std::abs(int64_t{poc} - reference_poc);
  if (name.long_term ? distance > kMaxLongTermDistance : distance == 0 || distance > kMaxShortTermDistance) {
    fail(Fault::BadStream, "picture ", poc, " cannot refer to picture ", reference_poc);
  }
  if (entry != nullptr && entry->generated) return {generated_picture(unit), reference_poc, name.long_term};
  if (entry != nullptr && can_predict(*entry->picture, unit)) return {entry->picture, reference_poc, name.long_term};
  if (!unit.error) unit.error = Error(Fault::BadStream, text("reference picture ", reference_poc, " is missing"));
  return {substitute(unit, reference_poc), reference_poc, name.long_term};
}

// An idle picture must not keep frames alive.
std::shared_ptr<CodedPicture> PictureBuffer::take_coded_picture() {
  const std::shared_ptr<CodedPicture> pooled = coded_pictures_.take();
  return {pooled.get(), [pooled](CodedPicture* coded) {
            coded->slices.clear();
            coded->picture.reset();
          }};
}

std::shared_ptr<CodedPicture> PictureBuffer::equip(PictureUnit& unit, const Placement& place) {
  if (place.starts_sequence) generate_missing(unit, place.poc);
  std::shared_ptr<CodedPicture> coded = take_coded_picture();
  coded->sps = unit.sps;
  coded->pps = unit.pps;
  coded->layout = unit.layout;
  coded->header = unit.header;
  coded->lmcs = unit.lmcs;
  coded->scaling_list = unit.scaling_list;
  for (Slice& slice : unit.slices) {
    slice.sps = coded->sps.get();
    slice.pps = coded->pps.get();
    slice.picture_header = &coded->header;
    slice.poc = place.poc;
    const std::array<ReferenceNames, 2> names = active_names(unit, slice, place.poc);
    for (int list = 0; list < 2; ++list) {
      for (const ReferenceName& name : names[list]) slice.references[list].push_back(resolve(unit, place.poc, name));
    }
    slice.derive();
  }

  coded->picture = new_picture(unit, allocator_ ? allocator_(format_of(unit)) : frames_.take(format_of(unit)));
  coded->picture->poc = place.poc;
  if (unit.sps->temporal_mvp_enabled_flag && !unit.header.non_ref_pic_flag && unit.type() != SliceType::I) {
    coded->picture->temporal_motion = motion_grids_.take();
    coded->picture->temporal_motion->resize(unit.layout->size);
  }
  coded->slices = std::move(unit.slices);
  coded->prepare();
  for (int i = 0; i < std::ssize(coded->slices); ++i) coded->assign_ctus(i);
  return coded;
}

}  // namespace quintet
