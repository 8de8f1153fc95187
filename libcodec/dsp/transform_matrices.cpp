#include "dsp/transform_matrices.h"

#include "dsp/transform_tables.h"

namespace quintet {
namespace {

constexpr int dct2_entry(int length, int frequency, int sample) {
  int phase = frequency * (64 / length) * (2 * sample + 1) % 256;
  if (phase > 128) phase = 256 - phase;
  return phase <= 64 ? kDct2Cosines[phase] : -kDct2Cosines[128 - phase];
}

constexpr int dst7_entry(int length, int frequency, int sample) {
  const int half_period = 2 * length + 1;
  const int phase = (2 * frequency + 1) * (sample + 1);
  const int from_zero = std::min(phase % half_period, half_period - phase % half_period);
  const int magnitude = from_zero == 0 ? 0 : kDst7Sines[length - 4 + from_zero - 1];
  return phase / half_period % 2 == 0 ? magnitude : -magnitude;
}

constexpr int16_t matrix_entry(TransformType type, int length, int frequency, int sample) {
  if (type == TransformType::Dct2) return static_cast<int16_t>(dct2_entry(length, frequency, sample));
  if (type == TransformType::Dst7) return static_cast<int16_t>(dst7_entry(length, frequency, sample));
  return static_cast<int16_t>((frequency % 2 == 0 ? 1 : -1) * dst7_entry(length, frequency, length - 1 - sample));
}

template <int kCount>
struct alignas(64) Entries : std::array<int16_t, kCount> {};

template <int kSteps, int kOutputs, class Entry>
constexpr auto packed(Entry entry) {
  Entries<kSteps * 4 * kOutputs> entries{};
  for (int i = 0; i < kSteps * 4 * kOutputs; ++i) {
    entries[i] = entry(i / (4 * kOutputs), i / (2 * kOutputs) % 2, i / 2 % kOutputs, i % 2);
  }
  return entries;
}

template <TransformType kType, int kLength>
struct Layouts {
  static constexpr int kKept = kept_frequencies(kType, kLength);
  static constexpr int kFold = is_folded(kType, kLength) ? 2 : 1;

  static constexpr auto kRows = [] {
    Entries<kKept * kLength> rows{};
    for (int i = 0; i < kKept * kLength; ++i) rows[i] = matrix_entry(kType, kLength, i / kLength, i % kLength);
    return rows;
  }();

  static constexpr auto kInverse = packed<kKept / 4, kLength / kFold>([](int step, int part, int output, int input) {
    return matrix_entry(kType, kLength, 4 * step + part + 2 * input, output);
  });

  static constexpr auto kForward = packed<kLength / 4, kKept / kFold>([](int step, int part, int output, int input) {
    return kFold == 2 ? matrix_entry(kType, kLength, 2 * output + part, 2 * step + input)
                      : matrix_entry(kType, kLength, output, 4 * step + 2 * part + input);
  });
};

template <TransformType kType, int kLength>
constexpr TransformMatrix matrix_of() {
  using L = Layouts<kType, kLength>;
  if constexpr (kType != TransformType::Dct2 && (kLength < 4 || kLength > 32)) {
    return {};
  } else if constexpr (kLength < 4) {
    return {L::kRows.data()};
  } else {
    return {L::kRows.data(), L::kInverse.data(), L::kForward.data()};
  }
}

template <TransformType kType>
constexpr std::array<TransformMatrix, 7> matrices_of() {
  return {TransformMatrix{},      matrix_of<kType, 2>(),  matrix_of<kType, 4>(), matrix_of<kType, 8>(),
          matrix_of<kType, 16>(), matrix_of<kType, 32>(), matrix_of<kType, 64>()};
}

template <size_t kCount>
constexpr auto packed_lfnst(const std::array<int8_t, kCount>& table, LfnstWay way) {
  constexpr int kMatrixSize = kCount / 8;
  constexpr int kRegion = kMatrixSize / 16;
  const bool inverse = way == LfnstWay::Inverse;
  const int outputs = inverse ? kRegion : 16;
  Entries<kCount> entries{};
  for (int i = 0; i < static_cast<int>(kCount); ++i) {
    const int place = i % kMatrixSize;
    const int input = place / (2 * outputs) * 2 + place % 2;
    const int output = place / 2 % outputs;
    entries[i] = table[i - place + (inverse ? input * kRegion + output : output * kRegion + input)];
  }
  return entries;
}

constexpr auto kInverse16 = packed_lfnst(kLfnst16, LfnstWay::Inverse);
constexpr auto kForward16 = packed_lfnst(kLfnst16, LfnstWay::Forward);
constexpr auto kInverse48 = packed_lfnst(kLfnst48, LfnstWay::Inverse);
constexpr auto kForward48 = packed_lfnst(kLfnst48, LfnstWay::Forward);

}  // namespace

constexpr std::array<std::array<TransformMatrix, 7>, 3> kTransformMatrices{
    matrices_of<TransformType::Dct2>(), matrices_of<TransformType::Dst7>(), matrices_of<TransformType::Dct8>()};

const int16_t* lfnst_matrix(LfnstWay way, int region, int set, int index) {
  const int start = (2 * set + index - 1) * 16 * region;
  if (region == 16) return &(way == LfnstWay::Inverse ? kInverse16 : kForward16)[start];
  return &(way == LfnstWay::Inverse ? kInverse48 : kForward48)[start];
}

}  // namespace quintet
