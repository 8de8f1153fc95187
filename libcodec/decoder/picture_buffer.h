// The decoded picture buffer: keeps the references, and equips each new picture with its memory and its lists.
#pragma once

#include <functional>
#include <memory>

#include "base/pool.h"
#include "coding/coded_picture.h"
#include "coding/references/reference_set.h"
#include "decoder/picture_unit.h"
#include "decoder/random_access.h"

namespace quintet {

// Gives frames without a margin.
using FrameAllocator = std::function<Frame(const FrameFormat&)>;

// For each picture call mark(), and then either leave_out() or equip() and store().
class PictureBuffer {
 public:
  // Without an allocator the frames come from a pool.
  explicit PictureBuffer(FrameAllocator allocator) : allocator_(std::move(allocator)) {}

  const ReferenceSet& references() const { return references_; }
  void clear() { references_.clear(); }

  // Drops what the picture's lists do not name.
  void mark(const PictureUnit& unit, const Placement& place);

  bool depends_on_left_out(const PictureUnit& unit, int poc) const;
  void leave_out(int poc) { references_.add({poc, nullptr}); }

  // Takes the unit's slices. A lost reference is replaced by the nearest picture and noted as the unit's error.
  std::shared_ptr<CodedPicture> equip(PictureUnit& unit, const Placement& place);
  void store(const std::shared_ptr<const DecodedPicture>& picture) { references_.add({picture->poc, picture}); }

 private:
  void generate_missing(const PictureUnit& unit, int poc);
  std::shared_ptr<const DecodedPicture> generated_picture(const PictureUnit& unit);
  std::shared_ptr<const DecodedPicture> substitute(const PictureUnit& unit, int poc);
  Reference resolve(PictureUnit& unit, int poc, const ReferenceName& name);
  std::shared_ptr<CodedPicture> take_coded_picture();

  FrameAllocator allocator_;
  ReferenceSet references_;
  std::weak_ptr<const DecodedPicture> generated_;
  FramePool frames_;
  Pool<CodedPicture> coded_pictures_;
  Pool<Grid<TemporalMotion, 3>> motion_grids_;
};

}  // namespace quintet
