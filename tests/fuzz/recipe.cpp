#include "fuzz/recipe.h"

#include <algorithm>
#include <cmath>

#include "api/encoder_options.h"
#include "base/error.h"

namespace quintet::testing {
namespace {

struct ClipSettings {
  QuintetPictureFormat format{16, 16, QUINTET_CHROMA_420, 8};
  bool deep = false;
  int pictures = 2;
  Content content = Content::Landscape;
  int rate = 25;
  bool extended = false;
};

OptionTable clip_options(ClipSettings& clip) {
  OptionTable table;
  table.integer("width", clip.format.width, 2, 140, "");
  table.integer("height", clip.format.height, 2, 140, "");
  table.choice("chroma", clip.format.chroma, "400|420|422|444", "");
  table.flag("deep", clip.deep, "");
  table.integer("pictures", clip.pictures, 1, 20, "");
  table.choice("content", clip.content, "landscape|noise|text|warp", "");
  table.integer("rate", clip.rate, 1, 1000, "");
  table.flag("extended", clip.extended, "");
  return table;
}

// The slower the search, the fewer pixels a clip gets.
int affordable_pixels(const std::string& options) {
  EncoderOptions given;
  for (const auto& [name, value] : split_options("preset=ultrafast:" + options)) given.set(name, value);
  const Settings settings = given.settings();
  const int depth = std::max(settings.tools.intra_mtt_depth, settings.tools.inter_mtt_depth);
  const int slowness = std::max(static_cast<int>(settings.preset) * 2 / 3, depth + settings.tools.split_effort / 50);
  return std::max(20000 >> (slowness + (settings.cpu == CpuLevel::Scalar ? 1 : 0)), 256);
}

Clip clip_of(ClipSettings settings, int max_pixels) {
  auto& [width, height, chroma, bit_depth] = settings.format;
  const auto coded_pixels = [](int w, int h) { return round_up(w, 8) * round_up(h, 8); };
  while (2 * coded_pixels(width, height) > max_pixels) (width > height ? width : height) /= 2;
  bit_depth = settings.deep ? 10 : 8;
  Clip clip(std::min(settings.pictures, max_pixels / coded_pixels(width, height)), settings.format, settings.content);
  clip.format = settings.extended ? QUINTET_FORMAT_EXTENDED : QUINTET_FORMAT_H266;
  clip.video.frame_rate = {settings.rate, 1};
  return clip;
}

// Of a long range, each order of magnitude is as likely as any other.
std::string random_number(Dice& dice, const std::string& low, const std::string& high, bool whole) {
  if (dice.one_in(5)) return dice.mostly() ? low : high;
  const double span = std::stod(high) - std::stod(low);
  const double share = dice.between(0, 1000) / 1000.0;
  const double value = std::stod(low) + (span > 64 ? std::pow(span, share) : span * share);
  return whole ? text(std::llround(value)) : text(value);
}

std::string random_setting(Dice& dice, const OptionTable::Option& option) {
  std::vector<std::string> choices(1);
  for (const char c : option.values) c == '|' ? choices.push_back({}) : choices.back().push_back(c);
  const std::string& choice = dice.pick(choices);
  const size_t dots = choice.find("..");
  if (dots == std::string::npos) return option.name + "=" + choice;
  const std::string low = choice.substr(0, dots);
  const bool whole = option.name == "level" || !option.set(low + ".0");
  return option.name + "=" + random_number(dice, low, choice.substr(dots + 2), whole);
}

}  // namespace

std::optional<Recipe> read_recipe(std::string_view line) try {
  ClipSettings settings;
  const OptionTable table = clip_options(settings);
  std::string options;
  for (const auto& [name, value] : split_options(line)) {
    const auto is_named = [&name = name](const OptionTable::Option& option) { return option.name == name; };
    if ((name + value).find_first_of(std::string_view(":\\=\0", 4)) != std::string::npos) return std::nullopt;
    if (std::any_of(table.options().begin(), table.options().end(), is_named)) {
      table.set(name, value);
    } else if (name == "threads") {
      options += text("threads=", 1 + value.size() % 3, ":");
    } else if (name != "pass" && name != "stats" && name != "task-graph" && name != "recon") {
      options += text(name, "=", value, ":");
    }
  }
  return Recipe{clip_of(settings, affordable_pixels(options)), options};
} catch (const Error&) {
  return std::nullopt;
}

std::string random_clip_option(Dice& dice) {
  ClipSettings clip;
  const OptionTable table = clip_options(clip);
  return random_setting(dice, dice.pick(table.options()));
}

std::string random_encoder_option(Dice& dice, bool extended) {
  Settings settings;
  const OptionTable table = encoder_option_table(settings);
  while (true) {
    const OptionTable::Option& option = dice.pick(table.options());
    const bool is_extension = option.help.starts_with("Extended format");
    if (option.name != "cpu" && (extended || !is_extension)) return random_setting(dice, option);
  }
}

std::string random_recipe(Dice& dice, bool extended) {
  ClipSettings clip;
  Settings settings;
  std::string line = random_setting(dice, encoder_option_table(settings).options().front());  // The preset.
  const OptionTable table = clip_options(clip);
  for (const OptionTable::Option& option : table.options()) line += ":" + random_setting(dice, option);
  line.back() = extended ? '1' : '0';
  if (dice.one_in(4)) {
    line += text(":bitrate=", dice.in(1, 300), dice.coin() ? text(":vbv-bufsize=", dice.in(1, 300)) : "");
  }
  if (dice.one_in(8)) line += ":cpu=scalar";
  for (int count = dice.in(0, 16); count > 0; --count) line += ":" + random_encoder_option(dice, extended);
  return line;
}

}  // namespace quintet::testing
