#include "api/option_table.h"

#include <gtest/gtest.h>

#include "../support/failure.h"

namespace quintet::testing {
namespace {

class Options : public ::testing::Test {
 protected:
  enum class Speed : uint8_t { Slow, Fast };

  Options() {
    table.flag("on", on, "A switch.");
    table.integer("count", count, -2, 9, "A count.");
    table.real("rate", rate, 0, 1e6, "A rate.");
    table.choice("speed", speed, "slow|fast", "A choice.");
  }

  bool on = false;
  int count = 3;
  double rate = 0.5;
  Speed speed = Speed::Slow;
  OptionTable table;
};

TEST_F(Options, ReachTheirFieldsAndReadBack) {
  for (const auto& [name, value] : split_options("on:count=-2:rate=100000.25:speed=fast")) {
    table.set(name, value);
    EXPECT_EQ(table.get(name), value);
  }
  EXPECT_TRUE(on);
  EXPECT_EQ(count, -2);
  EXPECT_EQ(rate, 100000.25);
  EXPECT_EQ(speed, Speed::Fast);
}

TEST_F(Options, ABadValueChangesNothingAndTheMessageSaysWhatIsAllowed) {
  for (const char* value : {"10", "", "3x", "1.5", "99999999999999999999"}) {
    EXPECT_TRUE(fails(Fault::BadArgument, "-2..9", [&] { table.set("count", value); }));
  }
  EXPECT_EQ(count, 3);
  EXPECT_TRUE(fails(Fault::BadArgument, "0..1000000", [&] { table.set("rate", "nan"); }));
  EXPECT_TRUE(fails(Fault::BadArgument, "slow|fast", [&] { table.set("speed", "slo"); }));
  EXPECT_TRUE(fails(Fault::BadArgument, "no option 'sped'", [&] { table.set("sped", "slow"); }));
}

TEST_F(Options, AreListedWithTheirDefaults) {
  const OptionRows rows(table, [](std::string_view name) { return name != "count"; });
  EXPECT_STREQ(rows.row(1)->default_value, "");
  EXPECT_STREQ(rows.row(2)->default_value, "0.5");
  EXPECT_EQ(rows.row(4), nullptr);
}

TEST(OptionList, ABackslashProtectsASeparator) {
  using List = std::vector<std::pair<std::string, std::string>>;
  EXPECT_EQ(split_options(R"(stats=C\:\\a=b::x=:)"), (List{{"stats", R"(C:\a=b)"}, {"x", ""}}));
  EXPECT_TRUE(fails(Fault::BadArgument, "backslash", [] { split_options("a=\\"); }));
}

}  // namespace
}  // namespace quintet::testing
