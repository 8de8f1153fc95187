#include "base/slab_allocator.h"

#include <sys/mman.h>

#include <cstdint>
#include <new>
#include <vector>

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

SlabAllocator::Block heap_block(size_t size) {
  const auto bytes = std::make_shared<std::vector<std::byte>>(size);
  return {bytes, bytes->data()};
}

// Pages become real only when they are touched, so the unused part of a slab costs nothing.
SlabAllocator::Block mapped_block(size_t size) {
  auto* start =
      static_cast<std::byte*>(mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  if (start == MAP_FAILED) throw std::bad_alloc();
  return {start, [size](std::byte* mapping) { munmap(mapping, size); }};
}

// Where the system has none, the memory works all the same.
void ask_for_huge_pages([[maybe_unused]] std::span<std::byte> memory) {
#ifdef MADV_HUGEPAGE
  madvise(memory.data(), memory.size(), MADV_HUGEPAGE);
#endif
}

}  // namespace

auto SlabAllocator::allocate(size_t size) -> Block {
  const std::lock_guard lock(mutex_);
  allocated_ += size;
  if (kChecksAddresses || allocated_ < kHugePage) return heap_block(size);
  if (size > unused_.size()) start_slab(size);
  Block block(slab_, unused_.data());
  unused_ = unused_.subspan(size);
  return block;
}

void SlabAllocator::start_slab(size_t block_size) {
  const size_t size = (kLeastSlab / block_size + 1) * block_size;
  slab_ = mapped_block(size + kHugePage);
  unused_ = {slab_.get() + -reinterpret_cast<uintptr_t>(slab_.get()) % kHugePage, size};
  ask_for_huge_pages(unused_);
}

}  // namespace quintet
