#include "encoder/filter_search/filter_search.h"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "coding/coded_picture.h"
#include "coding/filter/loop_filters.h"
#include "support/random.h"

namespace quintet::testing {
namespace {

using ApsList = std::vector<std::shared_ptr<const AlfAps>>;
using SampleFunction = std::function<int(int component, int x, int y)>;

constexpr Size kSize{200, 136};
constexpr int kNewId = 3;
constexpr FrameFormat kPlainFormat{kSize, ChromaFormat::Yuv420, 8};

int sample_at(const Frame& frame, int component, int x, int y) {
  return frame.format.bit_depth > 8 ? frame.view<uint16_t>(component).at(x, y)
                                    : frame.view<uint8_t>(component).at(x, y);
}

Frame frame_of(const FrameFormat& format, const SampleFunction& sample) {
  const Frame frame = FramePool().take(format);
  with_sample_type(format.bit_depth, [&]<class Pixel>(Pixel) {
    for (int c = 0; c < format.components(); ++c) {
      const Plane<Pixel> plane = frame.plane<Pixel>(c);
      for (int y = 0; y < plane.height; ++y) {
        for (int x = 0; x < plane.width; ++x) {
          plane.at(x, y) = static_cast<Pixel>(clip3(0, max_sample(format.bit_depth), sample(c, x, y)));
        }
      }
    }
  });
  return frame;
}

Frame changed(const Frame& frame, const SampleFunction& change) {
  return frame_of(frame.format, [&](int c, int x, int y) { return sample_at(frame, c, x, y) + change(c, x, y); });
}

Frame waves(const FrameFormat& format) {
  return frame_of(format, [&](int c, int x, int y) {
    return static_cast<int>((128 + 40 * std::sin(0.21 * x + c) + 30 * std::sin(0.13 * y + 0.05 * x)) *
                            (1 << (format.bit_depth - 8)));
  });
}

Frame noisy(const Frame& frame, uint64_t seed) {
  Random random(seed);
  const int size = 6 << (frame.format.bit_depth - 8);
  return changed(frame, [&](int, int, int) { return random.between(-size, size); });
}

int64_t squared_error(const Frame& a, const Frame& b, int component) {
  const Size size = a.format.plane_size(component);
  int64_t sum = 0;
  for (int i = 0; i < size.area(); ++i) {
    const int64_t error = sample_at(a, component, i % size.width, i / size.width) -
                          sample_at(b, component, i % size.width, i / size.width);
    sum += error * error;
  }
  return sum;
}

void expect_equal(const Frame& a, const Frame& b) {
  for (int c = 0; c < a.format.components(); ++c) EXPECT_EQ(squared_error(a, b, c), 0) << "component " << c;
}

enum class Filters : uint8_t { Sao, Alf, SaoAndAlf, All };

// One slice of 8x8 intra units, whose reconstruction is given.
class TestPicture {
 public:
  TestPicture(const Frame& reconstruction, Filters filters) : unfiltered_(reconstruction) {
    const auto sps = std::make_shared<Sps>();
    sps->chroma_format_idc = static_cast<int>(reconstruction.format.chroma);
    sps->bitdepth_minus8 = reconstruction.format.bit_depth - 8;
    sps->log2_ctu_size_minus5 = 1;
    sps->sao_enabled_flag = filters != Filters::Alf;
    sps->alf_enabled_flag = sps->ccalf_enabled_flag = filters != Filters::Sao;
    const auto pps = std::make_shared<Pps>();
    pps->pic_width_in_luma_samples = sps->pic_width_max_in_luma_samples = kSize.width;
    pps->pic_height_in_luma_samples = sps->pic_height_max_in_luma_samples = kSize.height;
    sps->subpictures[0].ctus = {0, 0, ceil_div(kSize.width, 64), ceil_div(kSize.height, 64)};
    sps->derive_chroma_qp_tables();
    coded.sps = sps;
    coded.pps = pps;
    coded.layout = std::make_shared<PictureLayout>(*sps, *pps);
    coded.picture = std::make_shared<DecodedPicture>();
    coded.prepare();
    Slice& slice = coded.slices.emplace_back();
    slice.sps = sps.get();
    slice.pps = pps.get();
    slice.header.deblocking.filter_disabled_flag = filters != Filters::All;
    coded.layout->append_ctu_addresses(sps->subpictures[0].ctus, slice.header.ctu_addresses);
    coded.assign_ctus(0);
    for (Ctu& ctu : coded.ctus) add_units(ctu);
  }

  std::shared_ptr<const AlfAps> search(FilterSearchTask task, const ApsList& reusable = {},
                                       CpuLevel level = default_cpu_level()) {
    restore();
    if (task.lambda == 0) task.lambda = 20 << (2 * coded.sps->bitdepth_minus8);
    FilterSearch search;
    FilterSearchScratch scratch(level);
    search.start(coded, task);
    for (int row = 0; row < coded.ctu_rows; ++row) search.analyse_row(row, scratch);
    std::shared_ptr<const AlfAps> aps = search.decide(reusable, kNewId);
    for (int row = coded.ctu_rows - 1; row >= 0; --row) search.finish_row(row, scratch);
    return aps;
  }

  // Filters the reconstruction again with the chosen parameters, as a decoder does.
  Frame decode() {
    restore();
    LoopFilters filters;
    FilterScratch scratch(default_cpu_level());
    filters.start(coded);
    for (int row = 0; row < coded.ctu_rows; ++row) filters.filter_row(row, scratch);
    return coded.frame();
  }

  const SliceHeader& header() const { return coded.slices[0].header; }
  double error_share(const Frame& source, int component) const {
    return static_cast<double>(squared_error(source, coded.frame(), component)) /
           static_cast<double>(squared_error(source, unfiltered_, component));
  }

  CodedPicture coded;

 private:
  static void add_units(Ctu& ctu) {
    for (int y = ctu.area.y; y < ctu.area.bottom(); y += 8) {
      for (int x = ctu.area.x; x < ctu.area.right(); x += 8) {
        CodingUnit& cu = ctu.units.emplace_back();
        cu.area = {x, y, 8, 8};
        cu.qp = 37;
      }
    }
  }

  void restore() {
    coded.picture->frame = changed(unfiltered_, [](int, int, int) { return 0; });
  }

  Frame unfiltered_;
};

TEST(FilterSearch, AlfRemovesNoiseAtEveryEffort) {
  const Frame source = waves(kPlainFormat);
  TestPicture picture(noisy(source, 1), Filters::Alf);
  for (const FilterEffort effort :
       {FilterEffort::Lowest, FilterEffort::Low, FilterEffort::Medium, FilterEffort::High}) {
    EXPECT_NE(picture.search({.source = source, .effort = effort}), nullptr);
    for (int c = 0; c < kMaxComponents; ++c) EXPECT_LT(picture.error_share(source, c), 0.35);
  }
}

TEST(FilterSearch, SaoRemovesSpikesAndShiftedBands) {
  const Frame source = waves(kPlainFormat);
  const Frame spoilt = changed(source, [&](int c, int x, int y) {
    if (c == kLuma) return (x + 2 * y) % 5 == 0 ? 12 : 0;
    return sample_at(source, c, x, y) >= 112 && sample_at(source, c, x, y) < 140 ? 4 : 0;
  });
  TestPicture picture(spoilt, Filters::Sao);
  EXPECT_EQ(picture.search({.source = source}), nullptr);
  EXPECT_EQ(picture.coded.ctus[0].sao.components[kLuma].type, SaoType::Edge);
  EXPECT_EQ(picture.coded.ctus[0].sao.components[kCb].type, SaoType::Band);
  EXPECT_NE(picture.coded.ctu(1, 1).sao.merge, SaoMerge::None);
  for (int c = 0; c < kMaxComponents; ++c) EXPECT_LT(picture.error_share(source, c), 0.5);
}

TEST(FilterSearch, CrossComponentFilterRestoresChromaDetailFromLuma) {
  const Frame smooth = waves(kPlainFormat);
  const Frame detailed = noisy(smooth, 2);
  const Frame decoded =
      frame_of(kPlainFormat, [&](int c, int x, int y) { return sample_at(c == kLuma ? detailed : smooth, c, x, y); });
  const Frame source = changed(decoded, [&](int c, int x, int y) {
    return c == kCb ? (sample_at(decoded, kLuma, 2 * x + 1, 2 * y) - sample_at(decoded, kLuma, 2 * x, 2 * y) + 1) >> 1
                    : 0;
  });
  TestPicture picture(decoded, Filters::Alf);
  picture.search({.source = source});
  EXPECT_EQ(picture.header().alf.cc_enabled_flag, (std::array{true, false}));
  EXPECT_LT(picture.error_share(source, kCb), 0.1);
}

TEST(FilterSearch, ChoosesNothingWhereNothingPays) {
  const Frame source = noisy(waves(kPlainFormat), 3);
  for (const auto& [decoded, lambda] : {std::pair(source, 1.0), std::pair(noisy(source, 4), 1e6)}) {
    TestPicture picture(decoded, Filters::SaoAndAlf);
    EXPECT_EQ(picture.search({.source = source, .lambda = lambda}), nullptr);
    EXPECT_FALSE(picture.header().alf.enabled_flag);
    EXPECT_FALSE(picture.header().sao_luma_used_flag || picture.header().sao_chroma_used_flag);
    expect_equal(picture.coded.frame(), decoded);
  }
}

TEST(FilterSearch, ReusesAnApsThatStillFits) {
  const Frame source = waves(kPlainFormat);
  const FilterSearchTask task{.source = source};
  ApsList reusable(kApsIdCount);
  reusable[5] = TestPicture(noisy(source, 5), Filters::Alf).search(task);
  TestPicture next(noisy(source, 6), Filters::Alf);
  EXPECT_EQ(next.search(task, reusable), nullptr);
  ASSERT_EQ(next.header().alf.aps_id_luma.size(), 1);
  EXPECT_EQ(next.header().alf.aps_id_luma[0], 5);
  EXPECT_EQ(next.coded.slices[0].alf_chroma, reusable[5]);
  EXPECT_LT(next.error_share(source, kLuma), 0.35);
}

TEST(FilterSearch, NeverNamesTheApsThatANewOneReplaces) {
  const Frame source = waves(kPlainFormat);
  const FilterSearchTask task{.source = source};
  TestPicture picture(noisy(source, 7), Filters::Alf);
  const auto without_chroma = std::make_shared<AlfAps>(*picture.search(task));
  without_chroma->chroma.clear();
  ApsList reusable(kApsIdCount);
  reusable[kNewId] = without_chroma;
  const auto aps = picture.search(task, reusable);
  ASSERT_NE(aps, nullptr);
  ASSERT_EQ(picture.coded.slices[0].alf_luma.size(), 1);
  EXPECT_EQ(picture.coded.slices[0].alf_luma[0], aps);
  EXPECT_FALSE(aps->luma.empty());
}

TEST(FilterSearch, ADecoderAndEveryCpuLevelGetTheSameSamples) {
  for (const FrameFormat& format :
       {kPlainFormat, FrameFormat{kSize, ChromaFormat::Yuv422, 10}, FrameFormat{kSize, ChromaFormat::Yuv444, 8},
        FrameFormat{kSize, ChromaFormat::Gray, 10}}) {
    const Frame source = waves(format);
    const FilterSearchTask task{.source = source};
    TestPicture picture(noisy(source, 8), Filters::All);
    picture.search(task, {}, CpuLevel::Scalar);
    const Frame expected = picture.coded.frame();
    EXPECT_TRUE(picture.header().alf.enabled_flag && picture.header().sao_luma_used_flag);
    expect_equal(picture.decode(), expected);
    for (const CpuLevel level : supported_cpu_levels()) {
      picture.search(task, {}, level);
      expect_equal(picture.coded.frame(), expected);
    }
  }
}

}  // namespace
}  // namespace quintet::testing
