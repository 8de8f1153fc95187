// Logarithms and the QP scale. The C library's functions differ between processors in their last bit, which would make
// the stream differ too; these use only arithmetic.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace quintet {

// For positive values; good to 1e-6.
constexpr float log2_of(float value) {
  const auto bits = std::bit_cast<uint32_t>(value);
  const auto mantissa = std::bit_cast<float>((bits & 0x7FFFFFU) | 0x3F800000U);
  const float z = (mantissa - 1) / (mantissa + 1);
  const float z2 = z * z;
  const float series = z * (2.8853901F + z2 * (0.9617967F + z2 * (0.5770780F + z2 * (0.4121986F + z2 * 0.35F))));
  return static_cast<float>(static_cast<int>(bits >> 23) - 127) + series;
}

// With straight lines between the powers of two.
constexpr float rough_log2(float value) {
  return static_cast<float>(std::bit_cast<int32_t>(value) - std::bit_cast<int32_t>(1.0F)) * 0x1p-23F;
}

// Saturates beyond +-100; good to a relative 1e-5.
constexpr float exp2_of(float exponent) {
  exponent = std::clamp(exponent, -100.0F, 100.0F);
  const int biased = static_cast<int>(exponent + 127.5F);
  const float f = exponent - static_cast<float>(biased - 127);
  const float series = 1 + f * (0.6931472F + f * (0.2402265F + f * (0.0555041F + f * (0.0096181F + f * 0.0013334F))));
  return series * std::bit_cast<float>(static_cast<uint32_t>(biased) << 23);
}

constexpr float power_of(float base, float exponent) {
  return exp2_of(exponent * log2_of(base));
}

// The quantiser's step for 8-bit samples.
constexpr float step_of_qp(float qp) {
  return exp2_of((qp - 4) / 6);
}

// The QP offset at which an error that counts `weight` times is worth as many bits as a plain one.
constexpr float qp_offset_of_weight(float weight) {
  return -3 * log2_of(weight);
}

constexpr float weight_of_qp_offset(float offset) {
  return exp2_of(-offset / 3);
}

}  // namespace quintet
