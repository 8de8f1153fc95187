#include <gtest/gtest.h>

#include <atomic>
#include <map>
#include <memory>

#include "../support/flat_stream.h"
#include "quintet/decoder.h"

namespace quintet::testing {
namespace {

using Picture = std::unique_ptr<const QuintetPicture, decltype(&quintet_picture_release)>;

class DecoderApi : public ::testing::Test {
 protected:
  ~DecoderApi() override { quintet_decoder_destroy(decoder); }

  void open(const char* options = "threads=1") {
    ASSERT_EQ(quintet_decoder_set_options(decoder, options), QUINTET_OK);
    ASSERT_EQ(quintet_decoder_open(decoder), QUINTET_OK);
  }

  QuintetStatus send(const Bytes& bytes, int64_t pts = 0) {
    const QuintetData data{sizeof(data), bytes.data(), bytes.size(), pts, pts + 1, static_cast<uint64_t>(pts + 2)};
    return quintet_decoder_send(decoder, &data);
  }

  // Returns the first status that is not QUINTET_OK.
  QuintetStatus receive_all() {
    const QuintetPicture* picture = nullptr;
    QuintetStatus status = QUINTET_OK;
    while ((status = quintet_decoder_receive(decoder, &picture)) == QUINTET_OK) {
      pictures.emplace_back(picture, quintet_picture_release);
    }
    return status;
  }

  // The packets get their index, times ten, as their time.
  void decode(const std::vector<Bytes>& packets) {
    for (int64_t i = 0; i < std::ssize(packets); ++i) {
      ASSERT_EQ(send(packets[i], 10 * i), QUINTET_OK);
      ASSERT_EQ(receive_all(), QUINTET_AGAIN) << quintet_decoder_error(decoder);
    }
    ASSERT_EQ(quintet_decoder_send(decoder, nullptr), QUINTET_OK);
    ASSERT_EQ(receive_all(), QUINTET_END);
  }

  template <class T>
  std::vector<T> side_data(int index, QuintetSideDataType type) const {
    for (const QuintetSideData& data : std::span(pictures.at(index)->side_data, pictures.at(index)->side_data_count)) {
      const T* items = static_cast<const T*>(data.data);
      if (data.type == type) return {items, items + data.size / sizeof(T)};
    }
    return {};
  }

  QuintetDecoder* decoder = quintet_decoder_create(QUINTET_FORMAT_H266);
  FlatStream stream{1};
  const std::vector<FlatPicture> reordered{
      {NalType::IdrNoLeading}, {NalType::Trail, 2, {0}}, {.poc = 1, .references = {2}, .is_b = true}};
  std::vector<Picture> pictures;
};

TEST_F(DecoderApi, CallsInTheWrongOrderAreErrors) {
  const Bytes packet = stream.packet(reordered[0]);
  EXPECT_EQ(send(packet), QUINTET_ERROR_ORDER);
  EXPECT_STREQ(quintet_decoder_error(decoder), "the decoder is not open");
  EXPECT_EQ(receive_all(), QUINTET_ERROR_ORDER);
  EXPECT_EQ(quintet_decoder_flush(decoder), QUINTET_ERROR_ORDER);
  open();
  EXPECT_EQ(quintet_decoder_open(decoder), QUINTET_ERROR_ORDER);
  EXPECT_EQ(quintet_decoder_set_option(decoder, "threads", "2"), QUINTET_ERROR_ORDER);
  EXPECT_EQ(quintet_decoder_set_option(decoder, "skip", "nonref"), QUINTET_OK);
  EXPECT_EQ(send(packet), QUINTET_OK);
  EXPECT_EQ(send(packet), QUINTET_AGAIN);
  EXPECT_EQ(quintet_decoder_send(decoder, nullptr), QUINTET_OK);
  EXPECT_EQ(send(packet), QUINTET_ERROR_ORDER);
  EXPECT_EQ(receive_all(), QUINTET_END);
  EXPECT_EQ(receive_all(), QUINTET_END);
  EXPECT_EQ(pictures.size(), 1U);
  EXPECT_EQ(quintet_decoder_flush(decoder), QUINTET_OK);
  EXPECT_EQ(send(packet), QUINTET_OK);
}

TEST_F(DecoderApi, BadArgumentsAreErrors) {
  EXPECT_EQ(quintet_decoder_open(nullptr), QUINTET_ERROR_ARGUMENT);
  EXPECT_EQ(quintet_decoder_set_option(decoder, nullptr, "1"), QUINTET_ERROR_ARGUMENT);
  EXPECT_EQ(quintet_decoder_set_option(decoder, "threads", "-1"), QUINTET_ERROR_ARGUMENT);
  const QuintetAllocator empty{sizeof(empty), nullptr, nullptr, nullptr};
  EXPECT_EQ(quintet_decoder_set_allocator(decoder, &empty), QUINTET_ERROR_ARGUMENT);
  EXPECT_EQ(quintet_decoder_set_option(decoder, "cpu", "abacus"), QUINTET_ERROR_ARGUMENT);
  open("cpu=scalar");
  QuintetData data{};
  EXPECT_EQ(quintet_decoder_send(decoder, &data), QUINTET_ERROR_ARGUMENT);
  data.struct_size = sizeof(data);
  data.size = 1;
  EXPECT_EQ(quintet_decoder_send(decoder, &data), QUINTET_ERROR_ARGUMENT);
  EXPECT_EQ(quintet_decoder_receive(decoder, nullptr), QUINTET_ERROR_ARGUMENT);
  EXPECT_EQ(send({1, 2, 3, 4, 5}), QUINTET_ERROR_STREAM);
}

TEST_F(DecoderApi, EveryListedOptionHasItsDefault) {
  size_t count = 0;
  for (; const QuintetOption* option = quintet_decoder_option(count); ++count) {
    const char* value = nullptr;
    ASSERT_EQ(quintet_decoder_get_option(decoder, option->name, &value), QUINTET_OK);
    EXPECT_STREQ(value, option->default_value);
    EXPECT_EQ(quintet_decoder_set_option(decoder, option->name, option->default_value), QUINTET_OK);
  }
  EXPECT_GE(count, 9U);
}

TEST_F(DecoderApi, PicturesCarryTheirTimesAndDescriptionAndOutliveTheDecoder) {
  stream.sps.conformance_window = {1, 2, 3, 4};
  stream.sps.vui = {.sample_aspect_ratio = {4, 3}, .matrix_coeffs = 9};
  stream.sps.timing.emplace().num_units_in_tick = 2002;
  stream.sps.timing->time_scale = 60000;
  open("threads=2");
  decode(stream.packets(reordered));
  quintet_decoder_destroy(std::exchange(decoder, nullptr));

  ASSERT_EQ(pictures.size(), 3U);
  EXPECT_EQ(pictures[0]->flags, uint32_t{QUINTET_PICTURE_KEY});
  EXPECT_EQ(pictures[2]->type, QUINTET_PICTURE_P);
  const QuintetPicture& b = *pictures[1];
  EXPECT_EQ(std::tuple(b.pts, b.duration, b.opaque, b.flags, b.type), std::tuple(20, 21, 22U, 0U, QUINTET_PICTURE_B));
  EXPECT_EQ(std::tuple(b.format.width, b.format.height, b.format.chroma), std::tuple(29, 25, QUINTET_CHROMA_400));
  EXPECT_EQ(std::tuple(b.colour.primaries, b.colour.matrix, b.colour.full_range), std::tuple(2, 9, 0));
  EXPECT_EQ(std::tuple(b.sample_aspect.numerator, b.frame_rate.numerator, b.frame_rate.denominator),
            std::tuple(4, 30000, 1001));
  EXPECT_EQ(*static_cast<const uint8_t*>(b.planes[0]), 100);
}

TEST_F(DecoderApi, LightLevelsHoldForASequenceAndCaptionsForAPicture) {
  std::vector<Bytes> packets = stream.packets(reordered);
  packets.push_back(Bytes(packets[0]));
  packets[0] = joined({sei_unit(ContentLight{1000, 400}), packets[0]});
  packets[2] = joined({sei_unit(Captions{{0xFC, 1, 2}}), sei_unit(UnregisteredData{Bytes(17, 5)}), packets[2]});
  open();
  decode(packets);
  EXPECT_EQ(side_data<QuintetContentLight>(2, QUINTET_SIDE_CONTENT_LIGHT).at(0).max_content, 1000);
  EXPECT_EQ(side_data<uint8_t>(1, QUINTET_SIDE_A53_CAPTIONS), (Bytes{0xFC, 1, 2}));
  EXPECT_EQ(side_data<uint8_t>(1, QUINTET_SIDE_USER_DATA), Bytes(17, 5));
  EXPECT_EQ(pictures.at(2)->side_data_count, 1U);
  EXPECT_EQ(pictures.at(3)->side_data_count, 0U);
}

TEST_F(DecoderApi, ExportsMotionQpsAndToolCounts) {
  stream.sps.conformance_window = {2, 0, 0, 0};
  open("export-motion:export-qp:tool-stats");
  decode(stream.packets(reordered));
  EXPECT_TRUE(side_data<QuintetBlockMotion>(0, QUINTET_SIDE_MOTION).empty());
  EXPECT_EQ(side_data<QuintetBlockMotion>(1, QUINTET_SIDE_MOTION).size(), 2U);
  const QuintetBlockMotion motion = side_data<QuintetBlockMotion>(2, QUINTET_SIDE_MOTION).at(0);
  EXPECT_EQ(std::tuple(motion.area.x, motion.area.width, motion.vector_x, motion.distance), std::tuple(0, 30, 0, -2));
  EXPECT_EQ(side_data<QuintetBlockQp>(0, QUINTET_SIDE_QP).at(0).qp, 26 + stream.pps.init_qp_minus26);

  std::map<std::string, uint64_t> counts;
  const char* name = nullptr;
  uint64_t count = 0;
  for (size_t i = 0; quintet_decoder_tool_count(decoder, i, &name, &count) == QUINTET_OK; ++i) counts[name] = count;
  EXPECT_EQ(std::tuple(counts.at("intra"), counts.at("skip"), counts.at("affine")), std::tuple(1U, 2U, 0U));
}

TEST_F(DecoderApi, AConfigurationRecordSwitchesToLengthPrefixes) {
  const Bytes annex_b = stream.packet(reordered[0]);
  const std::vector<ByteSpan> units = split_annex_b(annex_b);
  const auto prefixed = [&](int i) {
    return joined({{0, static_cast<uint8_t>(units[i].size())}, {units[i].begin(), units[i].end()}});
  };
  const Bytes record = joined({{0xFA, 2}, {0x8F, 0, 1}, prefixed(0), {0x90, 0, 1}, prefixed(1)});
  open();
  ASSERT_EQ(quintet_decoder_configure(decoder, record.data(), record.size()), QUINTET_OK);
  decode({prefixed(2)});
  EXPECT_EQ(pictures.size(), 1U);
}

// Hands out a few fixed buffers, each once.
struct Host {
  static constexpr size_t kStride = QUINTET_ALIGNMENT;

  alignas(QUINTET_ALIGNMENT) std::array<std::array<uint8_t, kStride * 33>, 3> buffers{};
  size_t allocated = 0;
  size_t misalignment = 0;
  std::atomic<size_t> released = 0;

  static QuintetStatus allocate(void* context, QuintetBuffer* buffer) {
    Host& host = *static_cast<Host*>(context);
    if (host.allocated == host.buffers.size()) return QUINTET_ERROR_MEMORY;
    buffer->handle = buffer->planes[0] = host.buffers[host.allocated++].data() + host.misalignment;
    buffer->strides[0] = kStride;
    return QUINTET_OK;
  }
  static void release(void* context, void* /*handle*/) { ++static_cast<Host*>(context)->released; }

  void serve(QuintetDecoder* decoder) {
    const QuintetAllocator allocator{sizeof(allocator), this, allocate, release};
    ASSERT_EQ(quintet_decoder_set_allocator(decoder, &allocator), QUINTET_OK);
  }
};

TEST_F(DecoderApi, DecodesIntoTheHostsMemoryAndGivesAllOfItBack) {
  Host host;
  host.serve(decoder);
  open("threads=2");
  decode(stream.packets(reordered));
  EXPECT_EQ(pictures.at(1)->planes[0], host.buffers[2].data());
  EXPECT_EQ(pictures.at(1)->buffer, host.buffers[2].data());
  EXPECT_EQ(host.buffers[2][0], 100);
  EXPECT_EQ(quintet_decoder_flush(decoder), QUINTET_OK);
  EXPECT_EQ(host.released, 0U);
  pictures.clear();
  EXPECT_EQ(host.released, 3U);
  EXPECT_EQ(send(stream.packet(reordered[0])), QUINTET_ERROR_MEMORY);
}

TEST_F(DecoderApi, RefusesMisalignedHostMemory) {
  Host host;
  host.misalignment = 1;
  host.serve(decoder);
  open();
  EXPECT_EQ(send(stream.packet(reordered[0])), QUINTET_ERROR_ARGUMENT);
  EXPECT_EQ(host.released, 1U);
}

}  // namespace
}  // namespace quintet::testing
