#include <charconv>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <span>
#include <stdexcept>

#include "commands.h"

namespace quintet::cli {
namespace {

constexpr const char* kUsage = R"(Usage: quintet encode INPUT.y4m OUTPUT.266 [OPTION...]
       quintet decode INPUT.266 OUTPUT.y4m [OPTION...]
       quintet encode|decode --help
       quintet --version

"-" is standard input or output. An option is --NAME VALUE, --NAME=VALUE or NAME=VALUE.

  --format F   h266, or extended for the format that only Quintet reads; that is the default for *.qtx.
  --frames N   Stop after N pictures.
  --quiet      Print only warnings, errors and the closing line.
  --verbose    Also print a line for each picture.
)";

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

void print_options(const QuintetOption* (*option_at)(size_t)) {
  for (size_t i = 0; const QuintetOption* option = option_at(i); ++i) {
    const bool has_default = option->default_value[0] != '\0';
    std::printf("  --%s %s (default: %s)\n      %s\n", option->name, option->values,
                has_default ? option->default_value : "by preset", option->help);
  }
}

int64_t picture_count_in(const std::string& text) {
  int64_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error != std::errc{} || end != text.data() + text.size() || count < 1) {
    throw UsageError("--frames cannot be '" + text + "'; it takes a whole number from 1");
  }
  return count;
}

QuintetStreamFormat format_named(const std::string& name) {
  if (name != "h266" && name != "extended")
    throw UsageError("--format cannot be '" + name + "'; it takes h266 or extended");
  return name == "h266" ? QUINTET_FORMAT_H266 : QUINTET_FORMAT_EXTENDED;
}

Request request_of(std::span<const std::string> words) {
  Request request;
  std::optional<QuintetStreamFormat> format;
  std::vector<std::string> files;
  for (size_t i = 0; i < words.size(); ++i) {
    const bool dashed = words[i].starts_with("--");
    const std::string word = words[i].substr(dashed ? 2 : 0);
    const size_t equals = word.find('=');
    if (!dashed && (files.size() < 2 || equals == std::string::npos)) {
      files.push_back(word);
    } else if (word == "quiet" || word == "verbose") {
      request.log_level = word == "quiet" ? QUINTET_LOG_WARNING : QUINTET_LOG_DEBUG;
    } else if (equals == std::string::npos && i + 1 == words.size()) {
      throw UsageError("--" + word + " needs a value");
    } else if (const std::string value = equals == std::string::npos ? words[++i] : word.substr(equals + 1);
               word.substr(0, equals) == "frames") {
      request.max_pictures = picture_count_in(value);
    } else if (word.substr(0, equals) == "format") {
      format = format_named(value);
    } else {
      request.options.emplace_back(word.substr(0, equals), value);
    }
  }
  if (files.size() != 2)
    throw UsageError("one input and one output are needed, not " + std::to_string(files.size()) + " files");
  if (std::error_code error;
      std::filesystem::is_regular_file(files[0], error) && std::filesystem::equivalent(files[0], files[1], error)) {
    throw UsageError("the output would overwrite the input");
  }
  const bool named_extended = files[0].ends_with(".qtx") || files[1].ends_with(".qtx");
  request.format = format.value_or(named_extended ? QUINTET_FORMAT_EXTENDED : QUINTET_FORMAT_H266);
  request.input = files[0];
  request.output = files[1];
  return request;
}

void run(std::span<const std::string> words) {
  if (words.empty()) throw UsageError("a command is needed");
  const std::string& command = words[0];
  if (command == "--version") {
    std::printf("Quintet %s\n", quintet_version());
  } else if (words.back() == "--help" || words.back() == "-h") {
    std::fputs(kUsage, stdout);
    if (command == "encode") print_options(quintet_encoder_option);
    if (command == "decode") print_options(quintet_decoder_option);
  } else if (command == "encode") {
    encode(request_of(words.subspan(1)));
  } else if (command == "decode") {
    decode(request_of(words.subspan(1)));
  } else {
    throw UsageError("there is no command '" + command + "'");
  }
}

}  // namespace

void print_log_line(void* request, QuintetLogLevel level, const char* message) {
  if (level == QUINTET_LOG_ERROR || level > static_cast<const Request*>(request)->log_level) return;
  std::fprintf(stderr, "%s%s\n", level == QUINTET_LOG_WARNING ? "warning: " : "", message);
}

}  // namespace quintet::cli

int main(int count, char** arguments) {
  try {
    quintet::cli::run(std::vector<std::string>(arguments + 1, arguments + count));
    return 0;
  } catch (const quintet::cli::UsageError& error) {
    std::fprintf(stderr, "quintet: %s\n\n%s", error.what(), quintet::cli::kUsage);
    return 2;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "quintet: %s\n", error.what());
    return 1;
  }
}
