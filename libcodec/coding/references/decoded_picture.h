// A picture as later pictures see it.
#pragma once

#include <array>
#include <cstdint>
#include <memory>

#include "base/fixed_vector.h"
#include "base/frame.h"
#include "base/worker_pool.h"
#include "coding/motion.h"

namespace quintet {

// What one 8x8 cell leaves for temporal motion prediction.
struct TemporalMotion {
  std::array<Mv, 2> mv{};
  std::array<int16_t, 2> poc_distance{};  // This picture's POC minus that of the reference.
  std::array<bool, 2> used{};
  std::array<bool, 2> long_term{};
};

struct DecodedPicture {
  Frame frame;  // At the coded size.
  int poc = 0;
  Rect scaling_window;  // In luma samples; may reach beyond the picture.
  int subpicture_count = 1;
  // For the decoder: the number, in decoding order, of the latest damaged picture that this one is or depends on.
  int64_t latest_damage = -1;

  // Null where no block has motion: in intra and generated pictures, and in those that nothing refers to.
  std::shared_ptr<Grid<TemporalMotion, 3>> temporal_motion;

  // Luma rows, from the top. Both complete when the picture is done or given up.
  mutable Progress motion_rows;  // Of temporal_motion.
  mutable Progress sample_rows;  // Of the frame, after all filters, with their chroma and their margins.
};

struct Reference {
  std::shared_ptr<const DecodedPicture> picture;
  int poc = 0;
  bool long_term = false;
};

inline constexpr int kMaxActiveReferences = 15;

// The active entries of one list.
using ReferenceList = FixedVector<Reference, kMaxActiveReferences>;

}  // namespace quintet
