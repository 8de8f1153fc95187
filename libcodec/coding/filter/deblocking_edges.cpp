#include "coding/filter/deblocking_edges.h"

#include <algorithm>
#include <optional>

#include "coding/coded_picture.h"
#include "coding/filter/boundaries.h"
#include "coding/filter/deblocking_rules.h"
#include "coding/partition/transform_layout.h"
#include "coding/residual/block_qp.h"

namespace quintet {
namespace {

// A stretch of an edge, in luma samples from the CTU's corner.
struct Run {
  int across = 0;
  int begin = 0;
  int end = 0;
};

// A block: the edge at its start, and its size across that edge.
struct Block : Run {
  int size = 0;
};

bool is_intra_like(const CodingUnit& cu) {
  return cu.mode == PredMode::Intra || cu.is_inter(InterKind::Ciip);
}

bool uses_bdpcm(const CodingUnit& cu, int component) {
  return cu.mode == PredMode::Intra && cu.intra.bdpcm(component);
}

// The strength that the modes and residuals of both sides give, or nothing if the prediction has to decide.
template <class Side>
std::optional<int> strength_by_coding(const Side& p, const Side& q, bool either_coded) {
  if (p.intra_like || q.intra_like) return p.bdpcm && q.bdpcm ? 0 : 2;
  return either_coded ? std::optional(1) : std::nullopt;
}

// The span at a place: the last of the list if that is there, or else a new one.
template <class List>
auto& span_at(List& list, Point place) {
  if (list.empty() || list.back().x != place.x || list.back().y != place.y) {
    list.push_back({{}, static_cast<uint8_t>(place.x), static_cast<uint8_t>(place.y)});
  }
  return list.back();
}

template <EdgeDirection kDirection>
class EdgeFinder {
 public:
  EdgeFinder(EdgeLists& lists, const CodedPicture& picture, const Ctu& ctu, EdgeSides* sides)
      : lists_(lists),
        picture_(picture),
        ctu_(ctu),
        slice_(picture.slice_of(ctu)),
        sides_(sides),
        format_(picture.sps->chroma_format()),
        chroma_shift_(kVertical ? shift_x(format_, kCb) : shift_y(format_, kCb)),
        chroma_lines_(chroma_segment_lines(format_, kDirection)) {
    find_closed_edges();
  }

  void add_unit(const CodingUnit& cu) {
    if (cu.tu_count > 0) {
      for (const TransformUnit& tu : ctu_.transform_units_of(cu)) add_transform_unit(cu, tu);
      return;
    }
    const int side = picture_.sps->max_transform_size();
    TransformUnit tile;
    for (int y = cu.area.y; y < cu.area.bottom(); y += side) {
      for (int x = cu.area.x; x < cu.area.right(); x += side) {
        tile.area = {x, y, std::min(side, cu.area.width), std::min(side, cu.area.height)};
        add_transform_unit(cu, tile);
      }
    }
  }

 private:
  static constexpr bool kVertical = kDirection == kVerticalEdge;

  static Point point(int across, int along) { return kVertical ? Point{across, along} : Point{along, across}; }

  Point in_picture(int across, int along) const {
    const Point p = point(across, along);
    return {ctu_.area.x + p.x, ctu_.area.y + p.y};
  }

  Block block_of(const Rect& area) const {
    const int x = area.x - ctu_.area.x;
    const int y = area.y - ctu_.area.y;
    if constexpr (kVertical) return {{x, y, y + std::max(area.height, 4)}, area.width};
    return {{y, x, x + std::max(area.width, 4)}, area.height};
  }

  void find_closed_edges() {
    if (slice_.header.deblocking.filter_disabled_flag) {
      closed_ = ~0U;
      return;
    }
    const int start = kVertical ? ctu_.area.x : ctu_.area.y;
    const Ctu* before = start == 0 ? nullptr : &ctu_ - (kVertical ? 1 : picture_.ctu_columns);
    if (before != nullptr && may_filter_across(picture_, ctu_, *before) && may_filter_across(picture_, *before, ctu_)) {
      slice_before_ = &picture_.slice_of(*before);
    } else {
      closed_ = 1;
    }
    const VirtualBoundaries& cuts = picture_.header.virtual_boundaries;
    for (const int cut : kVertical ? cuts.x : cuts.y) {
      if (cut >= start && cut < start + kMaxCtuSize) closed_ |= 1U << ((cut - start) / 4);
    }
  }

  bool is_open(int across) const { return (closed_ >> (across >> 2) & 1) == 0; }

  // Calls `action` for each part of a block's edge that has one block on the other side, then takes their place.
  template <class Side, class Action>
  void meet_neighbours(const Block& block, Side EdgeSides::*member, const Side& q, bool filtered, Action action) {
    for (int begin = block.begin; filtered && begin < block.end;) {
      const Side& p = sides_[begin >> 2].*member;
      const int end = clip3<int>(begin + 4, block.end, p.end);
      action(Run{block.across, begin, end}, p);
      begin = end;
    }
    for (int i = block.begin >> 2; i < block.end >> 2; ++i) sides_[i].*member = q;
  }

  void add_transform_unit(const CodingUnit& cu, const TransformUnit& tu) {
    // Of sub-partitions thinner than the grid, the first stands for all in its cell.
    if (cu.has_luma() && ((tu.area.x | tu.area.y) & 3) == 0) add_luma_block(cu, tu);
    if (carries_chroma(cu, tu, format_)) add_chroma_block(cu, tu);
  }

  void add_luma_block(const CodingUnit& cu, const TransformUnit& tu) {
    const Block block = block_of(tu.area);
    const bool subblocks = cu.has_subblock_motion();
    const int longest = subblocks ? 5 : 7;
    const LumaSide q{static_cast<uint8_t>(block.end),
                     cu.qp,
                     static_cast<uint8_t>(block.size <= 4 ? 1 : (block.size < 32 ? 3 : longest)),
                     cu.mode,
                     is_intra_like(cu),
                     uses_bdpcm(cu, kLuma),
                     tu.coded[kLuma],
                     subblocks || cu.is_inter(InterKind::Gpm)};
    const int offset_in_unit = block.across - block_of(cu.area).across;
    const bool prediction_edge = offset_in_unit == 0 || (subblocks && offset_in_unit % 8 == 0);
    meet_neighbours(block, &EdgeSides::luma, q, is_open(block.across), [&](const Run& run, const LumaSide& p) {
      const int qp = (p.qp + q.qp + 1) >> 1;
      if (const std::optional<int> strength = strength_by_coding(p, q, p.coded || q.coded)) {
        if (*strength > 0) add_luma(run, lengths_between(p, q, run.across), qp, *strength);
      } else if (prediction_edge) {
        add_prediction_edge(run, p, q, cu, qp);
      }
    });
    if (subblocks) add_subblock_edges(block, offset_in_unit, cu.qp);
  }

  static EdgeSegment lengths_between(const LumaSide& p, const LumaSide& q, int across) {
    EdgeSegment segment{0, 0, p.length, q.length, p.mode == PredMode::Palette, q.mode == PredMode::Palette};
    if (!kVertical && across == 0) segment.length_p = std::min<uint8_t>(p.length, 3);
    if (p.length == 1 || q.length == 1) segment.length_p = segment.length_q = 1;
    return segment;
  }

  void add_prediction_edge(const Run& run, const LumaSide& p, const LumaSide& q, const CodingUnit& cu, int qp) {
    const EdgeSegment lengths = lengths_between(p, q, run.across);
    if (p.mode != q.mode) return add_luma(run, lengths, qp, 1);
    if (q.mode == PredMode::Palette) return;
    if (p.motion_varies || q.motion_varies) return add_where_motion_differs(run, lengths, qp);
    const Motion& motion_p = picture_.motion.cells.at(in_picture(run.across - 1, run.begin));
    const bool differs = q.mode == PredMode::BlockCopy
                             ? are_far_apart(motion_p.mv[0], cu.inter.motion.mv[0])
                             : motion_differs(motion_p, slice_of_p(run), cu.inter.motion, slice_);
    if (differs) add_luma(run, lengths, qp, 1);
  }

  const Slice& slice_of_p(const Run& run) const { return run.across == 0 ? *slice_before_ : slice_; }

  void add_where_motion_differs(const Run& run, const EdgeSegment& lengths, int qp) {
    const Slice& slice_p = slice_of_p(run);
    const View<const Motion> cells = picture_.motion.cells.view(in_picture(run.across, run.begin));
    const Motion* q = cells.data;
    int first = run.begin;
    for (int along = run.begin; along < run.end; along += 4) {
      const ptrdiff_t cell = (along - run.begin) / 4 * (kVertical ? cells.stride : 1);
      if (motion_differs(q[cell - (kVertical ? 1 : cells.stride)], slice_p, q[cell], slice_)) continue;
      if (first < along) add_luma({run.across, first, along}, lengths, qp, 1);
      first = along + 4;
    }
    if (first < run.end) add_luma({run.across, first, run.end}, lengths, qp, 1);
  }

  void add_subblock_edges(const Block& block, int offset_in_unit, int qp) {
    for (int offset = 8 - offset_in_unit % 8; offset < block.size; offset += 8) {
      if (!is_open(block.across + offset)) continue;
      const auto length = static_cast<uint8_t>(std::min({offset / 4, (block.size - offset) / 4, 3}));
      add_where_motion_differs({block.across + offset, block.begin, block.end}, {0, 0, length, length}, qp);
    }
  }

  void add_luma(const Run& run, const EdgeSegment& lengths, int qp, int strength) {
    if (!picture_.sps->ladf_enabled_flag) return append_luma(run, lengths, qp, strength);
    for (int along = run.begin; along < run.end; along += 4) {
      const int offset = luma_level_qp_offset(*picture_.sps, luma_level(run.across, along));
      append_luma({run.across, along, along + 4}, lengths, qp + offset, strength);
    }
  }

  int luma_level(int across, int along) const {
    return with_sample_type(picture_.sps->bit_depth(), [&]<class Pixel>(Pixel) {
      const auto at = [&](int i, int j) -> int {
        return *picture_.frame().template at_luma<Pixel>(kLuma, in_picture(across + i, along + j)).data;
      };
      return (at(-1, 0) + at(-1, 3) + at(0, 0) + at(0, 3)) >> 2;
    });
  }

  void append_luma(const Run& run, EdgeSegment segment, int qp, int strength) {
    set_thresholds(segment, qp, strength, slice_, kLuma);
    if (segment.tc == 0 || segment.beta == 0) return;
    auto& list = std::max(segment.length_p, segment.length_q) > 3 ? lists_.long_luma : lists_.short_luma;
    int along = run.begin;
    if (along % 8 != 0) {
      span_at(list, point(run.across, along - 4)).segments[1] = segment;
      along += 4;
    }
    for (; along < run.end; along += 8) {
      const Point place = point(run.across, along);
      list.push_back({{segment, along + 4 < run.end ? segment : EdgeSegment{}},
                      static_cast<uint8_t>(place.x),
                      static_cast<uint8_t>(place.y)});
    }
  }

  void add_chroma_block(const CodingUnit& cu, const TransformUnit& tu) {
    const Block block = block_of(uses_isp(cu) ? cu.area : tu.area);
    const int grid = 8 << chroma_shift_;
    const bool filtered = block.across % grid == 0 && is_open(block.across);
    if (!filtered && (block.across + block.size) % grid != 0) return;
    ChromaSide q;
    q.end = static_cast<uint8_t>(block.end);
    for (int i = 0; i < 2; ++i) {
      q.qp[i] = static_cast<int8_t>(component_qp(slice_, cu, kCb + i, tu.joint_mode()) - picture_.sps->qp_bd_offset());
      q.coded[i] = tu.coded[kCb + i] || tu.joint_chroma;
    }
    q.large = block.size >= grid;
    q.palette = cu.mode == PredMode::Palette;
    q.intra_like = is_intra_like(cu);
    q.bdpcm = uses_bdpcm(cu, kCb);
    meet_neighbours(block, &EdgeSides::chroma, q, filtered,
                    [&](const Run& run, const ChromaSide& p) { add_chroma(run, p, q); });
  }

  void add_chroma(const Run& run, const ChromaSide& p, const ChromaSide& q) {
    const bool large = p.large && q.large;
    std::array<EdgeSegment, 2> segments{};
    for (int i = 0; i < 2; ++i) {
      const int strength = strength_by_coding(p, q, p.coded[i] || q.coded[i]).value_or(0);
      if (strength < (large ? 1 : 2)) continue;
      const bool at_ctu_top = !kVertical && run.across == 0;
      segments[i] = {
          0,         0,        static_cast<uint8_t>(large && !at_ctu_top ? 3 : 1), static_cast<uint8_t>(large ? 3 : 1),
          p.palette, q.palette};
      set_thresholds(segments[i], (p.qp[i] + q.qp[i] + 1) >> 1, strength, slice_, kCb + i);
    }
    if (segments[0].tc == 0 && segments[1].tc == 0) return;
    // In pairs of chroma lines, of which a span has two.
    const int end = run.end * chroma_lines_ / 8;
    for (int pair = run.begin * chroma_lines_ / 8; pair < end; ++pair) {
      ChromaSpan& span = span_at(lists_.chroma, point(run.across >> chroma_shift_, (pair & ~1) * 2));
      span.segments[pair & 1] = segments[0];
      span.segments[2 + (pair & 1)] = segments[1];
    }
  }

  EdgeLists& lists_;
  const CodedPicture& picture_;
  const Ctu& ctu_;
  const Slice& slice_;
  const Slice* slice_before_ = nullptr;  // Of the CTU to the left or above, if the edge to it is open.
  EdgeSides* sides_;
  ChromaFormat format_;
  int chroma_shift_;  // Across the edges.
  int chroma_lines_;
  uint32_t closed_ = 0;  // A bit for each four luma samples across: no edge there is filtered.
};

}  // namespace

template <EdgeDirection kDirection>
void find_edges(EdgeLists& lists, const CodedPicture& picture, const Ctu& ctu, EdgeSides* sides) {
  lists.short_luma.clear();
  lists.long_luma.clear();
  lists.chroma.clear();
  EdgeFinder<kDirection> finder(lists, picture, ctu, sides);
  for (const CodingUnit& cu : ctu.units) finder.add_unit(cu);
}

template void find_edges<kVerticalEdge>(EdgeLists&, const CodedPicture&, const Ctu&, EdgeSides*);
template void find_edges<kHorizontalEdge>(EdgeLists&, const CodedPicture&, const Ctu&, EdgeSides*);

}  // namespace quintet
