#include "dsp/intra.h"
#include "dsp/mip_tables.h"

namespace quintet {
namespace {

// Each mode twice: as it is, and with its outputs transposed.
template <int kSide, int kInputs, size_t kCount>
constexpr auto packed(const std::array<uint8_t, kCount>& weights) {
  constexpr int kOutputs = kSide * kSide;
  constexpr int kModes = kCount / (kOutputs * kInputs);
  std::array<std::array<int16_t, kOutputs*(kInputs + kInputs % 2)>, 2 * kModes> matrices{};
  for (int i = 0; i < static_cast<int>(kCount); ++i) {
    const int input = i % kInputs;
    const int output = i / kInputs % kOutputs;
    const int mode = i / (kInputs * kOutputs);
    const int start = input / 2 * 2 * kOutputs + input % 2;
    const auto weight = static_cast<int16_t>(weights[i] - 32);
    matrices[2 * mode][start + 2 * output] = weight;
    matrices[2 * mode + 1][start + 2 * (output % kSide * kSide + output / kSide)] = weight;
  }
  return matrices;
}

alignas(64) constexpr auto kMatrices0 = packed<4, 4>(kMipWeights0);
alignas(64) constexpr auto kMatrices1 = packed<4, 8>(kMipWeights1);
alignas(64) constexpr auto kMatrices2 = packed<8, 7>(kMipWeights2);

}  // namespace

const int16_t* mip_matrix(int size_class, int mip_mode, bool transposed) {
  const int index = 2 * mip_mode + static_cast<int>(transposed);
  if (size_class == 0) return kMatrices0[index].data();
  return size_class == 1 ? kMatrices1[index].data() : kMatrices2[index].data();
}

}  // namespace quintet
