#include "api/encoder_options.h"

#include <algorithm>
#include <array>
#include <climits>

#include "api/shared_options.h"
#include "base/error.h"
#include "bitstream/levels.h"
#include "encoder/gop_structure.h"

namespace quintet {
namespace {

constexpr double kMaxKilobits = 4e6;

// A whole number that may also be left to the encoder.
void add_automatic(OptionTable& table, const char* name, int& field, int min, int max, const char* help) {
  OptionTable number;
  number.integer(name, field, min, max, help);
  const OptionTable::Option plain = number.options()[0];
  const auto set = [&field, plain](std::string_view value) {
    if (value != "auto") return plain.set(value);
    field = kAutomatic;
    return true;
  };
  table.add({name, plain.values + "|auto", help, set,
             [&field, plain] { return field == kAutomatic ? "auto" : plain.get(); }});
}

void add_power_of_two(OptionTable& table, const char* name, int& field, int min, int max, const char* help) {
  std::string values;
  for (int size = min; size <= max; size *= 2) values += text(size == min ? "" : "|", size);
  const auto set = [&field, min, max](std::string_view value) {
    for (int size = min; size <= max; size *= 2) {
      if (value != text(size)) continue;
      field = size;
      return true;
    }
    return false;
  };
  table.add({name, values, help, set, [&field] { return text(field); }});
}

// A switch that may also be left to the encoder.
void add_block_copy(OptionTable& table, BlockCopyUse& use) {
  const auto set = [&use](std::string_view value) {
    const std::optional<bool> on = switch_value(value);
    if (!on && value != "auto") return false;
    use = !on ? BlockCopyUse::Auto : (*on ? BlockCopyUse::Always : BlockCopyUse::Never);
    return true;
  };
  table.add({"ibc", "0|1|auto", "Intra block copy; auto uses it for screen content.", set,
             [&use] { return use == BlockCopyUse::Auto ? "auto" : (use == BlockCopyUse::Always ? "1" : "0"); }});
}

void add_general_options(OptionTable& table, Settings& settings) {
  table.choice("preset", settings.preset, "ultrafast|superfast|veryfast|faster|fast|medium|slow|slower|veryslow",
               "Trades encoding time for compression.");
  table.choice("tune", settings.tune, "none|psnr|ssim|grain|screen|fastdecode|zerolatency",
               "Adapts the defaults to a metric, a kind of video or a use; without one they are for the eye.");
  table.integer("threads", settings.threads, 0, 256, "Worker threads; 0 is one for each processor.");
  add_cpu_option(table, settings.cpu);
  add_shuffle_option(table, settings.shuffle_seed);
  table.string("task-graph", settings.task_graph_file, "a file name",
               "For benchmarks: records the jobs, their inputs and their times in this file.");
}

void add_rate_options(OptionTable& table, RateSettings& rate) {
  table.real("crf", rate.crf, 0, 63,
             "Constant quality on x265's scale, unless qp, bitrate or lossless is set; lower is better.");
  add_automatic(table, "qp", rate.qp, 0, 63,
                "A fixed QP for P pictures; key pictures and B layers are offset from it.");
  table.flag("lossless", rate.lossless, "Reproduces the source exactly.");
  table.real("bitrate", rate.bitrate, 0, kMaxKilobits, "The mean bit rate to aim at, in kbit/s; 0 is none.");
  table.real("vbv-maxrate", rate.max_rate, 0, kMaxKilobits, "The rate at which the decoder's buffer fills, in kbit/s.");
  table.real("vbv-bufsize", rate.buffer_size, 0, kMaxKilobits,
             "The size of the decoder's buffer, in kbit; 0 is no limit.");
  table.real("vbv-init", rate.initial_fullness, 0.01, 1, "How full that buffer is when decoding starts.");
  table.flag("filler", rate.filler, "Pads a constant bit rate with filler data, so that the buffer never overflows.");
  table.integer("qpmin", rate.min_qp, 0, 63, "The lowest QP of any block.");
  table.integer("qpmax", rate.max_qp, 0, 63, "The highest QP of any block.");
  table.integer("pass", rate.pass, 0, 2, "1 writes statistics, and 2 uses them to meet the bit rate.");
  table.string("stats", rate.statistics_file, "a file name", "Where the statistics of pass 1 are kept.");
  table.flag("fast-first-pass", rate.fast_first_pass, "Codes pass 1 with the tools of a fast preset.");
}

void add_structure_options(OptionTable& table, Settings& settings) {
  table.integer("keyint", settings.keyint, 0, INT32_MAX,
                "The most pictures from one key picture to the next; 0 is no limit.");
  add_automatic(table, "min-keyint", settings.min_keyint, 0, INT32_MAX,
                "The fewest pictures after a key picture before a scene cut gets another.");
  table.integer("scenecut", settings.scenecut, 0, 100,
                "How readily a change counts as a scene cut; 0 puts no keys at cuts.");
  table.flag("open-gop", settings.open_gop,
             "Lets the B pictures before a regular key picture predict from both sides of it.");
  add_automatic(table, "bframes", settings.bframes, 0, kMaxMiniGopLength - 1, "The most B pictures in a row.");
  table.integer("ref", settings.tools.references, 1, kMaxReferencesPerList, "Reference pictures in each direction.");
  add_automatic(table, "lookahead", settings.lookahead, 0, 250,
                "Pictures that are analysed ahead of coding; they take most of the memory.");
}

void add_quality_options(OptionTable& table, Settings& settings) {
  table.real("propagation", settings.propagation, 0, 1,
             "How far block QPs follow what later pictures inherit (1) rather than a fixed cascade (0).");
  table.real("temporal-filter", settings.temporal_filter, 0, 4,
             "How strongly the most referenced pictures are blended with their neighbours; 0 is off.");
  table.choice("aq-mode", settings.aq_mode, "off|qp|deadzone",
               "Moves bits from busy to flat areas, by the QP or by the dead zone.");
  table.real("aq-strength", settings.aq_strength, 0, 3, "How many bits aq-mode moves.");
  add_power_of_two(table, "qg-size", settings.qg_size, 8, 128, "The side of the blocks that each have their own QP.");
  table.real("texture-bias", settings.texture_bias, 0, 2,
             "How much a loss of texture counts beside the squared error.");
  table.integer("chroma-qp-offset", settings.chroma_qp_offset, -12, 12, "Added to the QP of both chroma components.");
  add_block_copy(table, settings.block_copy);
  table.flag("weightp", settings.weighted_prediction, "Finds fades, and predicts through them with weights.");
  table.flag("cabac-init", settings.choose_cabac_init,
             "Starts each small slice from the better of two sets of CABAC states, unless bframes is 0.");
}

void add_output_options(OptionTable& table, Settings& settings) {
  table.flag("aud", settings.delimiters, "Begins every packet with an access unit delimiter.");
  table.flag("repeat-headers", settings.repeat_headers, "Puts the parameter sets into every key packet.");
  table.choice("hash", settings.hash, "none|md5|crc|checksum", "Adds a hash of each picture, for decoders to check.");
  const auto set_level = [&settings](std::string_view value) {
    settings.level = value == "auto" ? kAutomatic : level_named(value);
    return true;
  };
  table.add({"level", "1..6.3|15.5|auto", "The level to signal; auto is the lowest that fits.", set_level,
             [&settings] { return settings.level == kAutomatic ? "auto" : level_name(settings.level); }});
  table.flag("psnr", settings.measure_error, "Measures the squared error of each picture.");
  table.flag("recon", settings.keep_reconstruction, "Gives the reconstructed picture with each packet.");
}

void add_block_tools(OptionTable& table, Tools& tools) {
  add_power_of_two(table, "ctu-size", tools.ctu_size, 32, 128, "The side of a coding tree unit.");
  add_power_of_two(table, "intra-min-quad-size", tools.intra_min_quad_size, 4, 64,
                   "The smallest block from quad splits in key pictures.");
  add_power_of_two(table, "intra-max-mtt-size", tools.intra_max_mtt_size, 8, 64,
                   "The largest block for binary and ternary splits in key pictures.");
  table.integer("intra-mtt-depth", tools.intra_mtt_depth, 0, 4, "Nested binary and ternary splits in key pictures.");
  add_power_of_two(table, "inter-min-quad-size", tools.inter_min_quad_size, 4, 64,
                   "The smallest block from quad splits in other pictures.");
  add_power_of_two(table, "inter-max-mtt-size", tools.inter_max_mtt_size, 8, 128,
                   "The largest block for binary and ternary splits in other pictures.");
  table.integer("inter-mtt-depth", tools.inter_mtt_depth, 0, 4, "Nested binary and ternary splits in other pictures.");
  table.flag("dual-tree", tools.dual_tree, "Separate luma and chroma trees in key pictures.");
  table.flag("cclm", tools.cclm, "Chroma prediction from luma.");
  table.flag("mrl", tools.mrl, "Intra prediction from farther reference lines.");
  table.flag("mip", tools.mip, "Matrix-based intra prediction.");
  table.flag("isp", tools.isp, "Intra sub-partitions.");
}

void add_inter_tools(OptionTable& table, Tools& tools) {
  table.integer("merge-candidates", tools.merge_candidates, 1, 6, "The length of the merge list.");
  table.integer("subblock-merge-candidates", tools.subblock_merge_candidates, 0, 6,
                "The length of the subblock merge list, if affine is on; 6 needs subblock-length-rule=e4-six.");
  table.flag("tmvp", tools.tmvp, "Temporal motion vector prediction.");
  table.flag("sbtmvp", tools.sbtmvp, "Subblock temporal motion vector prediction.");
  table.flag("affine", tools.affine, "Affine motion with four and six parameters.");
  table.flag("prof", tools.prof, "Optical flow refinement of affine prediction.");
  table.flag("dmvr", tools.dmvr, "Decoder-side motion vector refinement.");
  table.flag("bdof", tools.bdof, "Bidirectional optical flow.");
  table.flag("mmvd", tools.mmvd, "Merge with a motion vector difference.");
  table.flag("ciip", tools.ciip, "Combined inter and intra prediction.");
  table.flag("gpm", tools.gpm, "Geometric partitions.");
  table.flag("smvd", tools.smvd, "Symmetric motion vector differences.");
  table.flag("amvr", tools.amvr, "Adaptive motion vector resolution.");
  table.flag("bcw", tools.bcw, "Unequal weights in bi-prediction.");
}

void add_residual_and_filter_tools(OptionTable& table, Tools& tools) {
  table.choice("quantisation", tools.quantisation, "deadzone|rdoq|dependent", "How coefficient levels are chosen.");
  table.flag("sign-hiding", tools.sign_hiding,
             "Hides one sign of a subblock in the parity of its levels, unless quantisation is dependent.");
  table.flag("implicit-mts", tools.implicit_mts, "Transforms chosen by block shape, unless explicit-mts is on.");
  table.flag("explicit-mts", tools.explicit_mts, "Transforms chosen by search, for intra blocks.");
  table.flag("lfnst", tools.lfnst, "The low-frequency secondary transform.");
  table.flag("sbt", tools.sbt, "Residuals in one part of an inter block.");
  table.flag("joint-chroma", tools.joint_chroma, "One residual for both chroma components.");
  table.flag("deblocking", tools.deblocking, "The deblocking filter.");
  table.flag("sao", tools.sao, "Sample adaptive offsets.");
  table.flag("alf", tools.alf, "The adaptive loop filter.");
  table.flag("cross-component-alf", tools.cross_component_alf,
             "Chroma correction from luma in the adaptive loop filter.");
}

void add_efforts(OptionTable& table, Tools& tools) {
  table.integer("split-effort", tools.split_effort, 0, 100, "How unlikely a split may look and still be tried.");
  table.integer("intra-effort", tools.intra_effort, 0, 5, "How many intra modes are tried in full.");
  table.integer("inter-effort", tools.inter_effort, 0, 5, "How thoroughly motion is searched.");
  table.integer("affine-effort", tools.affine_effort, 0, 2, "0 only merges affine motion; more also searches for it.");
  table.integer("filter-effort", tools.filter_effort, 0, 2, "How thoroughly loop filters are fitted.");
  table.integer("lookahead-effort", tools.lookahead_effort, 0, 2,
                "How precise the lookahead's motion is, and how far the temporal filter reaches.");
}

void add_extensions(OptionTable& table, Extensions& extensions) {
  table.choice(
      "ibc-area", extensions.block_copy_area, "standard|units|picture",
      "Extended format, whose default is picture: what blocks may copy from; all but standard correct stray vectors.");
  table.choice("ibc-correction", extensions.correction, "notch|rectangles",
               "Extended format: how ibc-area=units corrects vectors with a ctu-size of 128.");
  table.choice("mode-list", extensions.mode_list, "standard|five-neighbours",
               "Extended format: the list of probable intra modes.");
  table.choice("qp-predictor", extensions.qp_predictor, "standard|a|b|c|d|e",
               "Extended format: what the QP of a block is sent relative to.");
  table.flag("planar-motion", extensions.planar_motion,
             "Extended format: a subblock merge candidate that interpolates the vectors around a block.");
  table.choice("subblock-length-rule", extensions.length_rule, "standard|e1|e2|e3|e4|e4-six",
               "Extended format: how the length of the subblock merge list follows from the tools that are on.");
}

}  // namespace

OptionTable encoder_option_table(Settings& settings) {
  OptionTable table;
  add_general_options(table, settings);
  add_rate_options(table, settings.rate);
  add_structure_options(table, settings);
  add_quality_options(table, settings);
  add_output_options(table, settings);
  add_block_tools(table, settings.tools);
  add_inter_tools(table, settings.tools);
  add_residual_and_filter_tools(table, settings.tools);
  add_efforts(table, settings.tools);
  add_extensions(table, settings.extensions);
  return table;
}

const OptionRows& encoder_option_rows() {
  static const OptionRows rows = [] {
    Settings defaults = settings_of(Preset::Medium, Tune::None);
    Settings fastest = settings_of(Preset::Ultrafast, Tune::None);
    Settings slowest = settings_of(Preset::Veryslow, Tune::None);
    const std::array extremes{encoder_option_table(fastest), encoder_option_table(slowest)};
    return OptionRows(encoder_option_table(defaults), [&](std::string_view name) {
      return name == "preset" || extremes[0].get(name) == extremes[1].get(name);
    });
  }();
  return rows;
}

void EncoderOptions::set(std::string_view name, std::string_view value) {
  Settings trial;
  encoder_option_table(trial).set(name, value);
  given_.emplace_back(name, value);
}

bool EncoderOptions::has(std::string_view name) const {
  return std::any_of(given_.begin(), given_.end(), [&](const auto& option) { return option.first == name; });
}

Settings EncoderOptions::settings() const {
  Settings settings;
  const OptionTable table = encoder_option_table(settings);
  const auto apply_given = [&] {
    for (const auto& [name, value] : given_) table.set(name, value);
  };
  apply_given();
  settings = settings_of(settings.preset, settings.tune, format_);
  apply_given();
  // A fixed QP means one for all blocks, unless the caller says otherwise.
  if (settings.rate.mode() == RateMode::FixedQp && !has("aq-mode") && !has("aq-strength")) {
    settings.aq_mode = AqMode::Off;
  }
  // The tune's lack of a lookahead gives way to B pictures that are asked for.
  if (settings.lookahead <= settings.bframes && settings.bframes > 0 && !has("lookahead")) {
    settings.lookahead = kAutomatic;
  }
  return settings;
}

std::string describe_settings(Settings settings) {
  Settings defaults = settings_of(settings.preset, settings.tune, settings.format);
  const OptionTable usual = encoder_option_table(defaults);
  const OptionTable table = encoder_option_table(settings);
  std::string description;
  for (const OptionTable::Option& option : table.options()) {
    const bool main = option.name == "preset" || option.name == "tune" || option.name == "keyint" ||
                      (option.name == "crf" && settings.rate.mode() == RateMode::Quality);
    if (!main && option.get() == usual.get(option.name)) continue;
    description += text(description.empty() ? "" : " ", option.name, "=", option.get());
  }
  return description;
}

}  // namespace quintet
