// Properties of the prediction of random units, with vectors that also leave the picture.
#include "coding/inter/inter_predictor.h"

#include <gtest/gtest.h>

#include "coding/inter/reference_rows.h"
#include "coding/inter/subblock_merge.h"
#include "scene.h"
#include "support/random.h"

namespace quintet::testing {
namespace {

using Pixel = uint16_t;
using Samples = std::vector<Pixel>;
constexpr int kMargin = 80;

enum class Edges : uint8_t { Plain, Wrapped, Resampled };

// The references have the same samples whatever their margin.
struct PredictedScene : Scene {
  PredictedScene(ChromaFormat chroma, Edges edges, int margin) {
    sps.chroma_format_idc = static_cast<int>(chroma);
    sps.bitdepth_minus8 = 2;
    sps.sbtmvp_enabled_flag = true;
    pps.ref_wraparound_enabled_flag = edges == Edges::Wrapped;
    header.dmvr_disabled_flag = header.bdof_disabled_flag = header.prof_disabled_flag = false;
    Random random(1);
    for (const auto& picture : pictures) {
      const Size size = edges == Edges::Resampled && picture->poc == 0 ? Size{512, 192} : kSize;
      picture->scaling_window = {0, 0, size.width, size.height};
      picture->frame = pool.take({size, chroma, 10}, margin);
      for (int c = 0; c < kMaxComponents; ++c) {
        const Plane<Pixel> plane = picture->frame.plane<Pixel>(c);
        for (int i = 0; i < plane.width * plane.height; ++i) {
          plane.at(i % plane.width, i / plane.width) = random.next() & 1023;
        }
      }
      if (margin > 0) extend_borders(picture->frame, 0, size.height);
    }
    auto& cells = collocate({});
    for (int i = 0; i < cells.columns() * cells.rows(); ++i) {
      cells.view().data[i] = collocated_cell({random.between(0, 1) * 21, random.one_in(8) ? 300 : 0}, 4);
    }
  }

  FramePool pool;
};

CodingUnit random_unit(Random& random, const Scene& scene) {
  const Size size{8 << random.between(0, 4), 8 << random.between(0, 4)};
  const Rect area{random.between(0, 255) & -size.width, random.between(0, 255) & -size.height, size.width, size.height};
  const int reach = std::array{40, 1500, kMaxMvComponent}[random.between(0, 2)];
  const auto vector = [&](int limit) { return Mv{random.between(-limit, limit), random.between(-limit, limit)}; };
  const auto one_list = [&] { return uni(random.between(0, 1), random.between(0, 1), vector(reach)); };
  const Motion both =
      random.one_in(2) ? bi(0, vector(reach), 0, vector(reach)) : bi(1, vector(reach), 0, vector(reach));
  CodingUnit cu = Scene::unit(area, Scene::translation(random.one_in(3) ? one_list() : both),
                              random.one_in(3) ? InterKind::Amvp : InterKind::Merge);
  switch (random.between(0, 5)) {
    case 0:
      cu.syntax.kind = InterKind::SubblockMerge;
      cu.inter = subblock_merge_candidates(scene.context(area))[0];
      break;
    case 1:
      cu.syntax.kind = InterKind::Gpm;
      cu.syntax.gpm_partition = static_cast<uint8_t>(random.between(0, 63));
      cu.inter.motion = one_list();
      cu.inter.second = one_list();
      break;
    case 2:
    case 3:
      cu.syntax.kind = InterKind::Amvp;
      cu.inter.model = MotionModel::Affine6;
      for (ControlPoints& points : cu.inter.control_points) {
        const Mv corner = vector(reach);
        const int spread = random.between(0, 30);
        points = {corner, saturated(corner + vector(spread * size.width)),
                  saturated(corner + vector(spread * size.height))};
      }
      break;
    default: break;
  }
  return cu;
}

Samples predicted(InterPredictor<Pixel>& predictor, const Scene& scene, const CodingUnit& cu, bool luma_first = false) {
  Samples samples(static_cast<size_t>(cu.area.area()) * kMaxComponents);
  const auto view = [&](int c) { return View<Pixel>{samples.data(), cu.area.width}.offset(0, c * cu.area.height); };
  Refinement refinement;
  if (luma_first) {
    predictor.predict_luma(scene.slice, cu, view(kLuma), refinement);
    predictor.predict_chroma(scene.slice, cu, view(kCb), view(kCr), refinement);
  } else {
    predictor.predict(scene.slice, cu, {view(kLuma), view(kCb), view(kCr)}, refinement);
  }
  return samples;
}

TEST(InterPredictor, DependsNeitherOnMarginsNorOnKernelsNorOnSeparateCalls) {
  InterPredictor<Pixel> plain(CpuLevel::Scalar);
  InterPredictor<Pixel> fast(default_cpu_level());
  Random random(2);
  for (const ChromaFormat chroma : {ChromaFormat::Yuv420, ChromaFormat::Yuv422, ChromaFormat::Yuv444}) {
    for (const Edges edges : {Edges::Plain, Edges::Wrapped, Edges::Resampled}) {
      const PredictedScene bare(chroma, edges, 0);
      const PredictedScene padded(chroma, edges, kMargin);
      for (int i = 0; i < 150; ++i) {
        const CodingUnit cu = random_unit(random, bare);
        ASSERT_TRUE(predicted(fast, bare, cu) == predicted(plain, padded, cu, true))
            << "format " << static_cast<int>(chroma) << ", edges " << static_cast<int>(edges) << ", unit " << i;
      }
    }
  }
}

// Inverts the rows of each reference that the unit has not asked for.
void invert_unneeded_rows(const Scene& scene, const ReferenceRows& rows) {
  const std::array needed{std::max(rows[0][0], rows[1][1]), rows[0][1], rows[1][0]};
  for (size_t i = 0; i < needed.size(); ++i) {
    for (const int c : {kLuma, kCb}) {
      const Plane<Pixel> plane = scene.pictures[i]->frame.plane<Pixel>(c);
      const int first = c == kLuma ? needed[i] : needed[i] / 2;
      for (int y = first; y < std::min(plane.height, first + 4); ++y) {
        for (int x = 0; x < plane.width; ++x) plane.at(x, y) ^= 1023;
      }
    }
  }
}

TEST(InterPredictor, ReadsOnlyTheRowsThatItAsksFor) {
  InterPredictor<Pixel> predictor(default_cpu_level());
  Random random(3);
  for (const Edges edges : {Edges::Plain, Edges::Resampled}) {
    const PredictedScene scene(ChromaFormat::Yuv420, edges, 0);
    for (int i = 0; i < 1000; ++i) {
      const CodingUnit cu = random_unit(random, scene);
      const Samples before = predicted(predictor, scene, cu);
      ReferenceRows rows{};
      add_reference_rows(rows, scene.slice, cu);
      invert_unneeded_rows(scene, rows);
      ASSERT_TRUE(predicted(predictor, scene, cu) == before) << i;
    }
  }
}

TEST(InterPredictor, WholeVectorsCopyWithTheBorderRepeatedOrWrapped) {
  InterPredictor<Pixel> predictor(default_cpu_level());
  const CodingUnit cu = Scene::unit({0, 0, 8, 8}, Scene::translation(uni(0, 0, {-3 * 16, -16})));
  for (const Edges edges : {Edges::Plain, Edges::Wrapped}) {
    const PredictedScene scene(ChromaFormat::Yuv420, edges, 0);
    const View<Pixel> reference = scene.pictures[0]->frame.view<Pixel>(kLuma);
    const Samples samples = predicted(predictor, scene, cu);
    EXPECT_EQ(samples[0], reference.at(edges == Edges::Wrapped ? 253 : 0, 0));
    EXPECT_EQ(samples[63], reference.at(4, 6));
  }
}

}  // namespace
}  // namespace quintet::testing
