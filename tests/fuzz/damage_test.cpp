// Seeded damage to the encoder's own streams.
#include <gtest/gtest.h>

#include <algorithm>

#include "base/error.h"
#include "fuzz/dice.h"
#include "fuzz/playback.h"
#include "support/thoroughness.h"

namespace quintet::testing {
namespace {

constexpr int kKeyInterval = 5;
constexpr int kClipLength = 3 * kKeyInterval;

enum class Damage : uint8_t { FlippedBits, CutPacket, CutStream, LostPacket, RepeatedPacket };
constexpr int kDamageKinds = 5;

struct TimedPacket {
  Bytes data;
  int64_t pts;
};

struct Original {
  Original(QuintetStreamFormat stream_format, Content content, QuintetChroma chroma, int depth, const char* options)
      : format(static_cast<StreamFormat>(stream_format)) {
    Clip clip(kClipLength, {48, 40, chroma, depth}, content);
    clip.format = stream_format;
    const Encoding encoding =
        encode(clip, text("preset=faster:ctu-size=32:scenecut=0:hash=md5:keyint=", kKeyInterval, ":", options));
    pictures = encoding.reconstructions();
    for (const EncodedPacket& packet : encoding.packets) {
      if (packet.is_key()) keys.push_back(packets.size());
      packets.push_back({packet.data, packet.facts.pts});
    }
  }

  StreamFormat format;
  std::vector<Picture> pictures;
  std::vector<TimedPacket> packets;
  std::vector<size_t> keys;  // Indices of packets.
};

void apply(Damage damage, std::vector<TimedPacket>& packets, size_t index, Dice& dice) {
  const auto place = packets.begin() + static_cast<ptrdiff_t>(index);
  Bytes& data = place->data;
  switch (damage) {
    case Damage::FlippedBits:
      for (int count = dice.between(1, 4); count > 0; --count) dice.pick(data) ^= 1 << dice.below(8);
      break;
    case Damage::CutPacket: data.resize(dice.below(data.size())); break;
    // As after a gap in a transmission: the rest of the packet is missing, and so is the start of the next.
    case Damage::CutStream:
      data.resize(dice.below(data.size()));
      place[1].data.erase(place[1].data.begin(), place[1].data.begin() + dice.below(place[1].data.size()));
      break;
    case Damage::LostPacket: packets.erase(place); break;
    case Damage::RepeatedPacket: packets.insert(place + dice.between(1, 2), TimedPacket(*place)); break;
  }
}

// From the next intact key picture on, every picture comes once, in order and exact. Before it, a picture that is not
// flagged is exact too.
void expect_recovery(const Original& original, int seed) {
  Dice dice(seed);
  const auto damage = static_cast<Damage>(seed % kDamageKinds);
  const bool hits_two = damage == Damage::CutStream || damage == Damage::RepeatedPacket;
  const size_t index = dice.below(original.keys.back() - (hits_two ? 1 : 0));
  const size_t key = *std::upper_bound(original.keys.begin(), original.keys.end(), index + (hits_two ? 1 : 0));
  std::vector<TimedPacket> packets = original.packets;
  apply(damage, packets, index, dice);

  Playback playback(original.format, text("check-hash=1:threads=", dice.coin() ? 1 : 3));
  for (const TimedPacket& packet : packets) playback.send(packet.data, packet.pts);
  playback.drain();

  std::vector<PlayedPicture> expected;
  for (int64_t pts = original.packets[key].pts; pts < kClipLength; ++pts) {
    expected.push_back({original.pictures[pts], pts});
  }
  ASSERT_GE(playback.pictures.size(), expected.size());
  EXPECT_TRUE(std::equal(expected.rbegin(), expected.rend(), playback.pictures.rbegin()));
  for (const PlayedPicture& played : playback.pictures) {
    const bool is_exact = std::count(original.pictures.begin(), original.pictures.end(), played.picture) > 0;
    EXPECT_TRUE(is_exact || played.is_corrupt) << "picture " << played.pts;
  }
}

TEST(DamagedCopies, AreFlaggedAndExactFromTheNextIntactKeyPicture) {
  const std::vector<Original> originals{
      {QUINTET_FORMAT_H266, Content::Landscape, QUINTET_CHROMA_420, 8, ""},
      {QUINTET_FORMAT_H266, Content::Warp, QUINTET_CHROMA_422, 10, "open-gop=1:aud=0"},
      {QUINTET_FORMAT_H266, Content::Text, QUINTET_CHROMA_444, 8, "ibc=1:bframes=0"},
      {QUINTET_FORMAT_EXTENDED, Content::Text, QUINTET_CHROMA_420, 8, "ibc=1:open-gop=1:qp-predictor=e"},
      {QUINTET_FORMAT_EXTENDED, Content::Warp, QUINTET_CHROMA_420, 10, "planar-motion=1:mode-list=five-neighbours"},
      {QUINTET_FORMAT_EXTENDED, Content::Text, QUINTET_CHROMA_400, 8, "ibc=1:ibc-area=units:aud=0"},
  };
  for (const Original& original : originals) ASSERT_EQ(original.keys.size(), kClipLength / kKeyInterval);
  for (int seed = 0; seed < (is_thorough() ? 20000 : 1000); ++seed) {
    SCOPED_TRACE(seed);
    expect_recovery(originals[seed % originals.size()], seed);
  }
}

}  // namespace
}  // namespace quintet::testing
