// Where a picture stands in its sequence: its order count, and whether it is decoded and shown (clauses 8.1.2
// and 8.3.1).
#pragma once

#include <memory>
#include <optional>

#include "decoder/picture_unit.h"

namespace quintet {

struct Placement {
  int poc = 0;
  bool starts_sequence = false;    // A CLVSS picture.
  bool is_exact = true;            // False if it may be predicted from before the start of decoding. It is not shown.
  bool completes_refresh = false;  // The first picture at or after the recovery point of the latest GDR picture.
};

class RandomAccess {
 public:
  // Whether the picture has to be dropped, because decoding has not yet started or started too late for it.
  bool is_undecodable(const PictureUnit& unit) const;

  // For each other picture that has a slice, in decoding order.
  Placement place(const PictureUnit& unit);

  // Decoding starts anew at the next IRAP or GDR picture.
  void restart() { *this = {}; }

 private:
  bool breaks_sequence(const PictureUnit& unit) const;

  std::shared_ptr<const Sps> sps_;  // Null until decoding starts.
  int previous_poc_ = 0;            // Of prevTid0Pic.
  int highest_poc_ = 0;
  bool drops_rasl_ = false;
  std::optional<int64_t> recovery_poc_;     // Of the latest GDR picture, until it is reached.
  std::optional<int64_t> first_exact_poc_;  // If decoding started at a GDR picture.
};

}  // namespace quintet
