#include "base/slab_allocator.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

namespace quintet {
namespace {

TEST(SlabAllocator, BlocksStartAsZerosLieApartAndOutliveIt) {
  const std::vector<size_t> sizes{100, 1'500'000, 1'500'000, 9'000'001, 64, 9'000'001, 17'000'000};
  std::vector<SlabAllocator::Block> blocks;
  const auto holds_only = [&](size_t i, size_t value) {
    return std::count(blocks[i].get(), blocks[i].get() + sizes[i], static_cast<std::byte>(value)) ==
           static_cast<ptrdiff_t>(sizes[i]);
  };
  {
    SlabAllocator allocator;
    for (size_t i = 0; i < sizes.size(); ++i) {
      blocks.push_back(allocator.allocate(sizes[i]));
      EXPECT_TRUE(holds_only(i, 0));
      std::fill_n(blocks[i].get(), sizes[i], static_cast<std::byte>(i + 1));
    }
  }
  for (size_t i = 0; i < sizes.size(); ++i) {
    EXPECT_TRUE(holds_only(i, i + 1));
    blocks[i].reset();
  }
}

}  // namespace
}  // namespace quintet
