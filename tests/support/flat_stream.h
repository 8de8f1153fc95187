// Writes small streams of flat grey pictures in any structure, to test all that surrounds slice data.
#pragma once

#include <vector>

#include "bitstream/header_syntax.h"
#include "bitstream/sei.h"

namespace quintet::testing {

// A picture with active references copies the first of them. Any other is intra, with all samples at `level`.
struct FlatPicture {
  NalType type = NalType::Trail;
  int poc = 0;
  std::vector<int> references{};  // Order counts.
  std::vector<int> kept{};        // Inactive entries.
  int level = 100;
  bool is_b = false;       // Both lists then hold the references.
  bool long_term = false;  // The first reference is named by its low bits.
  bool non_reference = false;
  bool output = true;
  bool no_output_of_prior_pics = false;
  int recovery_count = 0;
  int layer = 0;
  bool block_copy = false;  // An intra picture merges with the padding vector, which is illegal.
};

class FlatStream {
 public:
  // One CTU of 8-bit 4:0:0, with order counts of four bits.
  explicit FlatStream(int reorder_depth = 0);

  // These may be changed between calls.
  Sps sps;
  Pps pps;

  Bytes parameter_sets(int layer = 0);
  // The slice, after the parameter sets if it is a random access point.
  Bytes packet(const FlatPicture& picture);
  std::vector<Bytes> packets(const std::vector<FlatPicture>& pictures);
};

Bytes nal_unit(NalType type, ByteSpan rbsp = {});
Bytes sei_unit(const SeiMessage& message);
Bytes joined(const std::vector<Bytes>& parts);

}  // namespace quintet::testing
