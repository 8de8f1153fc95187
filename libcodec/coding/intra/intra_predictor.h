// Planar, DC, angular, matrix and BDPCM prediction of one block (clause 8.4.5.2).
#pragma once

#include <array>

#include "coding/intra/intra_block.h"
#include "dsp/intra.h"

namespace quintet {

// How many values intra_mip_mode has.
constexpr int mip_mode_count(Size size) {
  constexpr std::array<int, 3> kCounts{16, 8, 6};
  return kCounts[mip_size_class(size)];
}

// Copies the reference samples of a block once, and then predicts any number of modes into any place, the picture
// included. Meant for the stack.
template <class Pixel>
class IntraPredictor {
 public:
  // `samples` is the reconstruction at the block's top-left corner.
  IntraPredictor(const IntraKernels<Pixel>& kernels, View<const Pixel> samples, const IntraBlock& block);

  // A coded mode, 0..66; not planar with a far reference line.
  void predict(View<Pixel> target, int mode);
  void predict_mip(View<Pixel> target, int mip_mode, bool transposed);
  // `mode` is horizontal or vertical.
  void predict_bdpcm(View<Pixel> target, int mode);

 private:
  // Room before the corner for the projection of the other line, and after the end for padding and vector loads.
  static constexpr int kLead = kMaxTransformSize;
  static constexpr int kPadding = 48;
  static constexpr int kCapacity = kLead + 2 * kMaxTransformSize + 128;

  struct Lines {
    alignas(32) std::array<Pixel, kCapacity> top_storage;
    alignas(32) std::array<Pixel, kCapacity> left_storage;

    Pixel* top() { return top_storage.data() + kLead; }
    Pixel* left() { return left_storage.data() + kLead; }
    ReferenceLines<Pixel> view() { return {top(), left()}; }
  };

  void gather(View<const Pixel> samples);
  Lines& smoothed_if_allowed();
  void predict_straight(View<Pixel> target, int mode, int pdpc_scale);
  void predict_direction(View<Pixel> target, int wide_mode);
  void prepare_mip();

  const IntraKernels<Pixel>& kernels_;
  IntraBlock block_;
  Size size_;
  Size shape_;  // Decides the wide angles.
  Size reach_;  // refW and refH.
  int log2_area_;
  int pdpc_scale_;  // Of the modes without a slope.
  bool filters_;    // Whether smoothing of either kind can apply.
  bool has_smoothed_ = false;
  bool has_mip_inputs_ = false;
  std::array<MipInput, 2> mip_inputs_;  // By transposition.
  Lines plain_;
  Lines smoothed_;
};

}  // namespace quintet
