#include "encoder/writer/ctu_writer.h"

#include <gtest/gtest.h>

#include <tuple>

#include "decoder/parsing/slice_parser.h"
#include "encoder/writer/random_picture.h"
#include "encoder/writer/syntax_writer.h"
#include "entropy/presence.h"

namespace quintet::testing {
namespace {

const LevelKernels kKernels = LevelKernels::for_level(default_cpu_level());

auto outline(const CodingUnit& cu) {
  return std::tie(cu.area, cu.tree, cu.mode_type, cu.mode, cu.skip, cu.has_residual, cu.lfnst_idx, cu.mts_idx, cu.qp,
                  cu.tu_count, cu.sbt.used, cu.sbt.quarter, cu.sbt.horizontal, cu.sbt.second_part);
}
auto fields(const IntraModes& m) {
  return std::tie(m.luma_mode, m.chroma_mode, m.chroma_choice, m.reference_line, m.isp, m.mip, m.mip_transposed,
                  m.mip_mode, m.luma_bdpcm, m.chroma_bdpcm);
}
auto fields(const InterSyntax& s) {
  return std::tie(s.kind, s.merge_index, s.second_merge_index, s.gpm_partition, s.mmvd_distance, s.mmvd_direction,
                  s.amvr_shift, s.symmetric, s.mvp_index, s.mvd);
}
auto fields(const AlfChoice& a) {
  return std::tie(a.enabled, a.luma_filter_set, a.chroma_alternative, a.cross_component);
}

std::vector<int16_t> whole_block(const Ctu& ctu, LevelBox box) {
  std::vector<int16_t> levels(size_t{kMaxCodedSide} * kMaxCodedSide);
  for (int y = 0; y < box.height; ++y) {
    std::copy_n(&ctu.levels[box.offset + y * box.width], box.width, &levels[size_t{kMaxCodedSide} * y]);
  }
  return levels;
}

void expect_same_unit(const Ctu& a, const Ctu& b, size_t index) {
  const CodingUnit& cu = a.units[index];
  const CodingUnit& other = b.units[index];
  ASSERT_TRUE(outline(cu) == outline(other));
  ASSERT_TRUE(fields(cu.intra) == fields(other.intra));
  ASSERT_TRUE(fields(cu.syntax) == fields(other.syntax));
  ASSERT_TRUE(cu.inter.motion == other.inter.motion && cu.inter.model == other.inter.model);
  for (int i = 0; i < cu.tu_count; ++i) {
    const TransformUnit& tu = a.transform_units_of(cu)[i];
    const TransformUnit& twin = b.transform_units_of(other)[i];
    ASSERT_TRUE(tu.coded == twin.coded && tu.joint_chroma == twin.joint_chroma);
    for (int c = 0; c < kMaxComponents; ++c) {
      if (!sends_levels(tu, c)) continue;
      ASSERT_EQ(tu.transform_skip[c], twin.transform_skip[c]);
      ASSERT_TRUE(whole_block(a, tu.levels[c]) == whole_block(b, twin.levels[c]));
    }
  }
}

void expect_same_ctu(const Ctu& a, const Ctu& b) {
  ASSERT_TRUE(a.sao.merge == b.sao.merge && a.sao.components == b.sao.components);
  ASSERT_TRUE(fields(a.alf) == fields(b.alf));
  ASSERT_EQ(a.units.size(), b.units.size());
  for (size_t i = 0; i < a.units.size(); ++i) ASSERT_NO_FATAL_FAILURE(expect_same_unit(a, b, i)) << "unit " << i;
}

std::vector<uint8_t> slice_data(const CodedPicture& picture, const LevelKernels& kernels = kKernels) {
  std::vector<uint8_t> data;
  write_slice_data(picture, kernels, data);
  return data;
}

TEST(CtuWriter, ParserReadsBackRandomPictures) {
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    const auto written = random_picture(seed);
    const std::vector<uint8_t> data = slice_data(*written);
    const auto read = empty_random_picture(seed);
    SliceParser parser(*read, read->slices[0], data);
    for (size_t i = 0; i < read->ctus.size(); ++i) {
      parser.parse_ctu(static_cast<int>(i));
      ASSERT_NO_FATAL_FAILURE(expect_same_ctu(written->ctus[i], read->ctus[i]));
    }
  }
}

TEST(CtuWriter, WritesTheSameAtEveryCpuLevel) {
  for (int seed = 0; seed < 30; ++seed) {
    const auto picture = random_picture(seed);
    for (const CpuLevel level : supported_cpu_levels()) {
      ASSERT_TRUE(slice_data(*picture, LevelKernels::for_level(level)) == slice_data(*picture)) << seed;
    }
  }
}

TEST(CtuWriter, TrainerCountsWhatIsWritten) {
  for (int seed = 0; seed < 30; ++seed) {
    const auto picture = random_picture(seed);
    SliceHeader& header = picture->slices[0].header;
    header.sao_luma_used_flag = header.sao_chroma_used_flag = header.alf.enabled_flag = false;
    Contexts contexts = initial_contexts(picture->slices[0]);
    int64_t rate = 0;
    for (const Ctu& ctu : picture->ctus) rate += train_on_ctu(contexts, *picture, ctu, kKernels);
    const double bits = 8.0 * static_cast<double>(slice_data(*picture).size());
    EXPECT_NEAR(static_cast<double>(rate) / kRateOfBit, bits, 24 + bits / 200) << seed;
  }
}

TEST(CtuWriter, TrainingOnTheRootIsTrainingOnTheCtu) {
  for (int seed = 0; seed < 30; ++seed) {
    const auto picture = random_picture(seed);
    const Slice& slice = picture->slices[0];
    if (slice.tree_rules.dual_tree || slice.pps->cu_qp_delta_enabled_flag) continue;
    const Ctu& ctu = picture->ctus[0];
    Contexts by_tree = initial_contexts(slice);
    Contexts by_ctu = by_tree;
    EXPECT_EQ(train_on_tree(by_tree, *picture, ctu, tree_roots(slice.tree_rules, {}, {})[0], {}, kKernels),
              train_on_ctu(by_ctu, *picture, ctu, kKernels));
  }
}

// Random syntax is as stationary as can be, so a table of trained contexts must come close to the adapting ones.
TEST(SyntaxWriter, CounterComesCloseToTheTrainer) {
  for (int seed = 0; seed < 30; ++seed) {
    const auto picture = random_picture(seed);
    const Slice& slice = picture->slices[0];
    Contexts contexts = initial_contexts(slice);
    for (const Ctu& ctu : picture->ctus) train_on_ctu(contexts, *picture, ctu, kKernels);
    RateTable rates;
    rates.refresh(contexts);
    BinCounter counter(rates);
    ContextTrainer trainer(contexts);
    for (const Ctu& ctu : picture->ctus) {
      for (const CodingUnit& cu : ctu.units) {
        const UnitResidual residual{ctu.transform_units_of(cu), ctu.levels.data()};
        SyntaxCounter(counter, slice, picture->blocks, kKernels).residual(cu, residual);
        SyntaxWriter(trainer, slice, picture->blocks, kKernels).residual(cu, residual);
      }
    }
    const auto adapted = static_cast<double>(trainer.take());
    EXPECT_NEAR(counter.take(), adapted, 0.1 * adapted) << seed;
  }
}

TEST(CtuWriter, ZeroWordsMakeUpForTooManyBins) {
  const auto picture = empty_random_picture(1);
  EXPECT_EQ(cabac_zero_word_count(*picture, 32000, 3000), 0);
  const int words = cabac_zero_word_count(*picture, 320000, 3000);
  EXPECT_GT(words, 0);
  EXPECT_EQ(cabac_zero_word_count(*picture, 320000, 3000 + 3 * words), 0);
  EXPECT_EQ(cabac_zero_word_count(*picture, 320000, 3000 + 3 * (words - 1)), 1);
}

}  // namespace
}  // namespace quintet::testing
