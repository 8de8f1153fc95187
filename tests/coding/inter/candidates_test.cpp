// Vector arithmetic, the merge and predictor lists, and the motion that units leave behind.
#include <gtest/gtest.h>

#include "coding/inter/amvp.h"
#include "coding/inter/gpm.h"
#include "coding/inter/merge.h"
#include "coding/inter/motion_derivation.h"
#include "coding/inter/refined_predictor.h"
#include "coding/inter/spatial_neighbours.h"
#include "coding/inter/temporal_motion.h"
#include "scene.h"

namespace quintet::testing {
namespace {

constexpr Rect kArea{32, 32, 16, 16};
constexpr NeighbourPositions kAt(kArea);

std::vector<Motion> all(const MergeList& list) {
  return {list.begin(), list.end()};
}

TEST(VectorArithmetic, RoundsWrapsAndScales) {
  EXPECT_EQ(round_towards_zero(Mv{1, -1}, 1), Mv{});
  EXPECT_EQ(round_to_precision({9, -24}, 4), (Mv{16, -16}));
  EXPECT_EQ(add_difference({kMaxMvComponent, 0}, {1, -1}, 2), (Mv{kMinMvComponent + 3, -4}));
  EXPECT_EQ(scaled({100, 0}, 3, 1).x, 33);
  EXPECT_EQ(scaled({-50, 0}, 4, -3).x, 37);
  EXPECT_EQ(scaled({1000, 0}, 72, 72).x, 1000);
  EXPECT_EQ(scaled({100000, -100000}, 1, 8), (Mv{kMaxMvComponent, kMinMvComponent}));
}

TEST(VectorArithmetic, CompressesToSixBits) {
  const std::array<std::array<int, 2>, 7> cases{
      {{63, 63}, {65, 66}, {-65, -64}, {-67, -66}, {1000, 1008}, {-1000, -992}, {131071, 131072}}};
  for (const auto& [value, expected] : cases) EXPECT_EQ(compressed(value), expected);
}

TEST(Merge, SpatialThenAverageThenZero) {
  Scene scene;
  const Motion above = uni(0, 1, {3, -3});
  const Motion left = bi(0, {4, 0}, 1, {8, 8});
  scene.place(kAt.b1, above);
  scene.place(kAt.a1, left);
  scene.place(kAt.b0, above);  // Repeats B1.
  scene.place(kAt.a0, above);  // Is compared only with A1.
  const std::vector expected{above, left, above, bi(1, {3, -1}, 1, {8, 8}), bi(0, {}, 0, {}), bi(1, {}, 1, {})};
  EXPECT_EQ(all(merge_candidates(scene.context(kArea))), expected);
  for (int count = 1; count <= kMaxMergeCandidates; ++count) {
    EXPECT_EQ(all(merge_candidates(scene.context(kArea), count)),
              std::vector(expected.begin(), expected.begin() + count));
  }
}

TEST(Merge, HistoryIsPrunedOnlyAtItsNewestEndAndLeavesOnePlace) {
  Scene scene;
  const auto motion = [](int x) { return uni(0, 0, {x, 0}); };
  for (const int x : {1, 2, 3, 4, 5, 6, 4}) {
    scene.history.update(scene.slice, Scene::unit(kArea, Scene::translation(motion(x))));
  }
  scene.place(kAt.b1, motion(4));
  scene.place(kAt.a1, motion(5));
  EXPECT_EQ(all(merge_candidates(scene.context(kArea))),
            (std::vector{motion(4), motion(5), motion(6), motion(5), motion(3), motion(4)}));
}

TEST(Merge, OwnEstimationRegionGivesNoCandidateButAPredictor) {
  Scene scene;
  scene.sps.log2_parallel_merge_level_minus2 = 4;
  scene.place(kAt.a1, uni(0, 0, {4, 4}));
  EXPECT_EQ(merge_candidates(scene.context(kArea))[0], bi(0, {}, 0, {}));
  EXPECT_EQ(amvp_candidates(scene.context(kArea), 0, 0, 2)[0], (Mv{4, 4}));
}

TEST(Merge, TemporalCandidateComesFromTheCornerUnlessThatIsInTheNextCtuRow) {
  Scene scene;
  auto& cells = scene.collocate(collocated_cell({32, 0}, 8));
  cells.at(48, 48) = cells.at(48, 128) = collocated_cell({0, 64}, 2);
  EXPECT_EQ(merge_candidates(scene.context(kArea))[0], bi(0, {0, 128}, 0, {0, -128}));
  EXPECT_EQ(merge_candidates(scene.context({32, 112, 16, 16}))[0], bi(0, {16, 0}, 0, {-16, 0}));
  EXPECT_EQ(merge_candidates(scene.context({32, 32, 8, 4}))[0], bi(0, {}, 0, {}));
}

TEST(Merge, MmvdGivesTheOffsetToTheFartherReference) {
  const Scene scene;
  EXPECT_EQ(mmvd_motion(scene.slice, bi(1, {}, 0, {1, 1}), 2, 0), bi(1, {16, 0}, 0, {-7, 1}));
  EXPECT_EQ(mmvd_motion(scene.slice, bi(0, {}, 1, {}), 0, 3), bi(0, {0, -4}, 1, {0, -4}));
}

TEST(Merge, SmallUnitsAreNeverBiPredicted) {
  const Scene scene;
  CodingUnit cu = Scene::unit({32, 32, 4, 8}, {}, InterKind::Merge);
  derive_motion(scene.context(cu.area), cu);
  EXPECT_EQ(cu.inter.motion, uni(0, 0, {}));
}

TEST(Amvp, MatchesPicturesThroughEitherListAndPrunesAfterRounding) {
  Scene scene;
  scene.place(kAt.a0, uni(0, 1, {99, 99}));
  scene.place(kAt.a1, uni(1, 1, {15, 0}));
  scene.place(kAt.b1, uni(0, 0, {18, 0}));
  for (const int x : {64, 128}) {
    scene.history.update(scene.slice, Scene::unit(kArea, Scene::translation(uni(0, 0, {x, 0}))));
  }
  EXPECT_EQ(amvp_candidates(scene.context(kArea), 0, 0, 0), (std::array{Mv{15, 0}, Mv{18, 0}}));
  EXPECT_EQ(amvp_candidates(scene.context(kArea), 0, 0, 4), (std::array{Mv{16, 0}, Mv{64, 0}}));
}

TEST(Amvp, AffineFallsBackToSingleCornersAndAddsTheFirstDifferenceToAll) {
  Scene scene;
  scene.place(kAt.b2, uni(0, 0, {4, 0}));
  scene.place(kAt.b1, uni(0, 0, {8, 0}));
  const auto six = affine_amvp_candidates(scene.context(kArea), 0, 0, MotionModel::Affine6, 2);
  EXPECT_EQ(six[0], (ControlPoints{Mv{8, 0}, Mv{8, 0}, Mv{8, 0}}));
  EXPECT_EQ(six[1], (ControlPoints{Mv{4, 0}, Mv{4, 0}, Mv{4, 0}}));

  CodingUnit cu = Scene::unit(kArea, Scene::translation(uni(0, 0, {})));
  cu.inter.model = MotionModel::Affine4;
  cu.syntax.mvd[0] = {Mv{1, 1}, Mv{0, 2}};
  derive_motion(scene.context(kArea), cu);
  EXPECT_EQ(cu.inter.control_points[0], (ControlPoints{Mv{8, 4}, Mv{12, 12}}));
}

TEST(Gpm, WeightsHaveTheirKnownSums) {
  const std::array<std::array<int, 3>, 14> sums{{{8, 8, 555141},
                                                 {8, 16, 1098358},
                                                 {8, 32, 2181995},
                                                 {16, 8, 898744},
                                                 {16, 16, 2189663},
                                                 {16, 32, 4352100},
                                                 {16, 64, 8681781},
                                                 {32, 8, 1771087},
                                                 {32, 16, 3549265},
                                                 {32, 32, 8696693},
                                                 {32, 64, 17331003},
                                                 {64, 16, 7043399},
                                                 {64, 32, 14111265},
                                                 {64, 64, 34666949}}};
  for (const auto& [width, height, expected] : sums) {
    int sum = 0;
    for (int partition = 0; partition < kGpmPartitions; ++partition) {
      const WeightRamp ramp = gpm_ramp(partition, {width, height});
      for (int i = 0; i < width * height; ++i) sum += (partition + 1) * ramp.weight(i % width, i / width);
    }
    EXPECT_EQ(sum, expected) << width << 'x' << height;
  }
}

TEST(Gpm, TheSeamStoresBothPartsIfTheirListsDiffer) {
  InterMotion parts = Scene::translation(uni(1, 0, {1, 0}));
  parts.second = uni(0, 1, {2, 0});
  const GpmCellMotion diagonal(parts, 10, {8, 8});
  EXPECT_EQ(diagonal.at(1, 0), parts.motion);
  EXPECT_EQ(diagonal.at(0, 1), parts.second);
  EXPECT_EQ(diagonal.at(0, 0), bi(1, {2, 0}, 0, {1, 0}));
}

TEST(Dmvr, TheCentreWinsTiesAndTheRimHasNoFraction) {
  DmvrCosts costs;
  costs.fill(100);
  EXPECT_EQ(best_dmvr_offset(costs).offset, Mv{});
  costs[13] = costs[18] = 60;
  EXPECT_EQ(best_dmvr_offset(costs).offset, (Mv{16, 8}));
  costs[14] = 10;
  EXPECT_EQ(best_dmvr_offset(costs).offset, (Mv{32, 0}));
  EXPECT_EQ(best_dmvr_offset(costs).cost, 10);
}

TEST(TemporalMotion, KeepsRefinedVectorsAtTheCellsOwnCorners) {
  Scene scene;
  scene.header.dmvr_disabled_flag = false;
  Grid<TemporalMotion, 3> cells;
  cells.resize(Scene::kSize);
  Refinement refinement;
  refinement.set({16, 0}, {5, -5});
  const CodingUnit cu = Scene::unit({4, 0, 32, 8}, Scene::translation(bi(0, {1000, 0}, 0, {})), InterKind::Merge);
  store_temporal_motion(cells, scene.slice, cu, scene.field, refinement);
  EXPECT_FALSE(cells.at(0, 0).used[0]);
  EXPECT_EQ(cells.at(16, 0).mv, (std::array{Mv{1008, 0}, Mv{}}));
  EXPECT_EQ(cells.at(32, 0).mv, (std::array{Mv{1008, -5}, Mv{-5, 5}}));
  EXPECT_EQ(cells.at(32, 0).poc_distance, (std::array<int16_t, 2>{4, -4}));
}

}  // namespace
}  // namespace quintet::testing
