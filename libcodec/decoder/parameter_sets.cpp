#include "decoder/parameter_sets.h"

#include "base/error.h"
#include "bitstream/header_syntax.h"

namespace quintet {
namespace {

template <class Set>
std::shared_ptr<const Set> existing(const std::shared_ptr<const Set>& set, const char* kind, int id) {
  if (!set) fail(Fault::BadStream, kind, " ", id, " is missing");
  return set;
}

}  // namespace

void ParameterSetStore::store_sps(Bytes rbsp, StreamFormat format) {
  Slot<Sps>& slot = sps_[BitReader(rbsp).bits(4)];
  if (slot.set && slot.rbsp == rbsp) return;
  slot.set = std::make_shared<Sps>(read_sps(rbsp, format));
  layouts_ = {};
  slot.rbsp = std::move(rbsp);
}

void ParameterSetStore::store_pps(Bytes rbsp) {
  const uint32_t id = BitReader(rbsp).bits(6);
  Slot<Pps>& slot = pps_[id];
  if (slot.set && slot.rbsp == rbsp) return;
  slot.set = std::make_shared<Pps>(read_pps(rbsp));
  slot.rbsp = std::move(rbsp);
  layouts_[id].reset();
}

void ParameterSetStore::store_aps(const Aps& aps) {
  const int id = aps.adaptation_parameter_set_id;
  if (const auto* content = std::get_if<AlfAps>(&aps.content)) alf_[id] = std::make_shared<AlfAps>(*content);
  if (const auto* content = std::get_if<LmcsAps>(&aps.content)) lmcs_[id] = std::make_shared<LmcsAps>(*content);
  if (const auto* content = std::get_if<ScalingListAps>(&aps.content)) {
    scaling_lists_[id] = std::make_shared<ScalingListAps>(*content);
  }
}

std::shared_ptr<const Sps> ParameterSetStore::sps(int id) const {
  return existing(sps_[id].set, "SPS", id);
}

std::shared_ptr<const Pps> ParameterSetStore::pps(int id) const {
  return existing(pps_[id].set, "PPS", id);
}

std::shared_ptr<const AlfAps> ParameterSetStore::alf(int id) const {
  return existing(alf_[id], "ALF APS", id);
}

std::shared_ptr<const LmcsAps> ParameterSetStore::lmcs(int id) const {
  return existing(lmcs_[id], "LMCS APS", id);
}

std::shared_ptr<const ScalingListAps> ParameterSetStore::scaling_list(int id) const {
  return existing(scaling_lists_[id], "scaling list APS", id);
}

std::shared_ptr<const PictureLayout> ParameterSetStore::layout(int pps_id) {
  if (!layouts_[pps_id]) {
    const Pps& named = *pps(pps_id);
    layouts_[pps_id] = std::make_shared<PictureLayout>(*sps(named.seq_parameter_set_id), named);
  }
  return layouts_[pps_id];
}

}  // namespace quintet
