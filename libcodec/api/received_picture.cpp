#include "api/received_picture.h"

#include <numeric>

#include "api/host_frames.h"
#include "bitstream/picture_layout.h"

namespace quintet {
namespace {

QuintetPictureType public_type(SliceType type) {
  return type == SliceType::I ? QUINTET_PICTURE_I : (type == SliceType::P ? QUINTET_PICTURE_P : QUINTET_PICTURE_B);
}

QuintetArea public_area(const Rect& area) {
  return {area.x, area.y, area.width, area.height};
}

QuintetColour colour_of(const Vui& vui) {
  return {vui.colour_primaries, vui.transfer_characteristics, vui.matrix_coeffs,
          vui.colour_description_present_flag ? static_cast<int>(vui.full_range_flag) : -1,
          vui.chroma_sample_loc_type != Vui::kUnspecifiedChromaLocation ? vui.chroma_sample_loc_type : -1};
}

// In lowest terms, or zero if either part is.
QuintetRational rational(int64_t numerator, int64_t denominator) {
  if (numerator == 0 || denominator == 0) return {};
  const int64_t common = std::gcd(numerator, denominator);
  numerator /= common;
  denominator /= common;
  if (numerator > INT32_MAX || denominator > INT32_MAX) return rational(numerator / 2, denominator / 2);
  return {static_cast<int32_t>(numerator), static_cast<int32_t>(denominator)};
}

QuintetRational frame_rate_of(const TimingHrd& timing) {
  return rational(timing.time_scale, int64_t{timing.num_units_in_tick} * (timing.elemental_duration_in_tc_minus1 + 1));
}

}  // namespace

QuintetSequence public_sequence(const Sps& sps) {
  const Vui vui = sps.vui.value_or(Vui{});
  const Rect window = window_in(sps, sps.max_picture_size(), sps.conformance_window);
  return {.format = {window.width, window.height, static_cast<QuintetChroma>(sps.chroma_format()), sps.bit_depth()},
          .profile = sps.profile_tier_level.general_profile_idc,
          .level = sps.profile_tier_level.general_level_idc,
          .reorder_depth = sps.dpb.max_num_reorder_pics,
          .colour = colour_of(vui),
          .sample_aspect = rational(vui.sample_aspect_ratio.width, vui.sample_aspect_ratio.height),
          .frame_rate = sps.timing ? frame_rate_of(*sps.timing) : QuintetRational{}};
}

ReceivedPicture::ReceivedPicture(std::shared_ptr<const OutputPicture> source)
    : QuintetPicture{}, source_(std::move(source)) {
  const QuintetSequence sequence = public_sequence(*source_->sps);
  set_planes();
  pts = source_->stamp.pts;
  duration = source_->stamp.duration;
  opaque = source_->stamp.opaque;
  if (source_->is_key) flags |= QUINTET_PICTURE_KEY;
  if (source_->is_corrupt) flags |= QUINTET_PICTURE_CORRUPT;
  type = public_type(source_->type);
  order_count = source_->poc;
  profile = sequence.profile;
  level = sequence.level;
  reorder_depth = sequence.reorder_depth;
  colour = sequence.colour;
  sample_aspect = sequence.sample_aspect;
  frame_rate = sequence.frame_rate;
  set_side_data();
}

void ReceivedPicture::set_planes() {
  const Frame& frame = source_->frame;
  const Rect& window = source_->window;
  format = {window.width, window.height, static_cast<QuintetChroma>(frame.format.chroma), frame.format.bit_depth};
  for (int c = 0; c < frame.format.components(); ++c) {
    const Rect area = in_component(window, frame.format.chroma, c);
    planes[c] = frame.bytes[c].offset(area.x * frame.format.bytes_per_sample(), area.y).data;
    strides[c] = frame.bytes[c].stride;
  }
  buffer = host_handle_of(frame);
}

void ReceivedPicture::add(const MasteringDisplay& display) {
  if (!mastering_display_.empty()) return;
  QuintetMasteringDisplay& copy = mastering_display_.emplace_back();
  for (int axis = 0; axis < 2; ++axis) {
    for (int i = 0; i < 3; ++i) copy.primaries[i][axis] = display.primaries[i][axis];
    copy.white_point[axis] = display.white_point[axis];
  }
  copy.max_luminance = display.max_luminance;
  copy.min_luminance = display.min_luminance;
  add(QUINTET_SIDE_MASTERING_DISPLAY, mastering_display_);
}

void ReceivedPicture::add(const ContentLight& light) {
  if (!content_light_.empty()) return;
  content_light_.push_back({light.max_content, light.max_picture_average});
  add(QUINTET_SIDE_CONTENT_LIGHT, content_light_);
}

void ReceivedPicture::set_side_data() {
  for (const SeiMessage& message : source_->messages) {
    std::visit([this](const auto& content) { this->add(content); }, message);
  }
  for (const BlockMotion& block : source_->motion) {
    motion_.push_back({public_area(block.area), block.mv.x, block.mv.y, block.poc_distance});
  }
  for (const BlockQp& block : source_->qps) qps_.push_back({public_area(block.area), block.qp});
  add(QUINTET_SIDE_MOTION, motion_);
  add(QUINTET_SIDE_QP, qps_);
  side_data = side_data_.data();
  side_data_count = side_data_.size();
}

}  // namespace quintet
