#include "request.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <string_view>

#include "file.h"

namespace quintet::cli {
namespace {

// The values of an option; the place of each name is its number.
template <size_t kCount>
using Names = std::array<std::string_view, kCount>;

constexpr Names<2> kFormats{"h266", "extended"};
constexpr Names<2> kRanges{"limited", "full"};
// The code points of ITU-T H.273, as x265 spells them.
constexpr Names<13> kPrimaries{"",          "bt709", "unknown", "",         "bt470m",   "bt470bg", "smpte170m",
                               "smpte240m", "film",  "bt2020",  "smpte428", "smpte431", "smpte432"};
constexpr Names<19> kTransfers{
    "",          "bt709",     "unknown",   "",         "bt470m",       "bt470bg", "smpte170m",
    "smpte240m", "linear",    "log100",    "log316",   "iec61966-2-4", "bt1361e", "iec61966-2-1",
    "bt2020-10", "bt2020-12", "smpte2084", "smpte428", "arib-std-b67"};
constexpr Names<15> kMatrices{
    "gbr",       "bt709", "unknown",  "",        "fcc",       "bt470bg",           "smpte170m",
    "smpte240m", "ycgco", "bt2020nc", "bt2020c", "smpte2085", "chroma-derived-nc", "chroma-derived-c",
    "ictcp"};
constexpr Names<7> kSwitchValues{"0", "1", "auto", "off", "on", "false", "true"};

int32_t number_named(const std::string& option, const std::string& value, std::span<const std::string_view> names) {
  const auto found = std::ranges::find(names, value);
  if (found != names.end() && !value.empty()) return static_cast<int32_t>(found - names.begin());
  std::string allowed;
  for (const std::string_view name : names.first(names.size() - 1)) {
    if (!name.empty()) allowed.append(allowed.empty() ? "" : ", ").append(name);
  }
  throw UsageError("--" + option + " cannot be '" + value + "'; it takes " +
                   allowed.append(" or ").append(names.back()));
}

int64_t picture_count_in(const std::string& text) {
  int64_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error != std::errc{} || end != text.data() + text.size() || count < 1) {
    throw UsageError("--frames cannot be '" + text + "'; it takes a whole number from 1");
  }
  return count;
}

// The dashed spelling of an option with one letter; any other word stays as it is.
std::string spelt_out(const std::string& word) {
  if (word == "-i") return "--input";
  if (word == "-o") return "--output";
  if (word == "-q") return "--quiet";
  return word;
}

class Parser {
 public:
  Parser(Action action, std::span<const std::string> words) : action_(action), words_(words) {}

  Request parse() {
    while (!words_.empty()) take_next();
    take_files();
    const bool named_extended = request_.input.ends_with(".qtx") || request_.output.ends_with(".qtx");
    request_.format = format_.value_or(named_extended ? QUINTET_FORMAT_EXTENDED : QUINTET_FORMAT_H266);
    return request_;
  }

 private:
  const std::string& next_word() {
    const std::string& word = words_.front();
    words_ = words_.subspan(1);
    return word;
  }

  void take_next() {
    const std::string word = spelt_out(next_word());
    const size_t start = word.starts_with("--") ? 2 : 0;
    const size_t equals = word.find('=');
    if (start == 0 && (equals == std::string::npos || file_count() < 2)) {
      files_.push_back(word);
    } else if (equals != std::string::npos) {
      take_option(word.substr(start, equals - start), word.substr(equals + 1));
    } else if (const std::string name = word.substr(start); !take_switch(name)) {
      if (words_.empty()) throw UsageError(word + " needs a value, or is no option");
      take_option(name, next_word());
    }
  }

  bool is_library_switch(std::string_view name) const {
    for (size_t i = 0; const QuintetOption* option = library_option(action_, i); ++i) {
      if (option->name == name) return std::string_view(option->values).starts_with("0|1");
    }
    return false;
  }

  // Returns whether the option stands without a value.
  bool take_switch(const std::string& name) {
    constexpr std::string_view kNegation = "no-";
    const bool value_follows = !words_.empty() && std::ranges::count(kSwitchValues, words_.front()) > 0;
    if (name == "quiet" || name == "verbose") {
      request_.log_level = name == "quiet" ? QUINTET_LOG_WARNING : QUINTET_LOG_DEBUG;
    } else if (name == "progress" || name == "no-progress") {
      request_.progress = name == "progress";
    } else if (name.starts_with(kNegation) && is_library_switch(name.substr(kNegation.size()))) {
      take_option(name.substr(kNegation.size()), "0");
    } else if (is_library_switch(name) && !value_follows) {
      take_option(name, "1");
    } else {
      return name == "y4m";  // x265 needs to be told; here it goes without saying.
    }
    return true;
  }

  void take_option(const std::string& name, const std::string& value) {
    if (name == "input") {
      input_ = value;
    } else if (name == "output") {
      output_ = value;
    } else if (name == "frames") {
      request_.max_pictures = picture_count_in(value);
    } else if (name == "format") {
      format_ = static_cast<QuintetStreamFormat>(number_named(name, value, kFormats));
    } else if (action_ == Action::Decode || !take_colour(name, value)) {
      request_.options.emplace_back(name, value);
    }
  }

  bool take_colour(const std::string& name, const std::string& value) {
    if (name == "colorprim") {
      request_.colour.primaries = number_named(name, value, kPrimaries);
    } else if (name == "transfer") {
      request_.colour.transfer = number_named(name, value, kTransfers);
    } else if (name == "colormatrix") {
      request_.colour.matrix = number_named(name, value, kMatrices);
    } else if (name == "range") {
      request_.colour.full_range = number_named(name, value, kRanges);
    } else {
      return false;
    }
    return true;
  }

  size_t file_count() const { return files_.size() + (input_ ? 1 : 0) + (output_ ? 1 : 0); }

  void take_files() {
    if (file_count() != 2) {
      std::string found;
      for (const std::string& file : files_) found += (found.empty() ? ": '" : ", '") + file + "'";
      throw UsageError("one input and one output are needed, not " + std::to_string(file_count()) + " files" + found);
    }
    request_.input = input_ ? *input_ : files_.front();
    request_.output = output_ ? *output_ : files_.back();
    if (is_same_file(request_.input, request_.output)) throw UsageError("the output would overwrite the input");
  }

  Action action_;
  std::span<const std::string> words_;
  Request request_;
  std::optional<QuintetStreamFormat> format_;
  std::optional<std::string> input_;
  std::optional<std::string> output_;
  std::vector<std::string> files_;  // Those without --input or --output.
};

}  // namespace

const QuintetOption* library_option(Action action, size_t index) {
  return action == Action::Encode ? quintet_encoder_option(index) : quintet_decoder_option(index);
}

Request request_of(Action action, std::span<const std::string> words) {
  return Parser(action, words).parse();
}

}  // namespace quintet::cli
