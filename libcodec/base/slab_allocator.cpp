#include "base/slab_allocator.h"

#include <sys/mman.h>

#include <cstring>
#include <new>

namespace quintet {
namespace {

// AddressSanitizer guards the ends of blocks on the heap only.
#if defined(__SANITIZE_ADDRESS__)
constexpr bool kChecksAddresses = true;
#elif defined(__has_feature)
constexpr bool kChecksAddresses = __has_feature(address_sanitizer);
#else
constexpr bool kChecksAddresses = false;
#endif

constexpr size_t kHugePage = size_t{2} << 20;
constexpr size_t kLeastSlab = 8 * kHugePage;

SlabAllocator::Block aligned_block(size_t size, size_t alignment) {
  const std::align_val_t aligned{alignment};
  return {static_cast<std::byte*>(operator new(size, aligned)),
          [aligned](std::byte* memory) { operator delete(memory, aligned); }};
}

// Where the system has none, the memory works all the same.
void ask_for_huge_pages([[maybe_unused]] std::span<std::byte> memory) {
#ifdef MADV_HUGEPAGE
  madvise(memory.data(), memory.size(), MADV_HUGEPAGE);
#endif
}

}  // namespace

auto SlabAllocator::allocate(size_t size) -> Block {
  Block block;
  std::unique_lock lock(mutex_);
  allocated_ += size;
  if (kChecksAddresses || allocated_ < kHugePage) {
    block = aligned_block(size, alignof(std::max_align_t));
  } else {
    if (size > unused_.size()) start_slab(size);
    block = {slab_, unused_.data()};
    unused_ = unused_.subspan(size);
  }
  lock.unlock();
  std::memset(block.get(), 0, size);
  return block;
}

// Pages become real only when they are touched, so the unused part of a slab costs nothing.
void SlabAllocator::start_slab(size_t block_size) {
  const size_t size = (kLeastSlab / block_size + 1) * block_size;
  slab_ = aligned_block(size, kHugePage);
  unused_ = {slab_.get(), size};
  ask_for_huge_pages(unused_);
}

}  // namespace quintet
