#include "encoder/gop_structure.h"

#include <gtest/gtest.h>

#include <map>

#include "base/arithmetic.h"
#include "support/random.h"

namespace quintet::testing {
namespace {

TEST(GopStructure, APyramidIsCodedDepthFirst) {
  std::vector<std::pair<int64_t, int>> order;
  for (const PicturePlace& place : lay_out_mini_gop(0, 8, PictureKind::Anchor, 8)) {
    order.emplace_back(place.number, place.layer);
  }
  EXPECT_EQ(order, (decltype(order){{8, 0}, {4, 1}, {2, 2}, {1, 3}, {3, 3}, {6, 2}, {5, 3}, {7, 3}}));
}

// Follows a decoder, which forgets every picture that one set of lists leaves out.
void expect_legal_lists(Random& random, int max_length, int references) {
  ReferencePlanner planner(references, max_length > 1);
  std::map<int64_t, PicturePlace> stored;
  int64_t anchor = -1;
  int64_t last_key = 0;
  int64_t coded = 0;
  for (int mini_gop = 0; mini_gop < 60; ++mini_gop) {
    const bool idr = anchor < 0 || random.one_in(12);
    const PictureKind kind = idr ? PictureKind::Idr : (random.one_in(6) ? PictureKind::Cra : PictureKind::Anchor);
    const int length = idr ? 1 : (random.one_in(2) ? max_length : random.between(1, max_length));
    for (const PicturePlace& place : lay_out_mini_gop(anchor, length, kind, max_length)) {
      ASSERT_LE(coded++ - place.number, pyramid_depth(max_length));
      const ReferenceChoice choice = planner.choose(place);
      std::erase_if(stored, [&](const auto& entry) { return !choice.keeps(entry.first); });
      ASSERT_LE(std::ssize(stored), kept_pictures(max_length, references));
      for (int list = 0; list < 2; ++list) {
        if (place.nearest[list] != kNoPicture) {
          ASSERT_EQ(choice.lists[list][0], place.nearest[list]);
        }
        for (int i = 0; i < choice.lists[list].size(); ++i) {
          const int64_t number = choice.lists[list][i];
          ASSERT_TRUE(stored.contains(number));
          ASSERT_TRUE(i >= choice.active[list] || stored[number].layer <= place.layer);
          ASSERT_TRUE(place.leading || number >= last_key);
          ASSERT_LE(std::abs(number - place.number), kMaxReferenceDistance);
        }
      }
      ASSERT_TRUE(place.kind != PictureKind::Idr || stored.empty());
      if (place.is_key()) last_key = place.number;
      if (place.referenced) stored[place.number] = place;
    }
    anchor += length;
  }
}

TEST(GopStructure, ListsAreLegalForAnySequenceOfMiniGops) {
  Random random(1);
  for (int max_length = 1; max_length <= 32; ++max_length) {
    for (int references = 1; references <= kMaxReferencesPerList; ++references) {
      SCOPED_TRACE(::testing::Message() << max_length << ' ' << references);
      expect_legal_lists(random, max_length, references);
    }
  }
}

}  // namespace
}  // namespace quintet::testing
