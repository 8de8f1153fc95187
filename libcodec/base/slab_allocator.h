// Memory for pictures, cut from slabs of huge pages. In a virtual machine, the faults of ordinary pages can take a
// third of a short encode at a fast preset.
#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <span>

namespace quintet {

// Thread-safe. Made for blocks of one size that are kept for long: a slab is freed only with the last of its blocks.
class SlabAllocator {
 public:
  using Block = std::shared_ptr<std::byte>;

  // Filled with zeros. Throws std::bad_alloc.
  Block allocate(size_t size);

 private:
  void start_slab(size_t block_size);

  std::mutex mutex_;
  size_t allocated_ = 0;
  Block slab_;
  std::span<std::byte> unused_;  // Of that slab.
};

}  // namespace quintet
