// The QP predictors of WO2011/152518 beside that of H.266, on the publication's example tree.
#include "coding/residual/qp_prediction.h"

#include <gtest/gtest.h>

namespace quintet::testing {
namespace {

using Numbers = std::vector<int>;

// Stands for a unit that sends no delta, and so takes the predicted QP.
constexpr int kNone = 99;

// A CTU of 64 with the QP 29, in a slice of QP 30.
struct QpScene {
  explicit QpScene(QpPredictor rule, int left = 64) {
    sps.log2_ctu_size_minus5 = 1;
    sps.extensions.qp_predictor = rule;
    slice.sps = &sps;
    slice.qp = 30;
    ctu.area = {left, 0, 64, 64};
    ctu.neighbours = {0, left > 0 ? 64 : 0};
    ctu.qp = 29;
    maps.resize({128, 64});
  }

  // Returns the deltas of square units that fill the CTU in Z order, and leaves in `qps` what a decoder derives.
  Numbers send(const Numbers& sides, Numbers& qps, int previous_qp) {
    Numbers deltas;
    for (int i = 0, cell = 0; i < std::ssize(sides); cell += sides[i] * sides[i] / 64, ++i) {
      const auto gather = [](int bits) { return 8 * ((bits & 1) | (bits >> 1 & 2) | (bits >> 2 & 4)); };
      CodingUnit cu;
      cu.area = {ctu.area.x + gather(cell), gather(cell >> 1), sides[i], sides[i]};
      const Neighbourhood neighbours{cu.area.y > 0 ? 128 : 0, cu.area.x > 0 ? 64 : 0};
      const int predicted = predict_group_qp(slice, maps, ctu, cu.area.origin(), neighbours, previous_qp);
      if (qps[i] != kNone) deltas.push_back(group_qp_delta_for(sps, predicted, qps[i]));
      previous_qp = qps[i] = apply_group_qp_delta(sps, predicted, qps[i] != kNone ? deltas.back() : 0);
      cu.qp = static_cast<int8_t>(qps[i]);
      maps.store(cu);
    }
    return deltas;
  }

  Sps sps;
  Slice slice;
  Ctu ctu;
  BlockMaps maps;
};

Numbers example_tree() {
  return {32, 16, 16, 16, 16, 16, 16, 8, 8, 8, 8, 16, 32};
}

TEST(PublishedQpPredictors, GiveTheDeltasOfTheExample) {
  const Numbers wanted{28, 30, 30, 33, 31, 26, 26, 24, 25, 25, 27, 29, 32};
  const auto deltas = [&](QpPredictor rule) {
    Numbers qps = wanted;
    Numbers sent = QpScene(rule).send(example_tree(), qps, 34);
    EXPECT_EQ(qps, wanted);
    return sent;
  };
  EXPECT_EQ(deltas(QpPredictor::A), (Numbers{-1, 1, 1, 4, 2, -3, -3, -5, -4, -4, -2, 0, 3}));
  EXPECT_EQ(deltas(QpPredictor::B), (Numbers{-6, 2, 0, 3, -2, -5, 0, -2, 1, 0, 2, 2, 3}));
  EXPECT_EQ(deltas(QpPredictor::C), (Numbers{-2, 0, 0, 3, 1, -4, -4, -6, -5, -5, -3, -1, 2}));
  EXPECT_EQ(deltas(QpPredictor::D), (Numbers{-2, 2, 0, 3, -2, -5, 0, -2, 1, 0, 2, 2, 3}));
  EXPECT_EQ(deltas(QpPredictor::E), (Numbers{-1, 2, 0, 3, -2, -5, 0, -2, 1, 0, 2, 2, 3}));
}

TEST(PublishedQpPredictors, UnitsWithoutADeltaTakeThePrediction) {
  for (const auto& [rule, qp] : {std::pair{QpPredictor::A, 29},
                                 {QpPredictor::B, 26},
                                 {QpPredictor::C, 30},
                                 {QpPredictor::D, 26},
                                 {QpPredictor::E, 26}}) {
    Numbers qps{28, 30, 30, 33, 31, 26, 26, kNone, kNone, kNone, kNone, 29, 32};
    const Numbers deltas = QpScene(rule).send(example_tree(), qps, 34);
    EXPECT_EQ(Numbers(qps.begin() + 7, qps.begin() + 11), Numbers(4, qp));
    EXPECT_TRUE(rule != QpPredictor::B || deltas == (Numbers{-6, 2, 0, 3, -2, -5, 0, 3, 3}));
  }
}

TEST(PublishedQpPredictors, RuleBStartsEachRowFromTheSlice) {
  Numbers qps{28};
  EXPECT_EQ(QpScene(QpPredictor::B, 0).send({64}, qps, 34), Numbers{-2});
}

TEST(PublishedQpPredictors, SaturateWhereTheStandardWraps) {
  QpScene scene(QpPredictor::A);
  scene.ctu.qp = 27;
  Numbers qps{27, 25, 27, 30};
  EXPECT_EQ(scene.send(Numbers(4, 32), qps, 0), (Numbers{0, -2, 0, 3}));
  EXPECT_EQ(apply_group_qp_delta(scene.sps, 27, -4), 23);
  EXPECT_EQ(apply_group_qp_delta(scene.sps, 27, 40), kMaxQp);
  EXPECT_EQ(apply_group_qp_delta(scene.sps, 2, -5), 0);
  scene.sps.extensions = {};
  EXPECT_EQ(apply_group_qp_delta(scene.sps, 62, 5), 3);
  scene.sps.bitdepth_minus8 = 2;
  EXPECT_EQ(apply_group_qp_delta(scene.sps, 62, 5), -9);
}

TEST(QpPrediction, TheStandardAveragesItsNeighboursWhereRuleDChains) {
  Numbers qps{28, 33, 26, 32};
  EXPECT_EQ(QpScene(QpPredictor::Standard, 0).send(Numbers(4, 32), qps, 30), (Numbers{-2, 5, -5, 2}));
  EXPECT_EQ(QpScene(QpPredictor::D, 0).send(Numbers(4, 32), qps, 30), (Numbers{-2, 5, -7, 6}));
  qps[1] = kNone;
  EXPECT_EQ(QpScene(QpPredictor::Standard, 0).send(Numbers(4, 32), qps, 30), (Numbers{-2, -2, 5}));
  EXPECT_EQ(qps[1], 28);
}

}  // namespace
}  // namespace quintet::testing
