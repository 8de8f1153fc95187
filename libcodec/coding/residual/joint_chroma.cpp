#include "coding/residual/joint_chroma.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace quintet {
namespace {

// Sets target[i] = combine(a[i], b[i]). Pieces of a fixed length, in arrays of their own, become vector code.
template <int kPiece = 16, class Combine>
void combine_arrays(int16_t* target, const int16_t* a, const int16_t* b, int count, Combine combine) {
  int done = 0;
  for (; done + kPiece <= count; done += kPiece) {
    std::array<int16_t, kPiece> piece;
    for (int i = 0; i < kPiece; ++i) piece[i] = static_cast<int16_t>(combine(a[done + i], b[done + i]));
    std::memcpy(target + done, piece.data(), sizeof(piece));
  }
  for (; done < count; ++done) target[done] = static_cast<int16_t>(combine(a[done], b[done]));
}

}  // namespace

void split_joint_chroma(int mode, bool negative, int16_t* cb, int16_t* cr, int count) {
  const int16_t* carrier = mode == 3 ? cr : cb;
  const int16_t factor = negative ? -1 : 1;
  const int shift = mode == 2 ? 0 : 1;
  combine_arrays(mode == 3 ? cb : cr, carrier, carrier, count, [=](int16_t value, int16_t) {
    return static_cast<int16_t>(std::max<int16_t>(value, -INT16_MAX) * factor) >> shift;
  });
}

void join_chroma(int mode, bool negative, const int16_t* cb, const int16_t* cr, int16_t* joint, int count) {
  // Least squares, in 1/2^14: the mean, or 4/5 of the carrier and 2/5 of the other.
  const int16_t carrier_weight = mode == 2 ? 8192 : 13107;
  const auto other_weight = static_cast<int16_t>((mode == 2 ? 8192 : 6554) * (negative ? -1 : 1));
  combine_arrays(joint, mode == 3 ? cr : cb, mode == 3 ? cb : cr, count, [=](int16_t carrier, int16_t other) {
    const int sum = carrier * carrier_weight + other * other_weight;
    return (sum + 8191 + static_cast<int>(sum < 0)) >> 14;  // Ties go towards zero, so that they cause no drift.
  });
}

}  // namespace quintet
