// Motion vectors and the motion record of a block.
#pragma once

#include <array>
#include <cstdint>

namespace quintet {

// In 1/16 luma sample, 18 bits. Block copy vectors use the same unit.
struct Mv {
  int32_t x = 0;
  int32_t y = 0;

  constexpr bool is_zero() const { return (x | y) == 0; }
  friend constexpr bool operator==(Mv, Mv) = default;
  friend constexpr Mv operator+(Mv a, Mv b) { return {a.x + b.x, a.y + b.y}; }
  friend constexpr Mv operator-(Mv a, Mv b) { return {a.x - b.x, a.y - b.y}; }
  friend constexpr Mv operator-(Mv a) { return {-a.x, -a.y}; }
  friend constexpr Mv operator*(Mv a, int factor) { return {a.x * factor, a.y * factor}; }
};

inline constexpr int kMvFractionBits = 4;

// An unused list has index -1 and a zero vector, so that records compare without tests.
struct Motion {
  std::array<Mv, 2> mv{};
  std::array<int8_t, 2> ref_idx{-1, -1};
  uint8_t bcw_idx = 0;
  bool alt_half_pel = false;  // hpelIfIdx

  constexpr bool uses(int list) const { return ref_idx[list] >= 0; }
  constexpr bool is_bi() const { return uses(0) && uses(1); }
  constexpr int first_list() const { return uses(0) ? 0 : 1; }

  constexpr void set(int list, int index, Mv vector) {
    ref_idx[list] = static_cast<int8_t>(index);
    mv[list] = vector;
  }
  constexpr void drop(int list) {
    set(list, -1, {});
    bcw_idx = 0;
  }

  // Equality as the candidate lists see it: without the weight and filter indices.
  constexpr bool moves_like(const Motion& other) const {
    return mv[0] == other.mv[0] && mv[1] == other.mv[1] && ref_idx[0] == other.ref_idx[0] &&
           ref_idx[1] == other.ref_idx[1];
  }
  friend constexpr bool operator==(const Motion&, const Motion&) = default;
};

// MotionModelIdc.
enum class MotionModel : uint8_t { Translation, Affine4, Affine6 };

constexpr int control_point_count(MotionModel model) {
  return static_cast<int>(model) + 1;
}

// The vectors at the top-left, top-right and bottom-left corner of an affine block.
using ControlPoints = std::array<Mv, 3>;

}  // namespace quintet
