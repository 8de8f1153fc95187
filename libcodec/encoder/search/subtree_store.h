// Holds the best way found to code a node while other ways are tried in its place.
#pragma once

#include <vector>

#include "encoder/search/search_context.h"

namespace quintet {

// The lengths of a CTU's lists at some moment.
struct ListMark {
  size_t units = 0;
  size_t transform_units = 0;
  size_t levels = 0;
  size_t splits = 0;

  static ListMark of(const Ctu& ctu) {
    return {ctu.units.size(), ctu.transform_units.size(), ctu.levels.size(), ctu.splits.size()};
  }

  void rewind(Ctu& ctu) const {
    ctu.units.resize(units);
    ctu.transform_units.resize(transform_units);
    ctu.levels.resize(levels);
    ctu.splits.resize(splits);
  }
};

// Makes a unit known to those that follow it in the search.
inline void publish_unit(CodedPicture& picture, const Slice& slice, const CodingUnit& cu) {
  picture.blocks.store(cu);
  picture.motion.store_far_edges(slice, cu);
}

template <class Pixel>
class SubtreeStore {
 public:
  // Takes what the CTU has gained since the mark, with the node's samples and the state after it.
  void save(const SearchContext<Pixel>& context, const TreeNode& node, const Ctu& ctu, const ListMark& mark) {
    units_.assign(ctu.units.begin() + mark.units, ctu.units.end());
    transform_units_.assign(ctu.transform_units.begin() + mark.transform_units, ctu.transform_units.end());
    levels_.assign(ctu.levels.begin() + mark.levels, ctu.levels.end());
    splits_.assign(ctu.splits.begin() + mark.splits, ctu.splits.end());
    state_ = context.state;
    for_each_plane(context, node,
                   [](View<Pixel> frame, View<Pixel> store, Size size) { copy_block(store, frame, size); });
  }

  // Puts it all back into a CTU that is rewound to the same mark.
  void restore(SearchContext<Pixel>& context, const TreeNode& node, Ctu& ctu) {
    ctu.units.insert(ctu.units.end(), units_.begin(), units_.end());
    ctu.transform_units.insert(ctu.transform_units.end(), transform_units_.begin(), transform_units_.end());
    ctu.levels.insert(ctu.levels.end(), levels_.begin(), levels_.end());
    ctu.splits.insert(ctu.splits.end(), splits_.begin(), splits_.end());
    context.state = state_;
    for (const CodingUnit& cu : units_) publish_unit(*context.picture, *context.slice, cu);
    for_each_plane(context, node,
                   [](View<Pixel> frame, View<Pixel> store, Size size) { copy_block(frame, store, size); });
  }

 private:
  template <class Copy>
  void for_each_plane(const SearchContext<Pixel>& context, const TreeNode& node, Copy copy) {
    const FrameFormat& format = context.format;
    const Rect area = node.area.clipped_to(format.size);
    samples_.resize(std::max(samples_.size(), static_cast<size_t>(kMaxComponents) * area.area()));
    for (int c = node.tree == Tree::Chroma ? kCb : kLuma; c < (node.tree == Tree::Luma ? kCb : format.components());
         ++c) {
      const Size size = in_component(area, format.chroma, c).size();
      copy(context.picture->frame().template at_luma<Pixel>(c, area.origin()),
           View<Pixel>{samples_.data() + c * area.area(), size.width}, size);
    }
  }

  std::vector<CodingUnit> units_;
  std::vector<TransformUnit> transform_units_;
  std::vector<int16_t> levels_;
  std::vector<Split> splits_;
  std::vector<Pixel> samples_;
  CodingState state_;
};

}  // namespace quintet
