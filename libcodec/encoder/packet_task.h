// One picture on its way from the lookahead to its packet.
#pragma once

#include <array>
#include <memory>
#include <optional>

#include "bitstream/aps.h"
#include "coding/references/decoded_picture.h"
#include "encoder/lookahead/filter_job.h"
#include "encoder/packet.h"
#include "encoder/parameter_sets.h"
#include "encoder/rate_control/forecast.h"
#include "encoder/search/block_hashes.h"

namespace quintet {

// By APS id; null where a picture may not count on the decoder's.
using AlfStore = std::array<std::shared_ptr<const AlfAps>, kApsIdCount>;

// What a picture leaves for those that predict from it. The frame and filters are valid once its rows are complete.
struct EncodedPicture : DecodedPicture {
  int64_t coding_number = 0;
  int layer = 0;
  AlfStore filters;
  Tones tones;                                // Of its source.
  std::shared_ptr<const BlockHashes> hashes;  // Of its source, if that is screen content.
};

// What a picture's jobs need. It goes when they end, and the source and the references with it.
struct PictureInputs {
  std::shared_ptr<LookaheadPicture> source;
  std::shared_ptr<EncodedPicture> picture;
  const Sequence* sequence = nullptr;
  ReferenceChoice choice{};
  std::array<std::vector<std::shared_ptr<const EncodedPicture>>, 2> references;  // The active ones.
  std::shared_ptr<const EncodedPicture> parent;  // The reference that is coded last; null in a key picture.
  int aps_id = 0;
  std::vector<SeiMessage> messages;
  double seconds_since_previous = 0;  // Between decoding times.

  // Valid once `planned` is complete.
  Grid<float, 4> qp_offsets;  // From the base QP, by importance.
  std::shared_ptr<FilteredSource> filtered;
  bool near_end = false;  // Of the stream.
  Progress planned;

  const PicturePlace& place() const { return source->place; }
};

// What the owner's thread keeps of it.
struct PacketTask {
  int64_t coding_number = 0;
  int64_t priority = 0;
  Forecast forecast;  // Has no curve unless the rate control or the statistics need one.
  float nominal_qp = 0;
  Packet packet;
  size_t filler_size = 0;
  Progress done;
};

}  // namespace quintet
