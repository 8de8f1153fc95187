// The rates of residual_coding in the forms that the searches for levels look them up in.
#pragma once

#include <array>
#include <cstdint>

#include "dsp/transform.h"
#include "dsp/trellis.h"
#include "entropy/rate_table.h"

namespace quintet {

// From a Rate to the unit of the trellis.
inline constexpr int kTrellisShift = kLog2RateOfBit - kLog2TrellisBit;

// For luma or for chroma, in the unit of the trellis. Each part is derived when it is first needed after a refresh.
class LevelRates {
 public:
  using CoordinateRates = std::array<uint16_t, kMaxCodedSide>;

  struct ForTrellis {
    std::array<TrellisRates, TrellisRates::kDiagonals> by_diagonal;
    std::array<uint8_t, 6> last_level;
  };

  LevelRates(const RateTable& rates, bool chroma) : rates_(rates), chroma_(chroma) {}

  // Of the last position's coordinates, by the side of the block.
  const CoordinateRates& last_column(int width) { return last_coordinate(0, floor_log2(width)); }
  const CoordinateRates& last_row(int height) { return last_coordinate(1, floor_log2(height)); }

  const ForTrellis& for_trellis() {
    if (trellis_.renew(rates_)) derive_for_trellis();
    return trellis_.value;
  }

 private:
  template <class T>
  struct Derived {
    T value{};
    uint64_t revision = UINT64_MAX;

    // Whether the caller has to derive the value.
    bool renew(const RateTable& rates) {
      const bool stale = revision != rates.revision();
      revision = rates.revision();
      return stale;
    }
  };

  const CoordinateRates& last_coordinate(int axis, int log2_side) {
    if (last_[axis][log2_side].renew(rates_)) derive_last_coordinate(axis, log2_side);
    return last_[axis][log2_side].value;
  }
  void derive_last_coordinate(int axis, int log2_side);
  void derive_for_trellis();

  const RateTable& rates_;
  bool chroma_;
  std::array<std::array<Derived<CoordinateRates>, 7>, 2> last_;
  Derived<ForTrellis> trellis_;
};

}  // namespace quintet
