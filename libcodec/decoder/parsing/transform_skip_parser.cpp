#include <algorithm>
#include <cstdlib>

#include "base/plane.h"
#include "decoder/parsing/residual_parser.h"

namespace quintet {
namespace {

class TransformSkipParser {
 public:
  TransformSkipParser(ElementReader& reader, Size size, bool bdpcm, int16_t* levels)
      : cabac_(reader.cabac),
        contexts_(reader.contexts),
        area_(size),
        levels_{levels, size.width},
        bdpcm_(bdpcm),
        budget_(area_.context_bin_budget()) {}

  const CabacDecoder& cabac() const { return cabac_; }

  void parse() {
    std::array<uint16_t, 9> coded_rows{};  // A bit for each sub-block, after a row and a column of zeros.
    bool any_coded = false;
    for (int i = 0; i < area_.subblock_count(); ++i) {
      const ScanPoint cell = area_.subblock_scan().points[i];
      if (any_coded || i + 1 < area_.subblock_count()) {
        const int neighbours = (coded_rows[cell.y + 1] >> cell.x & 1) + (coded_rows[cell.y] >> (cell.x + 1) & 1);
        if (bin(ts::subblock_flag_context(neighbours)) == 0) continue;
      }
      any_coded = true;
      coded_rows[cell.y + 1] |= 2 << cell.x;
      parse_subblock(area_.subblock_origin(i));
    }
  }

 private:
  int bin(int context) { return static_cast<int>(cabac_.bin(contexts_[context])); }
  int budgeted_bin(int context) {
    --budget_;
    return bin(context);
  }

  Point position(Point origin, int place) const {
    const ScanPoint point = area_.level_scan().points[place];
    return {origin.x + point.x, origin.y + point.y};
  }
  int left_of(Point p) const { return p.x > 0 ? levels_.at(p.x - 1, p.y) : 0; }
  int above(Point p) const { return p.y > 0 ? levels_.at(p.x, p.y - 1) : 0; }

  // Until the last pass, `levels_` holds only the signs, and `codes_` what is known of the magnitudes.
  void parse_subblock(Point origin) {
    const int count = area_.subblock_levels();
    int first_pass_end = 0;
    for (bool any = false; first_pass_end < count && budget_ >= kMinContextBins; ++first_pass_end) {
      codes_[first_pass_end] = parse_flags(position(origin, first_pass_end), !any && first_pass_end == count - 1);
      any |= codes_[first_pass_end] != 0;
    }
    int second_pass_end = 0;
    for (; second_pass_end < count && budget_ >= kMinContextBins; ++second_pass_end) {
      int& code = codes_[second_pass_end];
      for (int j = 1; j <= 4 && code >= 2 * j; ++j) code += 2 * budgeted_bin(ts::greater_context(j));
    }
    for (int place = 0; place < first_pass_end; ++place) {
      if (codes_[place] != 0) finish_level(position(origin, place), codes_[place], place < second_pass_end ? 10 : 2);
    }
    for (int place = first_pass_end; place < count; ++place) {
      const int level = cabac_.rice_code(ts::kRiceParameter);
      if (level != 0) store(position(origin, place), cabac_.bypass() != 0 ? -level : level);
    }
  }

  int parse_flags(Point p, bool known_significant) {
    const int left = sign(left_of(p));
    const int up = sign(above(p));
    const int neighbours = (left & 1) + (up & 1);
    if (!known_significant && budgeted_bin(ts::significance_context(neighbours)) == 0) return 0;
    levels_.at(p.x, p.y) = static_cast<int16_t>(1 - 2 * budgeted_bin(ts::sign_context(bdpcm_, left + up)));
    if (budgeted_bin(ts::greater1_context(bdpcm_, neighbours)) == 0) return 1;
    return 2 + budgeted_bin(ts::kParityContext);
  }

  void finish_level(Point p, int code, int remainder_from) {
    if (code >= remainder_from) code += 2 * cabac_.rice_code(ts::kRiceParameter);
    const int level = bdpcm_ ? code : ts::level_of_code(code, std::max(std::abs(left_of(p)), std::abs(above(p))));
    store(p, levels_.at(p.x, p.y) * level);
  }

  void store(Point p, int level) {
    levels_.at(p.x, p.y) = static_cast<int16_t>(level);
    trace("level", p.x, p.y, level);
  }

  CabacDecoder cabac_;
  Contexts& contexts_;
  CodedArea area_;
  View<int16_t> levels_;
  bool bdpcm_;
  int budget_;
  std::array<int, kMaxSubblockLevels> codes_{};
};

}  // namespace

LevelBox parse_transform_skip_residual(ElementReader& reader, Size size, bool bdpcm, std::vector<int16_t>& levels) {
  const LevelBox box = append_level_box(levels, size);
  TransformSkipParser parser(reader, size, bdpcm, &levels[box.offset]);
  parser.parse();
  reader.cabac = parser.cabac();
  return box;
}

}  // namespace quintet
