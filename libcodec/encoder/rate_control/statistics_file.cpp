#include "encoder/rate_control/statistics_file.h"

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <locale>
#include <sstream>
#include <system_error>

#include "base/error.h"

namespace quintet {
namespace {

constexpr std::string_view kSignature = "quintet-statistics";
constexpr int kVersion = 1;
constexpr int kFingerprintTolerance = 3;

std::string system_reason() {
  return std::generic_category().message(errno);
}

std::string description_of(const FrameFormat& format) {
  constexpr std::array kChromaNames{"4:0:0", "4:2:0", "4:2:2", "4:4:4"};
  return text(format.size.width, "x", format.size.height, " ", kChromaNames[static_cast<size_t>(format.chroma)], " ",
              format.bit_depth, "-bit");
}

// Reads lines as words, whatever an editor has done to line ends, blank lines and the byte-order mark.
class LineReader {
 public:
  explicit LineReader(const std::string& path) : path_(path), file_(path, std::ios::binary) {
    if (!file_) {
      fail(Fault::System, "the statistics file '", path, "' is missing or cannot be read (", system_reason(),
           "); run pass 1 first");
    }
    fields.imbue(std::locale::classic());
    // Otherwise a failed allocation would pass for a damaged line.
    fields.exceptions(std::ios::badbit);
  }

  // Returns the first word of the next line, or an empty one at the end of the file.
  std::string next() {
    constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
    std::string word;
    while (word.empty() && read_line()) {
      if (++number_ == 1 && line_.starts_with(kByteOrderMark)) line_.erase(0, kByteOrderMark.size());
      fields.clear();
      fields.str(line_);
      fields >> word;
    }
    return word;
  }

  // Whether all fields of the line were read, and no more.
  bool line_is_used_up() {
    std::string more;
    return !fields.fail() && !(fields >> more);
  }

  template <class... Parts>
  [[noreturn]] void reject(const Parts&... parts) const {
    fail(Fault::BadArgument, "the statistics file '", path_, "' ", parts...);
  }
  [[noreturn]] void reject_line() {
    const int line = number_;
    if (next().empty()) reject("is cut short at line ", line, "; let pass 1 run to its end");
    reject("is damaged at line ", line, "; run pass 1 again");
  }

  std::istringstream fields;

 private:
  bool read_line() {
    constexpr size_t kLongestLine = 1024;
    line_.clear();
    for (char c = 0; line_.size() < kLongestLine && file_.get(c);) {
      if (c == '\n' || (c == '\r' && file_.peek() != '\n')) return true;
      line_ += c;
    }
    return !line_.empty();
  }

  const std::string& path_;
  std::ifstream file_;
  std::string line_;
  int number_ = 0;
};

void read_header(LineReader& reader, const FrameFormat& format) {
  const std::string signature = reader.next();
  if (signature.empty()) reader.reject("is empty; let pass 1 run to its end");
  if (signature != kSignature) reader.reject("does not begin with '", kSignature, "' in UTF-8, as pass 1 writes it");
  int version = 0;
  reader.fields >> version;
  if (!reader.line_is_used_up()) reader.reject_line();
  if (version != kVersion) {
    reader.reject("has version ", version, ", but this release reads version ", kVersion, "; run pass 1 again");
  }
  std::array<std::string, 3> words;
  const bool named = reader.next() == "video";
  reader.fields >> words[0] >> words[1] >> words[2];
  if (!named || !reader.line_is_used_up() || !words[2].ends_with("-bit")) reader.reject_line();
  if (const std::string found = text(words[0], " ", words[1], " ", words[2]); found != description_of(format)) {
    reader.reject("is from another clip: ", found, ", not ", description_of(format));
  }
}

PictureStatistics read_picture(LineReader& reader) {
  PictureStatistics picture;
  auto& [number, picture_class, seconds, qp_offset, curve, still_share] = picture.forecast;
  int64_t bits = 0;
  reader.fields >> number >> picture_class >> seconds >> qp_offset >> curve.qp >> bits >> curve.qp_per_halving;
  curve.bits = static_cast<float>(bits);
  bool in_range = picture_class >= 0 && picture_class < kPictureClasses && seconds > 0 && std::abs(qp_offset) < 100 &&
                  std::abs(curve.qp) < 200 && bits > 0 && curve.qp_per_halving >= 1;
  for (uint8_t& part : picture.fingerprint) {
    int value = 0;
    reader.fields >> value;
    in_range = in_range && value >= 0 && value <= UINT8_MAX;
    part = static_cast<uint8_t>(value);
  }
  if (!in_range || !reader.line_is_used_up()) reader.reject_line();
  return picture;
}

}  // namespace

Fingerprint fingerprint_of(const Frame& frame) {
  constexpr int kSamplesAcross = 64;
  constexpr int kPerPart = kSamplesAcross / 4;
  std::array<int, 16> sums{};
  with_sample_type(frame.format.bit_depth, [&]<class Pixel>(Pixel) {
    const Plane<Pixel> luma = frame.plane<Pixel>(kLuma);
    for (int j = 0; j < kSamplesAcross; ++j) {
      for (int i = 0; i < kSamplesAcross; ++i) {
        sums[j / kPerPart * 4 + i / kPerPart] +=
            luma.at(i * luma.width / kSamplesAcross, j * luma.height / kSamplesAcross);
      }
    }
  });
  Fingerprint fingerprint{};
  for (size_t i = 0; i < sums.size(); ++i) {
    fingerprint[i] = static_cast<uint8_t>(sums[i] / (kPerPart * kPerPart) >> (frame.format.bit_depth - 8));
  }
  return fingerprint;
}

StatisticsWriter::StatisticsWriter(const std::string& path, const FrameFormat& format)
    : path_(path), file_(path, std::ios::binary) {
  check();
  file_.imbue(std::locale::classic());
  file_ << kSignature << ' ' << kVersion << "\nvideo " << description_of(format) << '\n' << std::flush;
  check();
}

void StatisticsWriter::write(const PictureStatistics& picture) {
  const auto& [number, picture_class, seconds, qp_offset, curve, still_share] = picture.forecast;
  file_ << "picture " << number << ' ' << picture_class << ' ' << seconds << ' ' << qp_offset << ' ' << curve.qp << ' '
        << std::llround(curve.bits) << ' ' << curve.qp_per_halving;
  for (const int part : picture.fingerprint) file_ << ' ' << part;
  file_ << '\n';
  ++count_;
  check();
}

void StatisticsWriter::finish() {
  file_ << "end " << count_ << '\n';
  file_.close();
  check();
}

void StatisticsWriter::check() const {
  if (!file_) fail(Fault::System, "cannot write the statistics file '", path_, "': ", system_reason());
}

Statistics::Statistics(const std::string& path, const FrameFormat& format) : path_(path) {
  LineReader reader(path);
  read_header(reader, format);
  std::string word;
  while ((word = reader.next()) == "picture") pictures_.push_back(read_picture(reader));
  int64_t count = 0;
  reader.fields >> count;
  if (word != "end" || !reader.line_is_used_up()) reader.reject_line();
  if (count != std::ssize(pictures_)) {
    reader.reject("is damaged: it has ", pictures_.size(), " of ", count, " pictures");
  }
  if (!reader.next().empty()) reader.reject("is damaged: it goes on after its end line");

  std::sort(pictures_.begin(), pictures_.end(),
            [](const auto& a, const auto& b) { return a.forecast.number < b.forecast.number; });
  for (int64_t number = 0; number < count; ++number) {
    if (pictures_[number].forecast.number != number) {
      reader.reject("is damaged: picture ", number, " is missing or doubled");
    }
  }
}

void Statistics::check_picture(int64_t number, const Fingerprint& fingerprint) const {
  if (number >= std::ssize(pictures_)) {
    fail(Fault::BadArgument, "the statistics file '", path_, "' is from another clip: it ends after ", pictures_.size(),
         " pictures, and this one is longer");
  }
  const auto alike = [](int a, int b) { return std::abs(a - b) <= kFingerprintTolerance; };
  if (!std::equal(fingerprint.begin(), fingerprint.end(), pictures_[number].fingerprint.begin(), alike)) {
    fail(Fault::BadArgument, "the statistics file '", path_, "' is from another clip: picture ", number,
         " looked different in pass 1");
  }
}

}  // namespace quintet
