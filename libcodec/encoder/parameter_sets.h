// The SPSs and PPSs of a stream, all fixed before its first picture.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "bitstream/nal_unit.h"
#include "bitstream/picture_layout.h"
#include "encoder/gop_structure.h"
#include "encoder/settings.h"

namespace quintet {

// One SPS with its PPSs.
struct Sequence {
  std::shared_ptr<const Sps> sps;
  std::array<std::shared_ptr<const Pps>, 2> pps;  // Without and with QP deltas.
  std::shared_ptr<const Pps> weighted_pps;        // Null without weighted prediction.
  std::shared_ptr<const PictureLayout> layout;
  Bytes units;  // All of them, as a byte stream.
};

// Containers want the parameter sets before any picture has been seen, and merely enabling the screen content tools
// costs camera video bits. So there is an SPS without them and one with them, and each IDR picture picks one.
class ParameterSets {
 public:
  // Throws Error if the video does not fit the level that the settings ask for.
  ParameterSets(const Settings& settings, const Video& video);

  const Sequence& for_content(bool screen) const { return screen ? sequences_.back() : sequences_.front(); }
  Bytes units() const;

 private:
  std::vector<Sequence> sequences_;
};

// The lists of a picture as they are signalled: by their index where the SPS has them.
RefPicLists signalled_lists(const ReferenceChoice& choice, int64_t picture, const Sps& sps);

}  // namespace quintet
