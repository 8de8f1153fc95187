#include "y4m.h"

#include <array>
#include <cctype>
#include <charconv>
#include <sstream>
#include <stdexcept>
#include <string_view>

namespace quintet::cli {
namespace {

constexpr std::string_view kSignature = "YUV4MPEG2";
constexpr std::string_view kOldColourSpace = "XYSCSS=";  // From before there was the parameter C.

struct ColourSpace {
  std::string_view name;
  QuintetChroma chroma;
  int bit_depth;
  int chroma_location;
};

// The first that fits a picture is the one to write.
constexpr std::array<ColourSpace, 15> kColourSpaces{{
    {"420jpeg", QUINTET_CHROMA_420, 8, 1},
    {"420paldv", QUINTET_CHROMA_420, 8, 2},
    {"420mpeg2", QUINTET_CHROMA_420, 8, 0},
    {"420", QUINTET_CHROMA_420, 8, 1},
    {"420p9", QUINTET_CHROMA_420, 9, -1},
    {"420p10", QUINTET_CHROMA_420, 10, -1},
    {"422", QUINTET_CHROMA_422, 8, -1},
    {"422p9", QUINTET_CHROMA_422, 9, -1},
    {"422p10", QUINTET_CHROMA_422, 10, -1},
    {"444", QUINTET_CHROMA_444, 8, -1},
    {"444p9", QUINTET_CHROMA_444, 9, -1},
    {"444p10", QUINTET_CHROMA_444, 10, -1},
    {"mono", QUINTET_CHROMA_400, 8, -1},
    {"mono9", QUINTET_CHROMA_400, 9, -1},
    {"mono10", QUINTET_CHROMA_400, 10, -1},
}};

size_t sample_size(const QuintetPictureFormat& format) {
  return format.bit_depth > 8 ? 2 : 1;
}

std::optional<int32_t> number_in(std::string_view text) {
  int32_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return number;
}

std::string lower_case(std::string text) {
  for (char& letter : text) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return text;
}

const char* range_text(int32_t full_range) {
  if (full_range < 0) return "";
  return full_range == 1 ? " XCOLORRANGE=FULL" : " XCOLORRANGE=LIMITED";
}

std::string ratio_text(QuintetRational ratio) {
  return std::to_string(ratio.numerator) + ":" + std::to_string(ratio.numerator == 0 ? 0 : ratio.denominator);
}

std::string format_text(const QuintetPicture& picture) {
  const QuintetPictureFormat& format = picture.format;
  for (const ColourSpace& space : kColourSpaces) {
    if (space.chroma != format.chroma || space.bit_depth != format.bit_depth) continue;
    if (space.chroma_location > 0 && space.chroma_location != picture.colour.chroma_location) continue;
    return " W" + std::to_string(format.width) + " H" + std::to_string(format.height) + " C" + std::string(space.name);
  }
  throw std::runtime_error("Y4M cannot hold pictures of " + std::to_string(format.bit_depth) + " bits");
}

}  // namespace

int plane_count(const QuintetPictureFormat& format) {
  return format.chroma == QUINTET_CHROMA_400 ? 1 : 3;
}

PlaneSize plane_size(const QuintetPictureFormat& format, int plane) {
  const auto width = static_cast<size_t>(format.width);
  const auto height = static_cast<size_t>(format.height);
  if (plane == 0 || format.chroma == QUINTET_CHROMA_444) return {width, height};
  return {(width + 1) / 2, format.chroma == QUINTET_CHROMA_420 ? (height + 1) / 2 : height};
}

Y4mReader::Y4mReader(InputFile& file, const QuintetColour& colour) : file_(file), colour_(colour) {
  video_.struct_size = sizeof(video_);
  video_.format = {0, 0, QUINTET_CHROMA_420, 8};
  read_header();
  if (colour.full_range >= 0) colour_.full_range = colour.full_range;
}

// With its line end, which only a line that is cut short or too long lacks. Empty at the end of the file.
std::string Y4mReader::read_line() {
  constexpr size_t kLongestLine = 1 << 16;
  std::string line;
  for (uint8_t byte = 0; byte != '\n' && line.size() < kLongestLine && file_.read(&byte, 1) == 1;) {
    line += static_cast<char>(byte);
  }
  return line;
}

void Y4mReader::read_header() {
  const std::string line = read_line();
  if (line.empty()) throw BadInput(file_.name() + " is empty");
  std::istringstream words(line);
  std::string word;
  if (!(words >> word) || word != kSignature) {
    throw BadInput(file_.name() + " is not Y4M; FFmpeg makes that with -f yuv4mpegpipe");
  }
  if (!line.ends_with('\n')) throw BadInput("the Y4M header of " + file_.name() + " has no end");
  const bool names_colour_space = line.find(" C") != std::string::npos;
  while (words >> word) {
    read_parameter(word);
    if (word.starts_with(kOldColourSpace) && !names_colour_space) {
      read_colour_space(lower_case(word.substr(kOldColourSpace.size())));
    }
  }
  if (video_.format.width == 0 || video_.format.height == 0) {
    throw BadInput("the Y4M header of " + file_.name() + " lacks the width or the height");
  }
}

void Y4mReader::read_parameter(const std::string& word) {
  const std::string value = word.substr(1);
  const auto number = [&](const std::string& text) {
    if (const auto found = number_in(text)) return *found;
    throw BadInput(file_.name() + " has the damaged Y4M parameter '" + word + "'");
  };
  const auto ratio = [&] {
    const size_t colon = value.find(':');
    return QuintetRational{number(value.substr(0, colon)),
                           colon == std::string::npos ? 1 : number(value.substr(colon + 1))};
  };
  if (word[0] == 'W') video_.format.width = number(value);
  if (word[0] == 'H') video_.format.height = number(value);
  if (word[0] == 'F') video_.frame_rate = ratio();
  if (word[0] == 'A') video_.sample_aspect = ratio();
  if (word[0] == 'I') interlaced_ = value == "t" || value == "b" || value == "m";
  if (word[0] == 'C') read_colour_space(value);
  if (word == "XCOLORRANGE=FULL") colour_.full_range = 1;
}

void Y4mReader::read_colour_space(const std::string& name) {
  for (const ColourSpace& space : kColourSpaces) {
    if (space.name != name) continue;
    video_.format.chroma = space.chroma;
    video_.format.bit_depth = space.bit_depth;
    colour_.chroma_location = space.chroma_location;
    return;
  }
  throw BadInput(file_.name() + " has the colour space '" + name +
                 "'; it must be mono, 420, 422 or 444, with 8 or 10 bits");
}

QuintetVideo Y4mReader::video() const {
  QuintetVideo video = video_;
  video.colour = &colour_;
  return video;
}

std::optional<QuintetSource> Y4mReader::next() {
  const std::string line = read_line();
  if (line.empty()) return std::nullopt;
  const auto fail = [&](const char* problem) {
    throw BadInput("picture " + std::to_string(count_) + " of " + file_.name() + problem);
  };
  if (!std::string_view("FRAME").starts_with(line.substr(0, 5))) fail(" does not begin with FRAME");
  if (!line.ends_with('\n')) fail(" is cut short");

  QuintetSource source{};
  source.struct_size = sizeof(source);
  std::array<size_t, 4> offsets{};
  const int planes = plane_count(video_.format);
  for (int plane = 0; plane < planes; ++plane) {
    const PlaneSize size = plane_size(video_.format, plane);
    source.strides[plane] = static_cast<ptrdiff_t>(size.width * sample_size(video_.format));
    offsets[plane + 1] = offsets[plane] + size.height * source.strides[plane];
  }
  samples_.resize(offsets[planes]);
  if (file_.read(samples_.data(), samples_.size()) != samples_.size()) fail(" is cut short");
  for (int plane = 0; plane < planes; ++plane) source.planes[plane] = &samples_[offsets[plane]];
  source.pts = count_++;
  source.duration = 1;
  return source;
}

void Y4mWriter::write(const QuintetPicture& picture) {
  const std::string format = format_text(picture);
  if (format_.empty()) {
    format_ = format;
    const QuintetRational rate = picture.frame_rate.numerator > 0 ? picture.frame_rate : QuintetRational{25, 1};
    file_.write(std::string(kSignature) + format + " F" + ratio_text(rate) + " Ip A" +
                ratio_text(picture.sample_aspect) + range_text(picture.colour.full_range) + "\n");
  }
  if (format != format_) throw std::runtime_error("Y4M cannot change from" + format_ + " to" + format);
  file_.write("FRAME\n");
  for (int plane = 0; plane < plane_count(picture.format); ++plane) {
    const PlaneSize size = plane_size(picture.format, plane);
    const auto* row = static_cast<const uint8_t*>(picture.planes[plane]);
    for (size_t y = 0; y < size.height; ++y, row += picture.strides[plane]) {
      file_.write(row, size.width * sample_size(picture.format));
    }
  }
}

}  // namespace quintet::cli
