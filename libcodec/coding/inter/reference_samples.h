// The samples of a reference picture at any position, inside it or not (clause 8.5.6.3.2).
#pragma once

#include <array>

#include "coding/slice.h"

namespace quintet {

// The luma rectangle whose border samples stand in for all beyond it.
inline Rect reference_bounds(const Slice& slice, const DecodedPicture& reference) {
  const Size size = reference.frame.format.size;
  const Rect& region = slice.motion_region;
  if (reference.subpicture_count == 1 || region.right() > size.width || region.bottom() > size.height) {
    return {0, 0, size.width, size.height};
  }
  return region;
}

// Room for the largest block and what its filters read.
template <class Pixel>
struct alignas(kRowAlignment) EdgeBuffer {
  static constexpr int kStride = 160;
  static constexpr int kRows = 136;
  std::array<Pixel, kStride * kRows + kRowAlignment> samples;
};

// Where a vector leads in one component.
struct Displacement {
  Point whole;
  Point phase;  // In 1/16 luma or 1/32 chroma sample.
};

// One component of one entry of a reference list.
template <class Pixel>
class ReferencePlane {
 public:
  ReferencePlane(const Slice& slice, int list, int ref_idx, int component)
      : slice_(slice),
        picture_(*slice.references[list][ref_idx].picture),
        scale_(slice.scales[list][ref_idx]),
        component_(component),
        shift_{shift_x(picture_.frame.format.chroma, component), shift_y(picture_.frame.format.chroma, component)} {}

  const Slice& slice() const { return slice_; }
  const DecodedPicture& picture() const { return picture_; }
  const ReferenceScale& scale() const { return scale_; }
  int component() const { return component_; }
  int bit_depth() const { return picture_.frame.format.bit_depth; }
  Point subsampling() const { return shift_; }
  int phase_bits() const { return component_ == kLuma ? 4 : 5; }

  Rect block_of(const Rect& luma) const {
    return {luma.x >> shift_.x, luma.y >> shift_.y, luma.width >> shift_.x, luma.height >> shift_.y};
  }

  // A luma vector in the phases of this component.
  Mv in_phases(Mv mv) const { return component_ == kLuma ? mv : Mv{mv.x * (2 - shift_.x), mv.y * (2 - shift_.y)}; }

  Displacement displacement(Mv mv) const {
    const Mv fine = in_phases(mv);
    const int bits = phase_bits();
    return {{fine.x >> bits, fine.y >> bits}, {fine.x & ((1 << bits) - 1), fine.y & ((1 << bits) - 1)}};
  }

  // Whether the picture's memory holds the right samples for all of a rectangle of this component.
  bool holds(const Rect& wanted) const {
    const Size size = picture_.frame.format.size;
    const int margin = picture_.frame.margin >> shift_.x;
    Rect valid{-margin, -margin, (size.width >> shift_.x) + 2 * margin, (size.height >> shift_.y) + 2 * margin};
    if (picture_.subpicture_count > 1 || wraps()) valid = block_of(reference_bounds(slice_, picture_));
    return wanted.x >= valid.x && wanted.y >= valid.y && wanted.right() <= valid.right() &&
           wanted.bottom() <= valid.bottom();
  }

  // The samples of a rectangle: in the picture where it holds them, and otherwise built in `buffer`.
  View<const Pixel> samples(const Rect& wanted, EdgeBuffer<Pixel>& buffer) const {
    return holds(wanted) ? plane().offset(wanted.origin()) : build(wanted, buffer);
  }

  View<const Pixel> plane() const { return picture_.frame.template view<const Pixel>(component_); }

 private:
  bool wraps() const { return slice_.pps->ref_wraparound_enabled_flag && !scale_.resampled; }
  View<const Pixel> build(const Rect& wanted, EdgeBuffer<Pixel>& buffer) const;

  const Slice& slice_;
  const DecodedPicture& picture_;
  const ReferenceScale& scale_;
  int component_;
  Point shift_;
};

}  // namespace quintet
