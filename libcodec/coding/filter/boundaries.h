// The boundaries that loop filters may not cross, and the regions into which they cut the bands of a picture.
#pragma once

#include <array>

#include "base/fixed_vector.h"
#include "base/geometry.h"

namespace quintet {

struct CodedPicture;
struct Ctu;

// Whether the samples of one CTU may be filtered with those of another, as far as slices, tiles and subpictures go.
bool may_filter_across(const CodedPicture& picture, const Ctu& from, const Ctu& to);

// How many rows of a CTB lie below its ALF line boundary.
constexpr int rows_below_line(int component) {
  return component == kLuma ? 4 : 2;
}

// A part of a CTU through which neither the line boundary nor a virtual boundary runs.
struct FilterRegion {
  const Ctu* ctu = nullptr;
  Rect luma;
  bool line_above = false;  // Its top is the line boundary.
  bool line_below = false;
  std::array<std::array<bool, 3>, 3> open{};  // See is_open().

  // Whether SAO and ALF may read what lies beside it in a direction. Each coordinate is -1, 0 or 1.
  bool is_open(int dx, int dy) const { return open[dy + 1][dx + 1]; }

  // In the samples of a component, whose line boundary need not lie where that of luma does.
  Rect area(ChromaFormat format, int component) const {
    Rect rect = in_component(luma, format, component);
    const int lower_by = (rows_below_line(kLuma) >> shift_y(format, component)) - rows_below_line(component);
    const int top = rect.y + (line_above ? lower_by : 0);
    const int bottom = rect.bottom() + (line_below ? lower_by : 0);
    return {rect.x, top, rect.width, bottom - top};
  }
};

// Room for three virtual boundaries each way.
using FilterRegions = FixedVector<FilterRegion, 24>;

// Appends the regions of a CTU that lie above its line boundary.
void add_upper_regions(FilterRegions& regions, const CodedPicture& picture, const Ctu& ctu);

// Appends the regions of one CTU column in a band.
void add_band_regions(FilterRegions& regions, const CodedPicture& picture, int column, int row);

}  // namespace quintet
