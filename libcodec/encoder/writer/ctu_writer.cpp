#include "encoder/writer/ctu_writer.h"

#include <algorithm>
#include <cassert>

#include "coding/residual/qp_prediction.h"
#include "encoder/writer/filter_writer.h"
#include "encoder/writer/syntax_writer.h"

namespace quintet {
namespace {

// The QP of the last luma unit before a CTU. At the start of a row it is only needed in the first.
int qp_before(const CodedPicture& picture, const Slice& slice, const Ctu& ctu) {
  if (!ctu.neighbours.has_left()) return slice.qp;
  return picture.blocks.luma.at(ctu.area.x - 1, ctu.area.bottom() - 1).qp;
}

template <class Sink>
class TreeWriter {
 public:
  TreeWriter(Sink& sink, const CodedPicture& picture, const Ctu& ctu, const LevelKernels& kernels)
      : picture_(picture), slice_(picture.slice_of(ctu)), ctu_(ctu), syntax_(sink, slice_, picture.blocks, kernels) {}

  void write_ctu() {
    const TreeRules& rules = slice_.tree_rules;
    with_qp_deltas_ = slice_.pps->cu_qp_delta_enabled_flag;
    previous_qp_ = qp_before(picture_, slice_, ctu_);
    start_qp_group(ctu_.area.origin(), ctu_.neighbours);
    if (predicted_qp_ && is_published(slice_.sps->extensions.qp_predictor)) write_ctu_qp(*predicted_qp_);
    for (const TreeNode& root : tree_roots(rules, ctu_.area.origin(), ctu_.neighbours)) write_node(root);
    assert(cursor_.unit == static_cast<int>(ctu_.units.size()));
  }

  void write_subtree(const TreeNode& node, TreeCursor start) {
    cursor_ = start;
    write_node(node);
  }

 private:
  void start_qp_group(Point origin, Neighbourhood neighbours) {
    if (!with_qp_deltas_) return;
    predicted_qp_ = predict_group_qp(slice_, picture_.blocks, ctu_, origin, neighbours, previous_qp_);
  }

  // Under the published predictors, all deltas of a CTU are zero if no unit leaves the first prediction.
  void write_ctu_qp(int first_prediction) {
    const Sps& sps = *slice_.sps;
    if (sends_ctu_qp(sps.extensions.qp_predictor)) {
      syntax_.qp_delta(qp_delta_for(picture_.predicted_ctu_qp(ctu_), ctu_.qp, sps.bit_depth()));
    }
    with_qp_deltas_ = std::any_of(ctu_.units.begin(), ctu_.units.end(),
                                  [&](const CodingUnit& cu) { return cu.has_luma() && cu.qp != first_prediction; });
    syntax_.sub_qp_presence(with_qp_deltas_);
    if (!with_qp_deltas_) predicted_qp_.reset();
  }

  ModeType mode_type_of_parts(const TreeNode& node, Split split) const {
    if (split == Split::None || mode_limit(slice_.tree_rules, node, split) == ModeLimit::None) return node.mode_type;
    return ctu_.units[cursor_.unit].mode_type;
  }

  void write_node(const TreeNode& node) {
    const TreeRules& rules = slice_.tree_rules;
    const Split split = ctu_.splits[cursor_.split++];
    const ModeType parts = mode_type_of_parts(node, split);
    syntax_.split(node, allowed_splits(rules, node), split, parts);
    if (node.starts_qp_group(rules)) start_qp_group(node.area.origin(), node.neighbours);
    if (split == Split::None) return write_unit(node);
    for (const TreeNode& part : split_node(rules, node, split, parts)) write_node(part);
    if (starts_local_dual_tree(node, parts)) write_unit(local_chroma_node(node));
  }

  void write_unit(const TreeNode& node) {
    const CodingUnit& cu = ctu_.units[cursor_.unit++];
    assert(cu.area == node.area && cu.tree == node.tree);
    const UnitResidual residual{ctu_.transform_units_of(cu), ctu_.levels.data()};
    assert(can_signal_transforms(slice_, cu, residual));
    ResidualOptions options;
    if (predicted_qp_ && carries_qp_delta(cu, residual.units)) {
      options.qp_delta = group_qp_delta_for(*slice_.sps, *predicted_qp_, cu.qp);
      predicted_qp_.reset();
    }
    syntax_.coding_unit(node, cu, residual, options);
    if (cu.has_luma()) previous_qp_ = cu.qp;  // NOLINT(bugprone-signed-char-misuse): a number
  }

  const CodedPicture& picture_;
  const Slice& slice_;
  const Ctu& ctu_;
  SyntaxWriter<Sink> syntax_;
  TreeCursor cursor_;
  bool with_qp_deltas_ = false;
  int previous_qp_ = 0;
  std::optional<int> predicted_qp_;  // While the group lacks its delta.
};

}  // namespace

Contexts initial_contexts(const Slice& slice) {
  return initial_contexts(context_init_type(slice.is_intra(), slice.is_b(), slice.header.cabac_init_flag), slice.qp);
}

int64_t train_on_tree(Contexts& contexts, const CodedPicture& picture, const Ctu& ctu, const TreeNode& node,
                      TreeCursor start, const LevelKernels& kernels) {
  ContextTrainer trainer(contexts);
  TreeWriter(trainer, picture, ctu, kernels).write_subtree(node, start);
  return trainer.take();
}

int64_t train_on_ctu(Contexts& contexts, const CodedPicture& picture, const Ctu& ctu, const LevelKernels& kernels) {
  ContextTrainer trainer(contexts);
  TreeWriter(trainer, picture, ctu, kernels).write_ctu();
  return trainer.take();
}

int64_t write_slice_data(const CodedPicture& picture, const LevelKernels& kernels, std::vector<uint8_t>& rbsp) {
  assert(picture.slices.size() == 1 && !picture.sps->entropy_coding_sync_enabled_flag);
  CabacEncoder encoder(initial_contexts(picture.slices.front()), rbsp);
  for (const Ctu& ctu : picture.ctus) {
    write_filter_choices(encoder, picture, ctu);
    TreeWriter(encoder, picture, ctu, kernels).write_ctu();
  }
  encoder.finish();
  return encoder.bin_count();
}

// The limit is 32/3 bins for each byte and one for every 32 raw bits. A word takes three bytes in the NAL unit.
int cabac_zero_word_count(const CodedPicture& picture, int64_t bin_count, int64_t nal_unit_bytes) {
  const ChromaFormat format = picture.sps->chroma_format();
  const Size size = picture.pps->picture_size();
  int64_t samples = 0;
  for (int component = 0; component < component_count(format); ++component) {
    samples += in_component({0, 0, size.width, size.height}, format, component).area();
  }
  const int64_t excess_thirds = 3 * (bin_count - samples * picture.sps->bit_depth() / 32) - 32 * nal_unit_bytes;
  constexpr int kThirdsPerWord = 3 * 32;
  return static_cast<int>(std::max<int64_t>(excess_thirds + kThirdsPerWord - 1, 0) / kThirdsPerWord);
}

}  // namespace quintet
