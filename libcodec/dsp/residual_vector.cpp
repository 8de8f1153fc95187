#include "dsp/residual.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/residual_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/simd_tiles.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE::tiles {
namespace {

bool is_too_thin(Size size) {
  return size.width < 4 || size.area() < 16;
}

// Calls action(tile width, x, y) for the tiles in the order in which a residual holds them.
template <class Action>
HWY_INLINE void for_each_tile(Size size, Action action) {
  with_side<kLanes>(size.width, [&](auto width) QUINTET_INLINED {
    const int end = width() < kLanes ? width() : size.width;
    for (int y = 0; y < size.height; y += kLanes / width()) {
      for (int x = 0; x < end; x += width()) action(width, x, y);
    }
  });
}

template <class Pixel>
void subtract(int16_t* residual, View<const Pixel> source, View<const Pixel> prediction, Size size) {
  if (is_too_thin(size)) return plain_subtract(residual, source, prediction, size);
  for_each_tile(size, [&](auto width, int x, int y) QUINTET_INLINED {
    hn::StoreU(load_tile<width()>(source.offset(x, y)) - load_tile<width()>(prediction.offset(x, y)), Words(),
               residual);
    residual += kLanes;
  });
}

template <class Pixel>
void add(View<Pixel> target, View<const Pixel> prediction, const int16_t* residual, Size size, int bit_depth) {
  if (is_too_thin(size)) return plain_add(target, prediction, residual, size, bit_depth);
  for_each_tile(size, [&](auto width, int x, int y) QUINTET_INLINED {
    const Tile sum = hn::SaturatedAdd(load_tile<width()>(prediction.offset(x, y)), hn::LoadU(Words(), residual));
    store_tile<width()>(target.offset(x, y), clip_for<Pixel>(sum, max_sample(bit_depth)));
    residual += kLanes;
  });
}

template <class Pixel>
void install(ResidualKernels<Pixel>& kernels) {
  if (kAboveAvx2) return;
  kernels.subtract = subtract<Pixel>;
  kernels.add = add<Pixel>;
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE::tiles
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

template <class Pixel>
void install_vector_kernels(ResidualKernels<Pixel>& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, tiles::install<Pixel>, kernels);
}

template void install_vector_kernels(ResidualKernels<uint8_t>&, CpuLevel);
template void install_vector_kernels(ResidualKernels<uint16_t>&, CpuLevel);

}  // namespace quintet
#endif
