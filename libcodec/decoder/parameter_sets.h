// The latest parameter set of each kind and id. Pictures share the sets that they use, so a new one disturbs nobody.
#pragma once

#include <array>
#include <memory>

#include "bitstream/aps.h"
#include "bitstream/nal_unit.h"
#include "bitstream/picture_layout.h"

namespace quintet {

// Asking for a set that was never sent fails with Fault::BadStream.
class ParameterSetStore {
 public:
  // A set that is sent again unchanged keeps its address.
  void store_sps(Bytes rbsp, StreamFormat format);
  void store_pps(Bytes rbsp);
  void store_aps(const Aps& aps);

  std::shared_ptr<const Sps> sps(int id) const;
  std::shared_ptr<const Pps> pps(int id) const;
  std::shared_ptr<const AlfAps> alf(int id) const;
  std::shared_ptr<const LmcsAps> lmcs(int id) const;
  std::shared_ptr<const ScalingListAps> scaling_list(int id) const;

  // Of a PPS and the SPS that it names.
  std::shared_ptr<const PictureLayout> layout(int pps_id);

 private:
  template <class Set>
  struct Slot {
    Bytes rbsp;
    std::shared_ptr<const Set> set;
  };
  template <class Set>
  using ApsSlots = std::array<std::shared_ptr<const Set>, kApsIdCount>;

  std::array<Slot<Sps>, kSpsIdCount> sps_;
  std::array<Slot<Pps>, kPpsIdCount> pps_;
  std::array<std::shared_ptr<const PictureLayout>, kPpsIdCount> layouts_;
  ApsSlots<AlfAps> alf_;
  ApsSlots<LmcsAps> lmcs_;
  ApsSlots<ScalingListAps> scaling_lists_;
};

}  // namespace quintet
