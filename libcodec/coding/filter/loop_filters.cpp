#include "coding/filter/loop_filters.h"

#include <algorithm>
#include <tuple>
#include <vector>

#include "coding/coded_picture.h"
#include "coding/filter/alf_filter.h"
#include "coding/filter/deblocking_edges.h"
#include "coding/filter/luma_mapping.h"
#include "coding/filter/sao_filter.h"

namespace quintet {
namespace {

template <class Pixel>
struct Kernels {
  explicit Kernels(CpuLevel level)
      : mapping(LumaMappingKernels<Pixel>::for_level(level)),
        deblocking(DeblockingKernels<Pixel>::for_level(level)),
        sao(SaoKernels<Pixel>::for_level(level)),
        alf(AlfKernels<Pixel>::for_level(level)) {}

  LumaMappingKernels<Pixel> mapping;
  DeblockingKernels<Pixel> deblocking;
  SaoKernels<Pixel> sao;
  AlfKernels<Pixel> alf;
};

// The output of SAO for a band. Little more than two CTUs of each row are needed at a time, so the rows overlap in
// memory, which keeps them in the cache: each reuses the columns that the row above has not reached yet.
template <class Pixel>
class BandWindow {
 public:
  void resize(int picture_width) {
    for (std::vector<Pixel>& plane : planes_) {
      plane.resize(kStride * (kMaxCtuSize + rows_below_line(kLuma)) + picture_width + 2 * kRowAlignment);
    }
  }

  View<Pixel> view(int component) {
    Pixel* first = planes_[component].data();
    return {first + -reinterpret_cast<uintptr_t>(first) % kRowAlignment / sizeof(Pixel), kStride};
  }

 private:
  static constexpr int kStride = 2 * kMaxCtuSize + kRowAlignment / sizeof(Pixel);

  std::array<std::vector<Pixel>, kMaxComponents> planes_;
};

struct WorkerMemory {
  explicit WorkerMemory(CpuLevel level) : kernels(level, level) {}

  std::tuple<Kernels<uint8_t>, Kernels<uint16_t>> kernels;
  EdgeLists edges;
  std::tuple<BandWindow<uint8_t>, BandWindow<uint16_t>> bands;
  AlfFiltering alf;
};

struct PictureMemory {
  const CodedPicture* picture = nullptr;
  LumaMapping mapping;
  std::vector<EdgeSides> sides_above;
  FramePool seam_memory;
  Frame seams;  // The last row of each band as it was before SAO, which the next band needs.
};

struct Stages {
  bool deblocking = false;  // With inverse mapping.
  bool sao = false;
  bool alf = false;
};

// Leaves out what no slice uses.
Stages needed_stages(const CodedPicture& picture, Stages asked) {
  Stages used;
  for (const Slice& slice : picture.slices) {
    const SliceHeader& header = slice.header;
    used.deblocking |= header.lmcs_used_flag || !header.deblocking.filter_disabled_flag;
    used.sao |= header.sao_luma_used_flag || header.sao_chroma_used_flag;
    used.alf |= header.alf.enabled_flag;
  }
  return {asked.deblocking && used.deblocking, asked.sao && used.sao, asked.alf && used.alf};
}

// Whether ALF or CC-ALF reads a component.
bool alf_reads(const AlfChoice& alf, int component) {
  return alf.enabled[component] || (component == kLuma && (alf.cross_component[0] | alf.cross_component[1]) != 0);
}

template <class Pixel>
class RowFilter {
 public:
  RowFilter(PictureMemory& shared, WorkerMemory& own, int row, Stages stages)
      : shared_(shared),
        own_(own),
        picture_(*shared.picture),
        frame_(picture_.frame()),
        format_(frame_.format),
        kernels_(std::get<Kernels<Pixel>>(own.kernels)),
        band_(std::get<BandWindow<Pixel>>(own.bands)),
        row_(row),
        stages_(stages) {}

  // Each stage follows the one before at a distance of one CTU, so the samples stay in the cache.
  void run() {
    const bool uses_band = stages_.sao || stages_.alf;
    if (uses_band) {
      band_.resize(format_.size.width);
      own_.alf.forget_apss();
    }
    const auto exists = [&](int column) { return column >= 0 && column < picture_.ctu_columns; };
    for (int column = 0; column < picture_.ctu_columns + 3; ++column) {
      if (stages_.deblocking && exists(column)) {
        const Ctu& ctu = picture_.ctu(column, row_);
        unmap(ctu);
        deblock<kVerticalEdge>(ctu, sides_left_.data());
      }
      if (stages_.deblocking && exists(column - 1)) {
        const Ctu& ctu = picture_.ctu(column - 1, row_);
        deblock<kHorizontalEdge>(ctu, &shared_.sides_above[ctu.area.x / 4]);
      }
      if (uses_band && exists(column - 2)) fill_band(column - 2);
      if (uses_band && exists(column - 3)) {
        for (const FilterRegion& region : regions_[(column - 3) % 2]) write_back(region);
      }
    }
  }

 private:
  void unmap(const Ctu& ctu) const {
    if (!picture_.slice_of(ctu).header.lmcs_used_flag) return;
    kernels_.mapping.map(frame_.at_luma<Pixel>(kLuma, ctu.area.origin()), ctu.area.size(), shared_.mapping.inverse(),
                         format_.bit_depth);
  }

  template <EdgeDirection kDirection>
  void deblock(const Ctu& ctu, EdgeSides* sides) const {
    EdgeLists& edges = own_.edges;
    find_edges<kDirection>(edges, picture_, ctu, sides);
    const auto corner = [&](int component) { return frame_.at_luma<Pixel>(component, ctu.area.origin()); };
    kernels_.deblocking.short_luma[kDirection](corner(kLuma), edges.short_luma, format_.bit_depth);
    kernels_.deblocking.long_luma[kDirection](corner(kLuma), edges.long_luma, format_.bit_depth);
    if (edges.chroma.empty()) return;
    kernels_.deblocking.chroma[kDirection](corner(kCb), corner(kCr), edges.chroma,
                                           chroma_segment_lines(format_.chroma, kDirection), format_.bit_depth);
  }

  View<Pixel> in_band(int component, Point place) const {
    const int top =
        (row_ * picture_.sps->ctu_size() >> shift_y(format_.chroma, component)) - rows_below_line(component);
    return band_.view(component).offset(place.x, place.y - top);
  }

  bool has_sao(const FilterRegion& region, int component) const {
    return stages_.sao && region.ctu->sao.components[component].type != SaoType::Off;
  }

  bool alf_reads_near(int column, int component) const {
    for (int y = std::max(row_ - 1, 0); y <= row_ && stages_.alf; ++y) {
      for (int x = std::max(column - 1, 0); x < std::min(column + 2, picture_.ctu_columns); ++x) {
        if (alf_reads(picture_.ctu(x, y).alf, component)) return true;
      }
    }
    return false;
  }

  // Puts the output of SAO into the band, as far as it differs from the frame or ALF needs it.
  void fill_band(int column) {
    FilterRegions& regions = regions_[column % 2];
    regions.clear();
    add_band_regions(regions, picture_, column, row_);
    for (int component = 0; component < format_.components(); ++component) {
      const bool read_by_alf = alf_reads_near(column, component);
      for (const FilterRegion& region : regions) {
        const Rect area = region.area(format_.chroma, component);
        const View<const Pixel> source = frame_.view<Pixel>(component).offset(area.origin());
        const View<Pixel> target = in_band(component, area.origin());
        if (has_sao(region, component)) {
          const SaoBlock<Pixel> block{target, source, row_above(region, component, source, area.x), area.size()};
          apply_offsets(kernels_.sao, block, region, region.ctu->sao.components[component], format_.bit_depth);
        } else if (read_by_alf) {
          copy_block(target, source, area.size());
        }
        if (stages_.sao && region.line_below) {
          std::copy_n(source.row(area.height - 1), area.width, seam(component, row_, area.x));
        }
      }
    }
  }

  Pixel* seam(int component, int row, int x) const { return &shared_.seams.view<Pixel>(component).at(x, row); }

  const Pixel* row_above(const FilterRegion& region, int component, View<const Pixel> source, int x) const {
    if (region.luma.y == 0) return source.data;  // Never read.
    return region.luma.y < row_ * picture_.sps->ctu_size() ? seam(component, row_ - 1, x) : source.row(-1);
  }

  void write_back(const FilterRegion& region) const {
    std::array<View<const Pixel>, kMaxComponents> sources{};
    for (int component = 0; component < format_.components(); ++component) {
      const Rect area = region.area(format_.chroma, component);
      sources[component] = in_band(component, area.origin());
      if (has_sao(region, component) && !(stages_.alf && region.ctu->alf.enabled[component])) {
        copy_block(frame_.view<Pixel>(component).offset(area.origin()), sources[component], area.size());
      }
    }
    if (stages_.alf) own_.alf.apply(kernels_.alf, frame_, sources, region, picture_.slice_of(*region.ctu));
  }

  PictureMemory& shared_;
  WorkerMemory& own_;
  const CodedPicture& picture_;
  const Frame& frame_;
  const FrameFormat& format_;
  const Kernels<Pixel>& kernels_;
  BandWindow<Pixel>& band_;
  int row_;
  Stages stages_;
  std::array<EdgeSides, kMaxCtuSize / 4> sides_left_{};
  std::array<FilterRegions, 2> regions_;  // Of the last even and the last odd column in the band.
};

void run_stages(PictureMemory& shared, WorkerMemory& own, int row, Stages asked) {
  const Stages stages = needed_stages(*shared.picture, asked);
  with_sample_type(shared.picture->sps->bit_depth(),
                   [&]<class Pixel>(Pixel) { RowFilter<Pixel>(shared, own, row, stages).run(); });
}

}  // namespace

struct FilterScratch::Parts : WorkerMemory {
  using WorkerMemory::WorkerMemory;
};

FilterScratch::FilterScratch(CpuLevel level) : parts_(std::make_unique<Parts>(level)) {}
FilterScratch::FilterScratch(FilterScratch&&) noexcept = default;
FilterScratch& FilterScratch::operator=(FilterScratch&&) noexcept = default;
FilterScratch::~FilterScratch() = default;

struct LoopFilters::State : PictureMemory {};

LoopFilters::LoopFilters() : state_(std::make_unique<State>()) {}
LoopFilters::~LoopFilters() = default;

void LoopFilters::start(const CodedPicture& picture) {
  const Sps& sps = *picture.sps;
  const PictureLayout& layout = *picture.layout;
  state_->picture = &picture;
  state_->mapping = picture.lmcs ? LumaMapping(*picture.lmcs, sps.bit_depth()) : LumaMapping();
  state_->sides_above.resize(layout.size.width / 4);
  state_->seams = {};
  state_->seams =
      state_->seam_memory.take({{layout.size.width, 2 * layout.ctu_rows}, sps.chroma_format(), sps.bit_depth()});
}

const LumaMapping& LoopFilters::luma_mapping() const {
  return state_->mapping;
}

int LoopFilters::filter_row(int row, FilterScratch& scratch) {
  run_stages(*state_, *scratch.parts_, row, {.deblocking = true, .sao = true, .alf = true});
  return finished_rows(row);
}

void LoopFilters::deblock_row(int row, FilterScratch& scratch) {
  run_stages(*state_, *scratch.parts_, row, {.deblocking = true});
}

void LoopFilters::apply_sao(int row, FilterScratch& scratch) {
  run_stages(*state_, *scratch.parts_, row, {.sao = true});
}

void LoopFilters::apply_alf(int row, FilterScratch& scratch) {
  run_stages(*state_, *scratch.parts_, row, {.alf = true});
}

int LoopFilters::finished_rows(int row) const {
  const PictureLayout& layout = *state_->picture->layout;
  return row == layout.ctu_rows - 1 ? layout.size.height : ((row + 1) << layout.log2_ctu_size) - rows_below_line(kLuma);
}

}  // namespace quintet
