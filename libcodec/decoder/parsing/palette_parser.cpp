// Palette units (clauses 7.3.11.6 and 8.4.5.3), from their syntax to their samples.
#include <algorithm>
#include <bitset>

#include "coding/residual/block_qp.h"
#include "decoder/parsing/parse_state.h"
#include "entropy/presence.h"

namespace quintet {
namespace {

constexpr int kGroupLength = 16;

class PaletteParser {
 public:
  PaletteParser(ParseState& state, CodingUnit& cu)
      : state_(state),
        reader_(state.reader),
        cu_(cu),
        format_(state.sps.chroma_format()),
        first_component_(cu.has_luma() ? kLuma : kCb),
        end_component_(cu.has_chroma(format_) ? kMaxComponents : 1),
        size_(in_component(cu.area, format_, first_component_).size()),
        predictor_(state.palette_predictors[cu.has_luma() ? 0 : 1]) {}

  void parse() {
    parse_entries();
    const bool escapes = palette_.empty() || reader_.bypass_flag("palette_escape_val_present_flag");
    max_index_ = palette_.size() - (escapes ? 0 : 1);
    transposed_ = max_index_ > 0 && reader_.flag("palette_transpose_flag", ctx::kPaletteTransposeFlag);
    if (escapes && cu_.tree != Tree::Chroma) parse_qp_delta(state_, cu_);
    if (escapes && cu_.tree != Tree::Luma) parse_chroma_qp_offset(state_, cu_);

    reserve_samples();
    for (int start = 0; start < size_.area(); start += kGroupLength) {
      parse_runs(start);
      parse_indices(start);
      for (int component = first_component_; component < end_component_; ++component) parse_samples(start, component);
    }
    update_predictor();
  }

 private:
  struct Step {
    bool starts_run;
    bool copies_above;
  };

  int max_entries() const { return cu_.tree == Tree::Single ? 31 : 15; }

  void parse_reuse() {
    for (int i = 0; i < predictor_.size() && palette_.size() < max_entries(); ++i) {
      const int run = reader_.exp_golomb("palette_predictor_run", 0);
      if (run == 1) return;
      i += std::max(run - 1, 0);
      if (i >= predictor_.size()) fail(Fault::BadStream, "a palette reuses an entry that its predictor does not have");
      reused_[i] = true;
      palette_.push_back(predictor_[i]);
    }
  }

  void parse_entries() {
    parse_reuse();
    const int reused = palette_.size();
    const int added = reused < max_entries() ? reader_.exp_golomb("num_signalled_palette_entries", 0) : 0;
    if (reused + added > max_entries()) fail(Fault::BadStream, "a palette has ", reused + added, " entries");
    const int bit_depth = state_.sps.bit_depth();
    const auto grey = static_cast<uint16_t>(1 << (bit_depth - 1));
    for (int i = 0; i < added; ++i) palette_.push_back({grey, grey, grey});
    for (int component = first_component_; component < end_component_; ++component) {
      for (int i = reused; i < palette_.size(); ++i) {
        palette_[i][component] = reader_.fixed_length("new_palette_entries", bit_depth);
      }
    }
  }

  void update_predictor() {
    const int limit = state_.slice.tree_rules.dual_tree ? kMaxPalettePredictorSize / 2 : kMaxPalettePredictorSize;
    for (int i = 0; i < predictor_.size() && palette_.size() < limit; ++i) {
      if (!reused_[i]) palette_.push_back(predictor_[i]);
    }
    predictor_ = palette_;
  }

  void reserve_samples() {
    Ctu& ctu = *state_.ctu;
    cu_.palette = static_cast<uint16_t>(ctu.palette_blocks.size());
    PaletteBlock& block = ctu.palette_blocks.emplace_back();
    for (int component = first_component_; component < end_component_; ++component) {
      block.offset[component] = append_level_box(ctu.levels, in_component(cu_.area, format_, component).size()).offset;
    }
  }

  // The scan snakes along lines, which are columns if it is transposed.
  int line_length() const { return transposed_ ? size_.height : size_.width; }
  int place_above(int place) const { return (place ^ (line_length() - 1)) - line_length(); }
  Point position(int place) const {
    const int line = place >> floor_log2(line_length());
    const int along = ((line & 1) != 0 ? ~place : place) & (line_length() - 1);
    return transposed_ ? Point{line, along} : Point{along, line};
  }

  void parse_runs(int start) {
    for (int place = start; place < start + kGroupLength; ++place) {
      const bool starts_run =
          place == 0 || (max_index_ > 0 && !reader_.flag("run_copy_flag", palette_run_context(copying_, run_length_)));
      if (starts_run) {
        copying_ = place >= line_length() && !copying_ &&
                   reader_.flag("copy_above_palette_indices_flag", ctx::kCopyAbovePaletteIndicesFlag);
        run_length_ = 0;
      }
      ++run_length_;
      steps_[place - start] = {starts_run, copying_};
    }
  }

  void parse_indices(int start) {
    for (int place = start; place < start + kGroupLength; ++place) {
      const Step step = steps_[place - start];
      if (step.copies_above) {
        indices_[place] = indices_[place_above(place)];
      } else if (!step.starts_run) {
        indices_[place] = indices_[place - 1];
      } else if (place == 0) {
        indices_[place] = reader_.truncated_binary("palette_idx_idc", max_index_);
      } else {
        // The index that would have prolonged the previous run is left out.
        const int excluded = indices_[previous_copied_ ? place_above(place) : place - 1];
        const int index = reader_.truncated_binary("palette_idx_idc", max_index_ - 1);
        indices_[place] = index + (index >= excluded ? 1 : 0);
      }
      previous_copied_ = step.copies_above;
    }
  }

  void parse_samples(int start, int component) {
    const int x_shift = cu_.has_luma() ? shift_x(format_, component) : 0;
    const int y_shift = cu_.has_luma() ? shift_y(format_, component) : 0;
    Ctu& ctu = *state_.ctu;
    const View<int16_t> samples{&ctu.levels[ctu.palette_blocks.back().offset[component]], size_.width >> x_shift};
    for (int place = start; place < start + kGroupLength; ++place) {
      const Point p = position(place);
      if (((p.x & x_shift) | (p.y & y_shift)) != 0) continue;
      const int index = indices_[place];
      samples.at(p.x >> x_shift, p.y >> y_shift) =
          static_cast<int16_t>(index < palette_.size() ? palette_[index][component] : parse_escape(component));
    }
  }

  int parse_escape(int component) {
    const int value = reader_.exp_golomb("palette_escape_val", 5);
    if (value > max_sample(state_.sps.bit_depth() + 1)) fail(Fault::BadStream, "a palette escape value is ", value);
    return palette_escape_sample(state_.slice, cu_, component, value);
  }

  ParseState& state_;
  ElementReader& reader_;
  CodingUnit& cu_;
  ChromaFormat format_;
  int first_component_;
  int end_component_;
  Size size_;  // Of the index map.

  Palette& predictor_;
  std::bitset<kMaxPalettePredictorSize> reused_;
  Palette palette_{};
  int max_index_ = 0;
  bool transposed_ = false;

  bool copying_ = false;
  int run_length_ = 0;
  bool previous_copied_ = false;
  std::array<Step, kGroupLength> steps_{};
  std::array<uint8_t, size_t{kPipelineUnitSize} * kPipelineUnitSize> indices_;  // In scan order.
};

}  // namespace

void parse_palette(ParseState& state, CodingUnit& cu) {
  PaletteParser(state, cu).parse();
}

}  // namespace quintet
