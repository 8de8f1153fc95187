#include "api/encoder_input.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "api/handle.h"
#include "bitstream/sps.h"

namespace quintet {
namespace {

int in_range(int value, int min, int max, const char* name) {
  if (value < min || value > max) fail(Fault::BadArgument, name, " cannot be ", value, "; it takes ", min, "..", max);
  return value;
}

std::optional<Ratio> ratio_of(QuintetRational given, const char* name) {
  if (given.numerator == 0) return std::nullopt;
  if (given.numerator < 0 || given.denominator <= 0) {
    fail(Fault::BadArgument, name, " cannot be ", given.numerator, "/", given.denominator,
         "; it must be positive or zero");
  }
  return Ratio{given.numerator, given.denominator};
}

Colour colour_of(const QuintetColour& given, ChromaFormat chroma) {
  Colour colour{in_range(given.primaries, 0, 255, "colour primaries"),
                in_range(given.transfer, 0, 255, "colour transfer"),
                in_range(given.matrix, 0, 255, "colour matrix"),
                in_range(given.full_range, -1, 1, "full_range") == 1,
                {}};
  if (in_range(given.chroma_location, -1, 5, "chroma_location") >= 0) colour.chroma_location = given.chroma_location;
  // The identity matrix is allowed only in 4:4:4; elsewhere it is a label left over from an RGB source.
  if (colour.matrix == 0 && chroma != ChromaFormat::Yuv444) colour.matrix = Vui::kUnspecifiedColour;
  return colour;
}

std::span<const QuintetSideData> side_data_of(const QuintetSideData* items, size_t count) {
  if (count == 0) return {};
  const std::span all(required(items, "side_data"), count);
  for (const QuintetSideData& item : all) {
    if (item.size > 0) required(item.data, "data of side_data");
  }
  return all;
}

template <class T>
std::vector<T> array_in(const QuintetSideData& item, size_t min_count, size_t max_count, const char* name) {
  const size_t count = item.size / sizeof(T);
  if (item.size % sizeof(T) != 0 || count < min_count || count > max_count) {
    fail(Fault::BadArgument, "the side data for ", name, " cannot have ", item.size, " bytes; it takes ", min_count,
         "..", max_count, " times ", sizeof(T));
  }
  std::vector<T> values(count);
  if (count > 0) std::memcpy(values.data(), item.data, item.size);
  return values;
}

MasteringDisplay mastering_display_in(const QuintetSideData& item) {
  const auto given = array_in<QuintetMasteringDisplay>(item, 1, 1, "a mastering display")[0];
  MasteringDisplay display{{}, {given.white_point[0], given.white_point[1]}, given.max_luminance, given.min_luminance};
  for (int i = 0; i < 3; ++i) display.primaries[i] = {given.primaries[i][0], given.primaries[i][1]};
  return display;
}

void add_message(std::vector<SeiMessage>& messages, const QuintetSideData& item) {
  constexpr size_t kMaxUserData = size_t{1} << 24;
  if (item.type == QUINTET_SIDE_MASTERING_DISPLAY) {
    messages.emplace_back(mastering_display_in(item));
  } else if (item.type == QUINTET_SIDE_CONTENT_LIGHT) {
    const auto given = array_in<QuintetContentLight>(item, 1, 1, "content light")[0];
    messages.emplace_back(ContentLight{given.max_content, given.max_picture_average});
  } else if (item.type == QUINTET_SIDE_A53_CAPTIONS) {
    if (array_in<std::array<uint8_t, Captions::kEntrySize>>(item, 0, Captions::kMaxEntries, "captions").empty()) return;
    messages.emplace_back(Captions{array_in<uint8_t>(item, 0, item.size, "captions")});
  } else if (item.type == QUINTET_SIDE_USER_DATA) {
    messages.emplace_back(
        UnregisteredData{array_in<uint8_t>(item, UnregisteredData::kUuidSize, kMaxUserData, "user data")});
  }
}

void add_regions(std::vector<Region>& regions, const QuintetSideData& item, Size picture) {
  constexpr size_t kMaxRegions = size_t{1} << 20;
  for (const auto& [area, qp_offset] : array_in<QuintetRegion>(item, 0, kMaxRegions, "regions")) {
    if (!std::isfinite(qp_offset)) fail(Fault::BadArgument, "the qp_offset of a region is not a finite number");
    const auto inside = [](int64_t place, int limit) { return static_cast<int>(std::clamp<int64_t>(place, 0, limit)); };
    const Point first{inside(area.x, picture.width), inside(area.y, picture.height)};
    const Point end{inside(int64_t{area.x} + area.width, picture.width),
                    inside(int64_t{area.y} + area.height, picture.height)};
    if (end.x <= first.x || end.y <= first.y) continue;
    regions.push_back({{first.x, first.y, end.x - first.x, end.y - first.y}, clip3<float>(-kMaxQp, kMaxQp, qp_offset)});
  }
}

}  // namespace

Video video_of(const QuintetVideo& given) {
  // A C caller can put any number into an enumeration.
  int32_t chroma = 0;
  std::memcpy(&chroma, &given.format.chroma, sizeof(chroma));
  Video video;
  video.format = {
      {given.format.width, given.format.height},
      static_cast<ChromaFormat>(in_range(chroma, QUINTET_CHROMA_400, QUINTET_CHROMA_444, "the chroma format")),
      given.format.bit_depth};
  video.frame_rate = ratio_of(given.frame_rate, "frame_rate").value_or(video.frame_rate);
  video.time_base =
      ratio_of(given.time_base, "time_base").value_or(Ratio{video.frame_rate.denominator, video.frame_rate.numerator});
  video.sample_aspect = ratio_of(given.sample_aspect, "sample_aspect");
  if (given.colour != nullptr) video.colour = colour_of(*given.colour, video.format.chroma);
  return video;
}

SourcePlanes planes_of(const QuintetSource& given, const FrameFormat& format) {
  SourcePlanes planes;
  for (int c = 0; c < format.components(); ++c) {
    if (given.planes[c] == nullptr) fail(Fault::BadArgument, "plane ", c, " of the picture is null");
    const ptrdiff_t row_size = ptrdiff_t{format.plane_size(c).width} * format.bytes_per_sample();
    if (given.strides[c] < row_size && given.strides[c] > -row_size) {
      fail(Fault::BadArgument, "the stride of plane ", c, " is ", given.strides[c], ", but its rows have ", row_size,
           " bytes");
    }
    planes[c] = {static_cast<const std::byte*>(given.planes[c]), given.strides[c]};
  }
  return planes;
}

SourceNotes notes_of(const QuintetSource& given, Size picture) {
  SourceNotes notes;
  notes.label = {given.pts, given.duration, given.opaque};
  notes.force_key = (given.flags & QUINTET_SOURCE_FORCE_KEY) != 0;
  for (const QuintetSideData& item : side_data_of(given.side_data, given.side_data_count)) {
    if (item.type == QUINTET_SIDE_REGIONS) add_regions(notes.regions, item, picture);
    add_message(notes.messages, item);
  }
  return notes;
}

std::vector<SeiMessage> messages_of(const QuintetVideo& given) {
  std::vector<SeiMessage> messages;
  for (const QuintetSideData& item : side_data_of(given.side_data, given.side_data_count)) add_message(messages, item);
  return messages;
}

}  // namespace quintet
