// Holds source pictures until enough of the future is known, and groups them into mini-GOPs.
#pragma once

#include <deque>
#include <optional>

#include "encoder/lookahead/lookahead_picture.h"
#include "encoder/settings.h"
#include "encoder/workshop.h"

namespace quintet {

// A mini-GOP to be coded, with what is known of the pictures around it.
struct MiniGop {
  LookaheadPictures window;  // In coding order: its own pictures, then all later ones that have their place.
  int length = 0;
  int pictures_beyond = 0;   // How many can follow the window before a key picture or a cut.
  bool ends_stream = false;  // Whether the window does.
  LookaheadPictures around;  // In display order: its own pictures, and those that the temporal filter may reach.
};

// For the owner's thread. Its decisions depend on the pictures alone, never on the progress of the jobs.
class Lookahead {
 public:
  // Analysis assumes that blocks which nothing inherits from get `base_qp`.
  Lookahead(const Settings& settings, float base_qp, Workshop& workshop);

  void add(Frame frame, SourceNotes notes);
  void finish() { finished_ = true; }

  // The next mini-GOP, if it is due.
  std::optional<MiniGop> take();

  int pictures_held() const { return static_cast<int>(added_ - taken_); }
  // The most that it holds once take() has nothing to give.
  int capacity() const { return settings_.lookahead + flash_horizon_; }

 private:
  enum class Boundary : uint8_t { None, Cut, Cra, Idr };

  const std::shared_ptr<LookaheadPicture>& picture(int64_t number) const;
  LookaheadPictures path(int64_t from, int64_t to) const;
  std::vector<Change> changes(int64_t first, int64_t end);
  bool is_cut(int64_t number);
  Boundary boundary_at(int64_t number);
  int64_t next_regular_key() const;
  int pictures_left_in_scene();
  void plan_mini_gop();

  const Settings& settings_;
  float base_qp_;
  Workshop& workshop_;
  int flash_horizon_;
  PyramidPools pools_;
  std::deque<std::shared_ptr<LookaheadPicture>> pictures_;  // In display order, from a few before those held.
  std::deque<LookaheadPictures> planned_;
  int64_t added_ = 0;
  int64_t placed_ = 0;
  int64_t taken_ = 0;
  int64_t last_key_ = 0;
  int64_t last_idr_ = 0;
  bool finished_ = false;
};

}  // namespace quintet
