#include <gtest/gtest.h>

#include "encoder/search/cost.h"
#include "encoder/search/split_plan.h"
#include "support/random.h"

namespace quintet::testing {
namespace {

TEST(Ranking, KeepsTheCheapestInOrder) {
  Ranking<char, 4> ranking(3);
  for (const auto& [item, cost] : {std::pair{'a', 5.0F}, {'b', 1.0F}, {'c', 9.0F}, {'d', 2.0F}, {'e', kImpossible}}) {
    ranking.offer(item, cost);
  }
  ASSERT_EQ(ranking.size(), 3);
  EXPECT_EQ(std::string({ranking[0], ranking[1], ranking[2]}), "bda");
  ranking.keep_within(2);
  EXPECT_EQ(ranking.size(), 2);
}

TEST(Ranking, MarginKeepsABestCostBelowZero) {
  Ranking<int, 2> ranking;
  ranking.offer(1, -0.5F);
  ranking.keep_within(1.1F);
  EXPECT_EQ(ranking.size(), 1);
}

SplitSet set_of(std::initializer_list<Split> splits) {
  SplitSet set;
  for (const Split split : splits) set.add(split);
  return set;
}

NodeFeatures random_features(Random& random) {
  NodeFeatures features{};
  for (float& feature : features) feature = static_cast<float>(random.between(-40, 40)) / 10;
  return features;
}

TEST(SplitPlan, DearNodeTriesASplitWhateverTheModelSays) {
  const GainModel model(default_cpu_level());
  Random random(5);
  for (int round = 0; round < 200; ++round) {
    SplitPlan plan(set_of({Split::Quad}), random_features(random), 10000, round % 2 == 0, 20);
    EXPECT_TRUE(plan.next(model).has_value());
  }
}

TEST(SplitPlan, OffersEachAllowedSplitOnce) {
  const GainModel model(default_cpu_level());
  Random random(6);
  SplitPlan plan(set_of({Split::Quad, Split::TernaryVertical}), random_features(random), 100, false, -kImpossible);
  std::vector<Split> offered;
  while (const auto step = plan.next(model)) {
    offered.push_back(step->split);
    plan.report(step->split, 90);
  }
  std::sort(offered.begin(), offered.end());
  EXPECT_EQ(offered, (std::vector{Split::Quad, Split::TernaryVertical}));
}

}  // namespace
}  // namespace quintet::testing
