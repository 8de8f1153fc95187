// The reference area against a model of the standard's buffer, and the correction of WO2020/256102.
#include "coding/block_copy/reference_correction.h"

#include <gtest/gtest.h>

#include "../inter/scene.h"
#include "coding/block_copy/block_copy.h"
#include "coding/inter/motion_derivation.h"
#include "random_tree.h"

namespace quintet::testing {
namespace {

// IbcVirBuf, as the picture column that each 4x4 cell holds, or -1.
class VirtualBuffer {
 public:
  explicit VirtualBuffer(int ctu_size) : size_{256 * 128 / ctu_size, ctu_size} {
    columns_.resize(size_);
    columns_.fill_all(-1);
  }

  void start(const Rect& block) {
    const int unit = std::min(64, size_.height);
    if (block.x % unit != 0 || block.y % unit != 0) return;
    columns_.fill({(block.x + size_.width / 2) % size_.width, block.y % size_.height, std::max(unit, block.width),
                   std::max(unit, block.height)},
                  -1);
  }

  void finish(const Rect& block) {
    for (int x = block.x; x < block.right(); x += 4) {
      columns_.fill({x % size_.width, block.y % size_.height, 4, block.height}, x);
    }
  }

  bool is_legal(const Rect& block, Point offset) const {
    const int top = (block.y + offset.y) & (size_.height - 1);
    if (top + block.height > size_.height) return false;
    for (int y = top & ~3; y < top + block.height; y += 4) {
      for (int x = (block.x + offset.x) & ~3; x < block.right() + offset.x; x += 4) {
        if (columns_.at(x & (size_.width - 1), y) < 0) return false;
      }
    }
    return true;
  }

 private:
  Size size_;
  Grid<int, 2> columns_;
};

void expect_safe_correction(const ReferenceArea& area, const VirtualBuffer& buffer, Point offset) {
  const Mv vector = Mv{offset.x, offset.y} * 16;
  const bool legal = buffer.is_legal(area.block(), offset);
  ASSERT_EQ(area.is_legal(vector), legal);
  const std::optional<Mv> corrected = corrected_block_vector(area, vector);
  ASSERT_EQ(corrected == vector, legal);
  ASSERT_EQ(corrected.has_value(), !area.rectangles().empty());
  if (!corrected) return;
  ASSERT_TRUE(buffer.is_legal(area.block(), {corrected->x / 16, corrected->y / 16}));
  ASSERT_EQ(corrected_block_vector(area, *corrected), corrected);
}

TEST(ReferenceCorrection, KeepsLegalVectorsAndMakesAllOthersLegal) {
  constexpr Size kPicture{1240, 200};
  constexpr int kTileLeft = 128;
  Random random(1);
  for (const int log2_ctu_size : {5, 6, 7, 7, 7}) {
    const int size = 1 << log2_ctu_size;
    for (const int top : {0, kPicture.height / size * size}) {
      VirtualBuffer buffer(size);
      CodedOutline outline;
      outline.start_row({kTileLeft, 0, kMaxPictureSide, kMaxPictureSide});
      const auto visit = [&](const Rect& block) {
        buffer.start(block);
        const ReferenceArea area(outline, block, log2_ctu_size, kPicture);
        for (int i = 0; i < 60 && !::testing::Test::HasFailure(); ++i) {
          const int reach = std::array{20, 150, 1200}[i % 3];
          expect_safe_correction(area, buffer, {random.between(-reach, reach / 2), random.between(-reach, reach)});
        }
        buffer.finish(block);
        outline.add(block, log2_ctu_size);
      };
      for (int x = kTileLeft; x < kPicture.width; x += size) {
        split_randomly(random, {x, top, size, size}, kPicture, visit);
      }
    }
  }
}

TEST(ReferenceCorrection, ClampsAsInThePublication) {
  const Rect bounds{64, 64, 192, 64};
  EXPECT_EQ(clamp_into(bounds, {172, 84, 16, 8}), (Point{172, 84}));
  EXPECT_EQ(clamp_into(bounds, {272, 80, 16, 8}), (Point{240, 80}));
  EXPECT_EQ(clamp_into(bounds, {-28, 40, 16, 8}), (Point{64, 64}));
  EXPECT_EQ(clamp_into(bounds, {252, 140, 16, 8}), (Point{240, 120}));
  EXPECT_EQ(clamp_into({160, 32, 480, 32}, {48, 70, 8, 8}), (Point{160, 56}));
}

CodingUnit merged_block_copy(const Rect& area) {
  CodingUnit cu = Scene::unit(area, {}, InterKind::Merge);
  cu.mode = PredMode::BlockCopy;
  return cu;
}

TEST(ReferenceCorrection, ThePaddingCandidateIsCorrectedAndReported) {
  Scene scene;
  scene.sps.ibc_enabled_flag = true;
  CodingUnit first = merged_block_copy({0, 0, 16, 16});
  EXPECT_FALSE(derive_motion({scene.slice, scene.blocks, scene.field, scene.history, first.area, {}}, first));
  EXPECT_EQ(first.inter.motion.mv[0], Mv{});
  scene.history.update(scene.slice, first);

  CodingUnit second = merged_block_copy({16, 0, 8, 16});
  EXPECT_FALSE(derive_motion({scene.slice, scene.blocks, scene.field, scene.history, second.area, {}}, second));
  EXPECT_EQ(second.inter.motion.mv[0], (Mv{-8 * 16, 0}));
}

TEST(BlockCopy, OnlyTheNewestHistoryEntryIsPruned) {
  Scene scene;
  scene.sps.ibc_enabled_flag = true;
  const auto copy_of = [](const Rect& area, int x) {
    CodingUnit cu = merged_block_copy(area);
    cu.inter.motion.set(0, 0, {x, 0});
    return cu;
  };
  for (const CodingUnit& cu : {copy_of({32, 24, 8, 8}, -256), copy_of({24, 32, 8, 8}, -128)}) {
    scene.place(cu);
    scene.history.update(scene.slice, cu);
  }
  const BlockVectorList list = block_vector_candidates(scene.context({32, 32, 8, 8}));
  EXPECT_EQ(std::vector(list.begin(), list.end()), (std::vector<Mv>{{-128, 0}, {-256, 0}, {-256, 0}, {}, {}, {}}));
}

TEST(BlockCopy, VectorsRepeatWithTheBufferAndChromaRoundsDown) {
  FramePool pool;
  const Frame frame = pool.take({{64, 16}, ChromaFormat::Yuv420, 8});
  for (int i = 0; i < 32 * 8; ++i) frame.view<uint8_t>(kCb).at(i % 32, i / 32) = static_cast<uint8_t>(i);
  std::array<uint8_t, 16> block{};
  Sps sps;
  sps.log2_ctu_size_minus5 = 2;
  predict_block_copy<uint8_t>(frame, sps, {32, 8, 8, 8}, Mv{-11 + 256, -3 - 128} * 16, kCb, {block.data(), 4});
  EXPECT_EQ(block[0], 2 * 32 + 10);
  predict_block_copy<uint8_t>(frame, sps, {0, 0, 8, 8}, {}, kCb, {block.data(), 4});
  EXPECT_EQ(block[15], 128);
}

}  // namespace
}  // namespace quintet::testing
