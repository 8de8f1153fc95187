// Block copy in the extended format: the areas, methods and lists of WO2020/256102, and the whole picture.
#include <gtest/gtest.h>

#include "../inter/scene.h"
#include "coding/block_copy/block_copy.h"
#include "coding/block_copy/copy_region.h"
#include "coding/inter/motion_derivation.h"
#include "coding/inter/spatial_neighbours.h"
#include "random_tree.h"

namespace quintet::testing {
namespace {

constexpr Size kLargePicture{1024, 512};

Mv whole(Point displacement) {
  return Mv{displacement.x, displacement.y} * 16;
}

// With the quarters before the block's own coded in Z order.
Mv corrected_in_units(const Rect& block, int log2_ctu_size, CorrectionMethod method, Point displacement) {
  CodedOutline outline;
  if (block.y % 128 >= 64) outline.add({block.x & -128, block.y & -128, 128, 64}, 7);
  const UnitArea area(outline, block, log2_ctu_size, kLargePicture);
  return corrected_block_vector(area, method, whole(displacement)).value_or(Mv{});
}

Rect block_in_quarter(int quarter, Size size = {16, 16}) {
  return {272 + 64 * (quarter & 1), 144 + 64 * (quarter >> 1), size.width, size.height};
}

TEST(PublishedCorrection, Method1ClampsToTheCtusBefore) {
  for (const CorrectionMethod unused : {CorrectionMethod::Notch, CorrectionMethod::Rectangles}) {
    const auto corrected = [&](Point displacement) {
      return corrected_in_units({272, 80, 16, 8}, 6, unused, displacement);
    };
    EXPECT_EQ(corrected({-100, 4}), (Mv{-1600, 64}));
    EXPECT_EQ(corrected({0, 0}), (Mv{-512, 0}));
    EXPECT_EQ(corrected({-300, -40}), (Mv{-3328, -256}));
    EXPECT_EQ(corrected({-20, 60}), (Mv{-512, 640}));
    EXPECT_EQ(corrected_in_units({648, 40, 8, 8}, 5, unused, {-600, 30}), (Mv{-7808, 256}));
  }
}

TEST(PublishedCorrection, Method2LeavesTheNotches) {
  const auto corrected = [](const Rect& block, Point displacement) {
    return corrected_in_units(block, 7, CorrectionMethod::Notch, displacement);
  };
  EXPECT_EQ(corrected(block_in_quarter(0), {-132, 36}), whole({-132, 48}));
  EXPECT_EQ(corrected(block_in_quarter(0), {-88, -36}), whole({-80, -16}));
  EXPECT_EQ(corrected(block_in_quarter(3), {0, 0}), whole({0, -32}));
  EXPECT_EQ(corrected(block_in_quarter(3), {-24, 22}), whole({-32, 22}));
  EXPECT_EQ(corrected(block_in_quarter(1), {-84, 44}), whole({-96, 48}));
  // As published, this one ends in the other notch.
  EXPECT_EQ(corrected(block_in_quarter(1, {8, 32}), {-82, 34}), whole({-80, 16}));
}

TEST(PublishedCorrection, Method3KeepsOneRectangleAndClampsToTheOther) {
  const auto corrected = [](int quarter, Point displacement) {
    return corrected_in_units(block_in_quarter(quarter), 7, CorrectionMethod::Rectangles, displacement);
  };
  EXPECT_EQ(corrected(0, {-140, 60}), whole({-140, 60}));
  EXPECT_EQ(corrected(0, {-200, 60}), whole({-80, 60}));
  EXPECT_EQ(corrected(2, {128, -100}), whole({96, -80}));
  EXPECT_EQ(corrected(3, {0, 0}), whole({-32, 0}));
  EXPECT_EQ(corrected(0, {-132, -6}), whole({-80, -6}));
}

struct CopyScene : Scene {
  static constexpr Rect kArea{160, 32, 8, 8};
  static constexpr NeighbourPositions kAt{kArea};

  CopyScene() {
    sps.ibc_enabled_flag = true;
    sps.extensions.block_copy_area = BlockCopyArea::Units;
  }

  static CodingUnit copying(const Rect& area, Point displacement) {
    CodingUnit cu = unit(area, translation(uni(0, 0, whole(displacement))));
    cu.mode = PredMode::BlockCopy;
    return cu;
  }
  void place_copy(Point p, Point displacement) { place(copying({p.x & ~3, p.y & ~3, 4, 4}, displacement)); }
  void remember(Point displacement) { history.update(slice, copying({0, 0, 4, 4}, displacement)); }
};

std::vector<Point> displacements(const BlockVectorList& list) {
  std::vector<Point> points;
  for (const Mv vector : list) points.push_back({vector.x / 16, vector.y / 16});
  return points;
}

TEST(PublishedBlockVectors, MergeListIsNeighboursThenNewHistoryThenZero) {
  CopyScene scene;
  scene.sps.six_minus_max_num_ibc_merge_cand = 3;
  scene.place_copy(scene.kAt.a1, {-16, 0});
  scene.remember({0, -64});
  scene.remember({-16, 0});
  const std::vector<Point> expected{{-16, 0}, {0, -64}, {0, 0}};
  EXPECT_EQ(displacements(block_vector_candidates(scene.context(scene.kArea))), expected);
  scene.remember({0, -64});
  EXPECT_EQ(displacements(block_vector_candidates(scene.context(scene.kArea))), expected);
}

TEST(PublishedBlockVectors, HistoryHoldsSixAndMovesARepeatToTheEnd) {
  CopyScene scene;
  const auto newest_first = [&] {
    std::string names;
    for (const Mv vector : block_vector_candidates(scene.context(scene.kArea))) {
      names += static_cast<char>(vector.x / 16);
    }
    return names;
  };
  for (const char name : std::string("abcdefc")) scene.remember({name, 0});
  EXPECT_EQ(newest_first(), "cfedba");
  scene.remember({'g', 0});
  EXPECT_EQ(newest_first(), "gcfedb");
}

TEST(PublishedBlockVectors, ThreePredictorsComeFromEachSideAndTheHistory) {
  CopyScene scene;
  const auto predictors = [&] { return displacements(block_vector_predictors(scene.context(scene.kArea))); };
  scene.place_copy(scene.kAt.a1, {-1, 0});
  scene.place_copy(scene.kAt.a0, {-2, 0});
  scene.place_copy(scene.kAt.b2, {-3, 0});
  EXPECT_EQ(predictors(), (std::vector<Point>{{-2, 0}, {-3, 0}, {0, 0}}));
  scene.place_copy(scene.kAt.b0, {-2, 0});
  for (const int x : {-5, -4, -2}) scene.remember({x, 0});
  EXPECT_EQ(predictors(), (std::vector<Point>{{-2, 0}, {-4, 0}, {-5, 0}}));
}

TEST(PublishedBlockVectors, BothModesStoreTheCorrectedVector) {
  CopyScene scene;
  for (const InterKind kind : {InterKind::Merge, InterKind::Amvp}) {
    CodingUnit cu = scene.copying(scene.kArea, {});
    cu.syntax.kind = kind;
    cu.syntax.amvr_shift = 4;
    cu.syntax.mvd[0][0] = {3, 5};
    EXPECT_FALSE(derive_motion(scene.context(scene.kArea), cu));
    EXPECT_EQ(cu.inter.motion.mv[0], whole({-40, kind == InterKind::Merge ? 0 : 5}));
  }
}

TEST(PublishedBlockVectors, ChromaRoundsDownAndNothingWrapsAround) {
  CopyScene scene;
  const Frame frame = FramePool().take({{512, 8}, ChromaFormat::Yuv420, 8});
  for (int x = 0; x < 256; ++x) frame.view<uint8_t>(kCb).at(x, 0) = static_cast<uint8_t>(x);
  for (const auto& [luma, chroma] : {std::pair{-33, -17}, {5, 2}, {-390, -195}}) {
    std::array<uint8_t, 16> block{};
    predict_block_copy<uint8_t>(frame, scene.sps, {400, 0, 8, 8}, whole({luma, 0}), kCb, {block.data(), 4});
    EXPECT_EQ(block[0], 200 + chroma);
  }
}

// Codes a picture of four tiles and several slices with random trees, and knows from what it has coded what is legal.
class AreaModel {
 public:
  static constexpr Size kPicture{600, 424};

  AreaModel(int log2_ctu_size, BlockCopyArea area, CorrectionMethod method) : log2_ctu_size_(log2_ctu_size) {
    Sps& sps = scene_.sps;
    Pps& pps = scene_.pps;
    sps.pic_width_max_in_luma_samples = pps.pic_width_in_luma_samples = kPicture.width;
    sps.pic_height_max_in_luma_samples = pps.pic_height_in_luma_samples = kPicture.height;
    sps.log2_ctu_size_minus5 = pps.log2_ctu_size_minus5 = log2_ctu_size - 5;
    sps.ibc_enabled_flag = true;
    sps.extensions = {area, method};
    pps.no_pic_partition_flag = pps.rect_slice_flag = false;
    pps.exp_tile_column_widths = pps.exp_tile_row_heights = {384 >> log2_ctu_size};
    picture_.sps = std::make_shared<Sps>(sps);
    picture_.pps = std::make_shared<Pps>(pps);
    picture_.layout = std::make_shared<PictureLayout>(sps, pps);
    picture_.prepare();
    const Rect first = picture_.layout->tile(0);
    for (const Rect& ctus : {Rect{0, 0, first.width, 1}, Rect{0, 1, first.width, first.height - 1},
                             picture_.layout->tile(1), picture_.layout->tile(2), picture_.layout->tile(3)}) {
      picture_.layout->append_ctu_addresses(ctus, picture_.slices.emplace_back().header.ctu_addresses);
    }
    for (int i = 0; i < std::ssize(picture_.slices); ++i) picture_.assign_ctus(i);
    coded_by_.resize(kPicture);
    coded_by_.fill_all(-1);
  }

  void code_picture(Random& random) {
    for (const Slice& slice : picture_.slices) {
      for (const int address : slice.header.ctu_addresses) code_ctu(random, address);
    }
  }

  int moved_vectors() const { return moved_vectors_; }

 private:
  void code_ctu(Random& random, int address) {
    const Ctu& ctu = picture_.ctus[address];
    const int size = 1 << log2_ctu_size_;
    slice_ = ctu.slice_index;
    if (!ctu.neighbours.has_left()) {
      scene_.history.start_row(copy_region(picture_, address % picture_.ctu_columns, address / picture_.ctu_columns));
    }
    split_randomly(random, {ctu.area.x, ctu.area.y, size, size}, kPicture, [&](const Rect& block) {
      for (const int reach : {0, 12, 100, 700, 8191}) {
        if (::testing::Test::HasFailure()) return;
        check(block, {random.between(-reach, reach), random.between(-reach, reach)});
      }
      coded_by_.fill(block, slice_);
      scene_.history.outline.add(block, log2_ctu_size_);
    });
  }

  // The place of a sample's unit in the coding order of its CTU row.
  int unit_number(Point p) const {
    return log2_ctu_size_ < 7 ? p.x >> log2_ctu_size_ : 4 * (p.x >> 7) + (p.x >> 6 & 1) + 2 * (p.y >> 6 & 1);
  }

  bool may_read(const Rect& block, Point p) const {
    if (!Rect{0, 0, kPicture.width, kPicture.height}.contains(p) || coded_by_.at(p) != slice_) return false;
    const int rows_up = (block.y >> log2_ctu_size_) - (p.y >> log2_ctu_size_);
    if (scene_.sps.extensions.block_copy_area == BlockCopyArea::Picture) {
      return (p.x >> log2_ctu_size_) - (block.x >> log2_ctu_size_) <= rows_up;
    }
    const int age = unit_number(block.origin()) - unit_number(p);
    return rows_up == 0 && age >= 1 && age <= (log2_ctu_size_ == 5 ? 15 : 3);
  }

  bool is_legal(const Rect& block, Point offset) const {
    const int right = block.width - 1;
    const int bottom = block.height - 1;
    for (int y = 0; y < bottom + 4; y += 4) {
      for (int x = 0; x < right + 4; x += 4) {
        const Point p{block.x + offset.x + std::min(x, right), block.y + offset.y + std::min(y, bottom)};
        if (!may_read(block, p)) return false;
      }
    }
    return true;
  }

  void check(const Rect& block, Point offset) {
    const CopyArea area(scene_.context(block));
    const bool legal = is_legal(block, offset);
    const std::optional<Mv> corrected = area.corrected(whole(offset));
    ASSERT_EQ(area.allows({block.x + offset.x, block.y + offset.y}), legal);
    ASSERT_EQ(corrected == whole(offset), legal);
    if (!corrected) {
      ASSERT_FALSE(is_legal(block, {-block.width, 0}) || is_legal(block, {0, -block.height}));
      return;
    }
    const Point moved{corrected->x / 16, corrected->y / 16};
    ASSERT_TRUE(is_legal(block, moved));
    ASSERT_EQ(area.corrected(*corrected), corrected);
    moved_vectors_ += static_cast<int>(!legal);
  }

  int log2_ctu_size_;
  Scene scene_;
  CodedPicture picture_;
  Grid<int, 2> coded_by_;  // The slice, once a cell is coded.
  int slice_ = 0;
  int moved_vectors_ = 0;
};

TEST(ExtendedAreas, NoVectorLeavesThemAtPictureSliceOrTileEdges) {
  Random random(4);
  for (const int log2_ctu_size : {5, 6, 7, 7}) {
    for (const Extensions& rule :
         {Extensions{BlockCopyArea::Units, CorrectionMethod::Notch},
          Extensions{BlockCopyArea::Units, CorrectionMethod::Rectangles}, Extensions{BlockCopyArea::Picture}}) {
      if (log2_ctu_size < 7 && rule.correction != CorrectionMethod::Notch) continue;
      AreaModel model(log2_ctu_size, rule.block_copy_area, rule.correction);
      model.code_picture(random);
      EXPECT_GT(model.moved_vectors(), 1000);
    }
  }
}

TEST(ExtendedAreas, ThePictureAreaTakesTheNearestPositionAndOfThoseTheLeftmost) {
  constexpr Size kPicture{120, 96};
  constexpr Rect kBlock{40, 72, 8, 8};
  CodedOutline outline;
  for (const Rect& coded : {Rect{32, 64, 32, 8}, Rect{32, 72, 8, 16}}) outline.add(coded, 5);
  const PictureArea area(outline, kBlock, 5, kPicture);
  Random random(5);
  for (int trial = 0; trial < 40; ++trial) {
    const Point wanted = trial == 0 ? kBlock.origin() : Point{random.between(-9, 140), random.between(-9, 110)};
    const auto distance = [&](Point p) { return std::abs(p.x - wanted.x) + std::abs(p.y - wanted.y); };
    Point nearest;
    for (int x = 0; x < kPicture.width; ++x) {
      for (int y = 0; y < kPicture.height; ++y) {
        if (area.allows({x, y}) && distance({x, y}) < distance(nearest)) nearest = {x, y};
      }
    }
    EXPECT_EQ(corrected_block_vector(area, whole({wanted.x - kBlock.x, wanted.y - kBlock.y})),
              whole({nearest.x - kBlock.x, nearest.y - kBlock.y}));
  }
}

}  // namespace
}  // namespace quintet::testing
