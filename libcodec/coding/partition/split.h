// The ways to divide a node of the coding tree.
#pragma once

#include <cstdint>

namespace quintet {

// Horizontal cuts divide the height.
enum class Split : uint8_t { None, Quad, BinaryHorizontal, BinaryVertical, TernaryHorizontal, TernaryVertical };
inline constexpr int kSplitCount = 6;

constexpr bool is_vertical(Split split) {
  return split == Split::BinaryVertical || split == Split::TernaryVertical;
}
constexpr bool is_binary(Split split) {
  return split == Split::BinaryHorizontal || split == Split::BinaryVertical;
}
constexpr bool is_ternary(Split split) {
  return split == Split::TernaryHorizontal || split == Split::TernaryVertical;
}

class SplitSet {
 public:
  constexpr bool has(Split split) const { return (bits_ & bit(split)) != 0; }
  constexpr void add(Split split) { bits_ |= bit(split); }
  constexpr void remove(Split split) { bits_ &= ~bit(split); }

  constexpr int vertical_count() const { return count(Split::BinaryVertical) + count(Split::TernaryVertical); }
  constexpr int horizontal_count() const { return count(Split::BinaryHorizontal) + count(Split::TernaryHorizontal); }
  constexpr bool can_divide() const { return (bits_ & ~bit(Split::None)) != 0; }

 private:
  static constexpr unsigned bit(Split split) { return 1U << static_cast<unsigned>(split); }
  constexpr int count(Split split) const { return has(split) ? 1 : 0; }

  unsigned bits_ = 0;
};

}  // namespace quintet
