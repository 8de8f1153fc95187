#include <algorithm>
#include <cstdio>
#include <string_view>

#include "commands.h"
#include "file.h"
#include "interruption.h"

namespace quintet::cli {
namespace {

constexpr int kFailureStatus = 1;
constexpr int kUsageStatus = 2;

constexpr const char* kUsage = R"(Usage: quintet encode INPUT.y4m OUTPUT.266 [OPTION...]
       quintet decode INPUT.266 OUTPUT.y4m [OPTION...]
       quintet encode|decode --help
       quintet --version
)";

constexpr std::string_view kCommonHelp = R"(
"-" is standard input or output. An option is --NAME VALUE, --NAME=VALUE or, after the files, NAME=VALUE.
One that takes 0|1 can also be --NAME or --no-NAME.

  -i, --input FILE, -o, --output FILE
                   Name the files in any order.
  --format F       h266, or extended for the format that only Quintet reads; that is the default for *.qtx.
  --frames N       Stop after N pictures. With a pipe, this also gives the time left.
  -q, --quiet      Print only warnings, errors and the closing line.
  --verbose        Also print a line for each picture.
  --progress, --no-progress
                   Show the progress line, or do not. By default only a terminal gets it.
)";

constexpr std::string_view kColourHelp = R"(  --colorprim P, --transfer T, --colormatrix M, --range limited|full
                   Tag the colours, by x265's names: bt709, bt2020, smpte2084, bt2020nc and so on.
)";

const char* default_of(const QuintetOption& option) {
  if (option.default_value[0] != '\0') return option.default_value;
  return std::string_view(option.values) == "a file name" ? "none" : "by preset";
}

std::string help_text(std::optional<Action> action) {
  std::string text = std::string(kUsage).append(kCommonHelp);
  if (!action) return text;
  text.append(action == Action::Encode ? kColourHelp : "").append("\n");
  for (size_t i = 0; const QuintetOption* option = library_option(*action, i); ++i) {
    text += std::string("  --") + option->name + " " + option->values + " (default: " + default_of(*option) +
            ")\n      " + option->help + "\n";
  }
  return text;
}

void print(std::string_view text) {
  OutputFile output("-");
  output.write(text);
  output.close();
}

std::optional<Action> action_named(const std::string& word) {
  if (word == "encode") return Action::Encode;
  if (word == "decode") return Action::Decode;
  return std::nullopt;
}

void run(std::span<const std::string> words) {
  if (words.empty()) throw UsageError("a command is needed");
  const auto has = [&](std::string_view word) { return std::ranges::find(words, word) != words.end(); };
  const std::optional<Action> action = action_named(words[0]);
  if (has("--version") || has("-V")) {
    print(std::string("Quintet ") + quintet_version() + "\n");
  } else if (has("--help") || has("-h")) {
    print(help_text(action));
  } else if (action) {
    (action == Action::Encode ? encode : decode)(request_of(*action, words.subspan(1)));
  } else {
    throw UsageError("there is no command '" + words[0] + "'; the first word is encode or decode");
  }
}

int status_of_run(std::span<const std::string> words) {
  try {
    run(words);
    return 0;
  } catch (const UsageError& error) {
    std::fprintf(stderr, "quintet: %s\n\n%s", error.what(), kUsage);
    return kUsageStatus;
  } catch (const std::bad_alloc&) {
    std::fputs("quintet: out of memory\n", stderr);
  } catch (const BadInput& error) {
    // An interruption ends the input wherever it stands, which is not the input's fault.
    if (!interrupted()) std::fprintf(stderr, "quintet: %s\n", error.what());
  } catch (const std::exception& error) {
    std::fprintf(stderr, "quintet: %s\n", error.what());
  }
  return kFailureStatus;
}

}  // namespace
}  // namespace quintet::cli

int main(int count, char** arguments) {
  quintet::cli::handle_signals();
  const int status = quintet::cli::status_of_run(std::vector<std::string>(arguments + 1, arguments + count));
  quintet::cli::pass_on_interruption();
  return status;
}
