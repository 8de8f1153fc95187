#include "encoder/writer/binarisation.h"
#include "encoder/writer/level_plane.h"
#include "encoder/writer/residual_writer.h"
#include "entropy/bin_sinks.h"
#include "entropy/cabac_encoder.h"

namespace quintet {
namespace {

// The smallest codes that have a remainder after the first pass alone, and after both.
constexpr int kFirstPassLimit = 2;
constexpr int kSecondPassLimit = 10;

template <class Sink>
class TransformSkipWriter {
 public:
  TransformSkipWriter(Sink& sink, const ScannedLevels& levels, bool bdpcm)
      : sink_(sink),
        levels_(levels),
        bdpcm_(bdpcm),
        places_(levels.area.subblock_levels()),
        budget_(levels.area.context_bin_budget()),
        plane_(levels.area) {}

  void write() {
    const int final_subblock = levels_.area.subblock_count() - 1;
    CodedSubblocks coded;
    for (int i = 0; i <= final_subblock; ++i) {
      const ScanPoint cell = levels_.area.subblock_scan().points[i];
      if (i < final_subblock || levels_.coded != uint64_t{1} << i) {
        sink_.put(ts::subblock_flag_context(coded.count_left_and_above(cell)), levels_.is_coded(i));
      }
      if (!levels_.is_coded(i)) continue;
      coded.add(cell);
      const int first_pass_end = write_first_pass(i);
      const int second_pass_end = write_second_pass();
      write_remainders(levels_.subblocks[i], first_pass_end, second_pass_end);
    }
  }

 private:
  void put_budgeted(int context, bool bin) {
    sink_.put(context, bin);
    --budget_;
  }

  // Both passes return the first place that they do not reach. Beyond that of the first, no context is needed again.
  int write_first_pass(int subblock) {
    const Point origin = levels_.area.subblock_origin(subblock);
    const int inferred_place = levels_.nonzero[subblock] == 1U << (places_ - 1) ? places_ - 1 : -1;
    above_one_ = 0;
    int n = 0;
    for (; n < places_ && budget_ >= kMinContextBins; ++n) {
      const int index = plane_.index(origin.x + levels_.shape.columns[n], origin.y + levels_.shape.rows[n]);
      const LevelNeighbours near = plane_.neighbours(index);
      const int16_t level = levels_.subblocks[subblock][n];
      if (n != inferred_place) put_budgeted(ts::significance_context(near.nonzero_count()), level != 0);
      if (level == 0) continue;
      plane_[index] = level;
      const int code = codes_[n] = ts::code_of_level(std::abs(level), bdpcm_ ? 0 : near.larger());
      put_budgeted(ts::sign_context(bdpcm_, near.sign_sum()), level < 0);
      put_budgeted(ts::greater1_context(bdpcm_, near.nonzero_count()), code > 1);
      if (code == 1) continue;
      put_budgeted(ts::kParityContext, (code & 1) != 0);
      above_one_ |= 1U << n;
    }
    return n;
  }

  int write_second_pass() {
    for (PlaceMask rest = above_one_; rest != 0; rest &= rest - 1) {
      const int n = std::countr_zero(rest);
      if (budget_ < kMinContextBins) return n;
      for (int j = 1; j <= 4 && codes_[n] >= 2 * j; ++j) put_budgeted(ts::greater_context(j), codes_[n] >= 2 * j + 2);
    }
    return places_;
  }

  void write_remainders(const SubblockValues& levels, int first_pass_end, int second_pass_end) {
    for (PlaceMask rest = above_one_; rest != 0; rest &= rest - 1) {
      const int n = std::countr_zero(rest);
      const int limit = n < second_pass_end ? kSecondPassLimit : kFirstPassLimit;
      if (codes_[n] >= limit) put_rice(sink_, (codes_[n] - limit) >> 1, ts::kRiceParameter);
    }
    for (int n = first_pass_end; n < places_; ++n) {
      put_rice(sink_, std::abs(levels[n]), ts::kRiceParameter);
      sink_.put_bypass(static_cast<uint32_t>(levels[n] < 0), static_cast<int>(levels[n] != 0));
    }
  }

  Sink& sink_;
  const ScannedLevels& levels_;
  bool bdpcm_;
  int places_;
  int budget_;
  PlaceMask above_one_ = 0;
  std::array<int, kPlaces> codes_{};
  LevelPlane plane_;
};

}  // namespace

template <class Sink>
void write_transform_skip_levels(Sink& sink, const ScannedLevels& levels, bool bdpcm) {
  TransformSkipWriter<Sink>(sink, levels, bdpcm).write();
}

template void write_transform_skip_levels(CabacEncoder&, const ScannedLevels&, bool);
template void write_transform_skip_levels(ContextTrainer&, const ScannedLevels&, bool);
template void write_transform_skip_levels(BinCounter&, const ScannedLevels&, bool);

}  // namespace quintet
