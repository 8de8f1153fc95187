#include "dsp/transform.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/transform_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/simd_tiles.h"
#include "dsp/transform_matrices.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE::tiles {
namespace {

// Each pass transforms four lines at a time, with the outputs of a line across the lanes and its inputs broadcast two
// by two. Packing the results of two lines together makes the pairs of the next pass, so nothing is ever transposed.
constexpr int kMaxLines = 64;

// The inputs of a pass, indexed [step][part][line][0..1] like the matrices.
struct alignas(64) Pairs {
  std::array<int16_t, kMaxLines * kMaxLines> values;

  int16_t* at(int row, int line) { return &values[2 * (row * kMaxLines + line)]; }  // row = 2 * step + part
};

// The sums of both parts, for four lines.
template <class V>
struct Sums {
  std::array<V, 4> first;
  std::array<V, 4> second;
};

struct Pass {
  const int16_t* matrix;
  int steps;
  int lines;
  int outputs;  // Of each part.
  int rounding;
};

// Calls emit(first line, first output, sums). With kApart, the parts are results of their own, and both get rounded.
template <int kOutputs, bool kApart, class Emit>
HWY_INLINE void sweep(Pairs& input, const Pass& pass, Emit emit) {
  const hn::FixedTag<int32_t, kOutputs> d32;
  const hn::FixedTag<int16_t, 2 * kOutputs> d16;
  const auto rounding = hn::Set(d32, pass.rounding);
  // accumulate() pays only over many steps, which the passes that keep their parts apart always have.
  const auto add = [](auto& sum, auto term) QUINTET_INLINED {
    if constexpr (kApart) return accumulate(sum, term);
    sum += term;
  };
  for (int line = 0; line < pass.lines; line += 4) {
    for (int output = 0; output < pass.outputs; output += kOutputs) {
      Sums<hn::Vec<decltype(d32)>> sums;
      HWY_UNROLL(4)
      for (int i = 0; i < 4; ++i) sums.first[i] = rounding, sums.second[i] = kApart ? rounding : hn::Zero(d32);
      const int16_t* matrix = pass.matrix + 2 * output;
      const int16_t* pairs = input.at(0, line);
      int steps = pass.steps;
      do {
        const auto first = hn::Load(d16, matrix);
        const auto second = hn::Load(d16, matrix + 2 * pass.outputs);
        HWY_UNROLL(4)
        for (int i = 0; i < 4; ++i) {
          add(sums.first[i], multiply_add_pairs(broadcast_pair(d16, pairs + 2 * i), first));
          add(sums.second[i], multiply_add_pairs(broadcast_pair(d16, pairs + 2 * (kMaxLines + i)), second));
        }
        matrix += 4 * pass.outputs;
        pairs += 4 * kMaxLines;
      } while (--steps > 0);
      emit(line, output, sums);
    }
  }
}

// Calls action(lanes, folded) with constants, for the widest vector that the outputs of a part fill.
template <class Action>
HWY_INLINE void with_shape(int outputs, bool folded, Action action) {
  with_side<HWY_LANES(int32_t)>(outputs, [&](auto lanes) QUINTET_INLINED {
    if constexpr (lanes() >= HWY_MIN(8, int{HWY_LANES(int32_t)})) {
      if (folded) return action(lanes, std::true_type());
    }
    action(lanes, std::false_type());
  });
}

template <class V>
HWY_INLINE void store(V v, int16_t* target) {
  hn::StoreU(v, hn::DFromV<V>(), target);
}

template <class V>
HWY_INLINE void store_narrowed(V v, int16_t* target) {
  store(hn::DemoteTo(hn::Rebind<int16_t, hn::DFromV<V>>(), v), target);
}

template <class V>
HWY_INLINE V reversed(V v) {
  return hn::Reverse(hn::DFromV<V>(), v);
}

// Reverses the order of pairs, but not within them.
template <class V>
HWY_INLINE V reversed_pairs(V v) {
  return hn::BitCast(hn::DFromV<V>(), reversed(hn::BitCast(hn::Repartition<int32_t, hn::DFromV<V>>(), v)));
}

template <class V>
HWY_INLINE void store_paired(V a, V b, int16_t* target) {
  const hn::DFromV<V> d;
  store(hn::InterleaveLower(d, a, b), target);
  store(hn::InterleaveUpper(d, a, b), target + 8);
}

bool is_thin(Size size) {
  return size.width < 4 || size.height < 4;
}

using Eight = hn::FixedTag<int16_t, 8>;

HWY_INLINE Pass inverse_pass(TransformType type, int length, int frequencies, int lines, int shift) {
  return {transform_matrix(type, length).inverse, frequencies / 4, lines, is_folded(type, length) ? length / 2 : length,
          1 << (shift - 1)};
}

HWY_INLINE void inverse_columns(Pairs& output, Pairs& input, Size extent, const PrimaryTransform& transform) {
  constexpr int kShift = PrimaryTransform::kFirstInverseShift;
  const int height = transform.size.height;
  const Pass pass = inverse_pass(transform.vertical, height, extent.height, extent.width, kShift);
  with_shape(pass.outputs, pass.outputs < height, [&](auto lanes, auto folded) QUINTET_INLINED {
    sweep<lanes(), false>(input, pass, [&](int x, int y, const auto& sums) QUINTET_INLINED {
      const auto sum = [&](int i) QUINTET_INLINED { return hn::ShiftRight<kShift>(sums.first[i] + sums.second[i]); };
      const auto mirror = [&](int i) QUINTET_INLINED { return hn::ShiftRight<kShift>(sums.first[i] - sums.second[i]); };
      HWY_UNROLL(2)
      for (int part = 0; part < 2; ++part) {
        store(zip_narrowed(sum(part), sum(part + 2)), output.at(x / 2 + part, y));
        if constexpr (decltype(folded)::value) {
          store(reversed_pairs(zip_narrowed(mirror(part), mirror(part + 2))),
                output.at(x / 2 + part, height - lanes - y));
        }
      }
    });
  });
}

HWY_INLINE void inverse_rows(int16_t* residual, Pairs& input, Size extent, const PrimaryTransform& transform) {
  const int width = transform.size.width;
  const int shift = transform.second_inverse_shift();
  const Pass pass = inverse_pass(transform.horizontal, width, extent.width, transform.size.height, shift);
  with_shape(pass.outputs, pass.outputs < width, [&](auto lanes, auto folded) QUINTET_INLINED {
    sweep<lanes(), false>(input, pass, [&](int y, int x, const auto& sums) QUINTET_INLINED {
      HWY_UNROLL(4)
      for (int i = 0; i < 4; ++i) {
        int16_t* row = residual + (y + i) * width;
        store_narrowed(hn::ShiftRightSame(sums.first[i] + sums.second[i], shift), row + x);
        if constexpr (decltype(folded)::value) {
          store_narrowed(reversed(hn::ShiftRightSame(sums.first[i] - sums.second[i], shift)), row + width - lanes - x);
        }
      }
    });
  });
}

// Small blocks spend more on deciding than on multiplying, so each of their sizes gets code of its own. Calls action(a
// copy of the transform) from a function in which kWidth and kHeight, unless 0, are known to be its size.
template <int kWidth, int kHeight, class Action>
HWY_NOINLINE void with_size(const PrimaryTransform& transform, Action action) {
  PrimaryTransform known = transform;
  if constexpr (kWidth != 0) known.size = {kWidth, kHeight};
  action(known);
}

template <class Action>
HWY_INLINE void specialised(const PrimaryTransform& transform, Action action) {
  const Size size = transform.size;
  if (size.width > 8 || size.height > 8) return with_size<0, 0>(transform, action);
  if (size.width == 4) {
    return size.height == 4 ? with_size<4, 4>(transform, action) : with_size<4, 8>(transform, action);
  }
  return size.height == 4 ? with_size<8, 4>(transform, action) : with_size<8, 8>(transform, action);
}

HWY_INLINE void inverse_block(int16_t* residual, View<const int16_t> coefficients, Size extent,
                              const PrimaryTransform& transform) {
  // Changes nothing, but bounds the loops where the size is known.
  extent = {clip3(4, transform.size.width, extent.width), clip3(4, transform.size.height, extent.height)};
  Pairs columns;
  for (int row = 0; row < extent.height / 2; ++row) {
    const int16_t* first = coefficients.row(2 * row - (row & 1));
    for (int x = 0; x < extent.width; x += 8) {
      store_paired(hn::LoadU(Eight(), first + x), hn::LoadU(Eight(), first + 2 * coefficients.stride + x),
                   columns.at(row, x));
    }
  }
  Pairs rows;
  inverse_columns(rows, columns, extent, transform);
  inverse_rows(residual, rows, extent, transform);
}

void inverse(int16_t* residual, View<const int16_t> coefficients, Size extent, const PrimaryTransform& transform) {
  if (is_thin(transform.size)) return plain_inverse_transform(residual, coefficients, extent, transform);
  specialised(transform, [&](const PrimaryTransform& known)
                             QUINTET_INLINED { inverse_block(residual, coefficients, extent, known); });
}

HWY_INLINE Pass forward_pass(TransformType type, int length, int lines, int shift) {
  const int kept = kept_frequencies(type, length);
  return {transform_matrix(type, length).forward, length / 4, lines, is_folded(type, length) ? kept / 2 : kept,
          1 << (shift - 1)};
}

HWY_INLINE void pair_residual_rows(Pairs& output, const int16_t* residual, Size size, bool folded) {
  const auto at = [&](int x, int y) QUINTET_INLINED { return hn::LoadU(Eight(), residual + y * size.width + x); };
  for (int y = 0; y < (folded ? size.height / 2 : size.height); y += 2) {
    for (int x = 0; x < size.width; x += 8) {
      const auto upper = at(x, y);
      const auto lower = at(x, y + 1);
      if (folded) {
        const auto upper_mirror = at(x, size.height - 1 - y);
        const auto lower_mirror = at(x, size.height - 2 - y);
        store_paired(upper + upper_mirror, lower + lower_mirror, output.at(y, x));
        store_paired(upper - upper_mirror, lower - lower_mirror, output.at(y + 1, x));
      } else {
        store_paired(upper, lower, output.at(y / 2, x));
      }
    }
  }
}

// Folded, the lines of the result are the even frequencies followed by the odd ones.
HWY_INLINE void forward_columns(Pairs& output, Pairs& input, const PrimaryTransform& transform) {
  const int shift = transform.first_forward_shift();
  const Pass pass = forward_pass(transform.vertical, transform.size.height, transform.size.width, shift);
  // The last bit is shifted out after saturation, which so limits the values to 15 bits.
  const auto store_pairs = [&](auto a, auto b, int16_t* target) QUINTET_INLINED {
    store(hn::ShiftRight<1>(zip_narrowed(hn::ShiftRightSame(a, shift - 1), hn::ShiftRightSame(b, shift - 1))), target);
  };
  with_shape(pass.outputs, is_folded(transform.vertical, transform.size.height),
             [&](auto lanes, auto folded) QUINTET_INLINED {
               sweep<lanes(), folded()>(input, pass, [&](int x, int k, const auto& sums) QUINTET_INLINED {
                 HWY_UNROLL(2)
                 for (int i = 0; i < 4; i += 2) {
                   int16_t* target = output.at((x + i) / 2, k);
                   if constexpr (decltype(folded)::value) {
                     store_pairs(sums.first[i], sums.first[i + 1], target);
                     store_pairs(sums.second[i], sums.second[i + 1], target + 2 * pass.outputs);
                   } else {
                     store_pairs(sums.first[i] + sums.second[i], sums.first[i + 1] + sums.second[i + 1], target);
                   }
                 }
               });
             });
}

HWY_INLINE void fold_lines(Pairs& output, Pairs& input, int length, int lines) {
  static constexpr BytePattern kSwapWithinPairs = make_pattern([](int i) { return (i % 16) ^ 2; });
  for (int step = 0; step < length / 4; ++step) {
    for (int line = 0; line < lines; line += kLanes / 2) {
      const Tile near = hn::Load(Words(), input.at(step, line));
      const Tile mirror = shuffle(hn::Load(Words(), input.at(length / 2 - 1 - step, line)), kSwapWithinPairs);
      store(near + mirror, output.at(2 * step, line));
      store(near - mirror, output.at(2 * step + 1, line));
    }
  }
}

HWY_INLINE void forward_rows(int16_t* coefficients, Pairs& input, const PrimaryTransform& transform) {
  const int shift = transform.second_forward_shift();
  const int stride = transform.coded_size().width;
  const Pass pass = forward_pass(transform.horizontal, transform.size.width, transform.kept_size().height, shift);
  const int row_step = is_folded(transform.vertical, transform.size.height) ? 2 : 1;
  with_shape(
      pass.outputs, is_folded(transform.horizontal, transform.size.width),
      [&](auto lanes, auto folded) QUINTET_INLINED {
        sweep<lanes(), folded()>(input, pass, [&](int line, int k, const auto& sums) QUINTET_INLINED {
          const int first_row = line * row_step < pass.lines ? line * row_step : line * row_step - pass.lines + 1;
          HWY_UNROLL(4)
          for (int i = 0; i < 4; ++i) {
            int16_t* row = coefficients + (first_row + i * row_step) * stride;
            if constexpr (decltype(folded)::value) {
              store(zip_narrowed(hn::ShiftRightSame(sums.first[i], shift), hn::ShiftRightSame(sums.second[i], shift)),
                    row + 2 * k);
            } else {
              store_narrowed(hn::ShiftRightSame(sums.first[i] + sums.second[i], shift), row + k);
            }
          }
        });
      });
}

HWY_INLINE void forward_block(int16_t* coefficients, const int16_t* residual, const PrimaryTransform& transform) {
  const Size size = transform.size;
  if (transform.kept_size() != transform.coded_size()) std::fill_n(coefficients, transform.coded_size().area(), 0);
  Pairs scratch;
  Pairs rows;
  pair_residual_rows(scratch, residual, size, is_folded(transform.vertical, size.height));
  forward_columns(rows, scratch, transform);
  const bool folded = is_folded(transform.horizontal, size.width);
  if (folded) fold_lines(scratch, rows, size.width, transform.kept_size().height);
  forward_rows(coefficients, folded ? scratch : rows, transform);
}

void forward(int16_t* coefficients, const int16_t* residual, const PrimaryTransform& transform) {
  if (is_thin(transform.size)) return plain_forward_transform(coefficients, residual, transform);
  specialised(transform,
              [=](const PrimaryTransform& known) QUINTET_INLINED { forward_block(coefficients, residual, known); });
}

void scale(int16_t* coefficients, const int16_t* levels, int count, int factor, int shift) {
  const Words d;
  const hn::Repartition<int32_t, Words> d32;
  // Each level is paired with a 1, which brings in the rounding.
  const auto multiply = [&](Tile values, int by, int rounding, int right) QUINTET_INLINED {
    const Tile weights = hn::BitCast(d, hn::Set(d32, by + (rounding << 16)));
    const Tile one = hn::Set(d, 1);
    return pack_to_int16(hn::ShiftRightSame(multiply_add_pairs(hn::InterleaveLower(d, values, one), weights), right),
                         hn::ShiftRightSame(multiply_add_pairs(hn::InterleaveUpper(d, values, one), weights), right));
  };
  int i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    const Tile values = hn::LoadU(d, levels + i);
    store(shift >= 0 ? multiply(values, factor, (1 << shift) >> 1, shift)
                     : multiply(multiply(values, factor, 0, 0), 1 << -shift, 0, 0),
          coefficients + i);
  }
  for (; i < count; ++i) coefficients[i] = scale_level(levels[i], factor, shift);
}

void secondary(int16_t* output, const int16_t* input, const int16_t* matrix, int inputs, int outputs) {
  for (int i = 0; i < outputs; i += kLanes) {
    store(multiply_by_matrix<7>(input, matrix + 2 * i, inputs, outputs), output + i);
  }
}

uint64_t sum_of_squares(const int16_t* values, int count) {
  const hn::Repartition<uint64_t, Words> d64;
  auto sums = hn::Zero(d64);
  int i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    const Tile tile = hn::LoadU(Words(), values + i);
    const auto squares = hn::BitCast(d64, multiply_add_pairs(tile, tile));
    sums += hn::ShiftRight<32>(squares) + (squares & hn::Set(d64, UINT32_MAX));
  }
  uint64_t sum = hn::GetLane(hn::SumOfLanes(d64, sums));
  for (; i < count; ++i) sum += int64_t{values[i]} * values[i];
  return sum;
}

void install(TransformKernels& kernels) {
  kernels = {scale, inverse, forward, secondary, sum_of_squares};
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE::tiles
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

void install_vector_kernels(TransformKernels& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, tiles::install, kernels);
}

}  // namespace quintet
#endif
