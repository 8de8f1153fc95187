#include "coding/block_copy/unit_area.h"

#include <algorithm>

namespace quintet {
namespace {

// By quarter, from the CTU's origin.
constexpr std::array<Rect, 4> kRectangleA{
    {{-128, 64, 128, 64}, {-128, 64, 128, 64}, {-64, 64, 64, 64}, {0, 0, 128, 64}}};
constexpr std::array<Rect, 4> kRectangleB{{{-64, 0, 64, 128}, {0, 0, 64, 64}, {0, 0, 128, 64}, {0, 0, 64, 128}}};

}  // namespace

UnitArea::UnitArea(const CodedOutline& outline, const Rect& block, int log2_ctu_size, Size picture) : block_(block) {
  const int size = 1 << log2_ctu_size;
  ctu_ = {block.x & -size, block.y & -size};
  int right = picture.width;
  const auto available = [&](const Rect& part) {
    const int left = std::max(ctu_.x + part.x, outline.row_left);
    const int top = ctu_.y + part.y;
    return Rect{left, top, std::min(ctu_.x + part.right(), right) - left,
                std::min(ctu_.y + part.bottom(), picture.height) - top};
  };
  if (size <= kQuarter) {
    const int units = (1 << 2 * (7 - log2_ctu_size)) - 1;
    a_ = b_ = available({-units * size, 0, units * size, size});
    return;
  }
  quarter_ = (block.x >> 6 & 1) + 2 * (block.y >> 6 & 1);
  // A CTU that is first cut down the middle codes the third quarter before the second.
  if (quarter_ == 2 && outline.depths[kQuarter / 4] == 0) right = std::min(right, ctu_.x + kQuarter);
  a_ = available(kRectangleA[quarter_]);
  b_ = available(kRectangleB[quarter_]);
}

}  // namespace quintet
