#include "faults/injection.h"

#include <dlfcn.h>
#include <pthread.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <new>

namespace quintet::testing {

constinit Resource memory;
constinit Resource thread_starts;

void Resource::run_short_at(int64_t index, Shortage shortage) {
  requests_ = 0;
  has_refused_ = false;
  has_refused_a_need_ = false;
  shortage_ = shortage;
  first_refused_ = index;
}

bool Resource::grants(bool optional) {
  const int64_t index = requests_++;
  const int64_t first = first_refused_;
  if (index < first || (index > first && shortage_ == Shortage::Passing)) return true;
  has_refused_ = true;
  if (!optional) has_refused_a_need_ = true;
  return false;
}

namespace {

constexpr std::align_val_t kDefaultAlignment{__STDCPP_DEFAULT_NEW_ALIGNMENT__};

constinit std::atomic<int64_t> live = 0;

void* allocate(size_t size, std::align_val_t alignment, bool optional) noexcept {
  void* block = nullptr;
  const auto boundary = static_cast<size_t>(std::max(alignment, kDefaultAlignment));
  if (!memory.grants(optional) || posix_memalign(&block, boundary, std::max<size_t>(size, 1)) != 0) return nullptr;
  ++live;
  return block;
}

void* allocate_or_throw(size_t size, std::align_val_t alignment = kDefaultAlignment) {
  void* block = allocate(size, alignment, false);
  return block != nullptr ? block : throw std::bad_alloc();
}

void* allocate_or_null(size_t size, std::align_val_t alignment = kDefaultAlignment) noexcept {
  return allocate(size, alignment, true);
}

void release(void* block) noexcept {
  if (block != nullptr) --live;
  std::free(block);
}

}  // namespace

int64_t live_allocations() {
  return live;
}

}  // namespace quintet::testing

// The standard library would lead most forms to the first, but a sanitizer's runtime does not.
using quintet::testing::allocate_or_null;
using quintet::testing::allocate_or_throw;
using quintet::testing::release;
using std::align_val_t;
using std::nothrow_t;

// clang-format off
void* operator new(size_t size) { return allocate_or_throw(size); }
void* operator new[](size_t size) { return allocate_or_throw(size); }
void* operator new(size_t size, align_val_t to) { return allocate_or_throw(size, to); }
void* operator new[](size_t size, align_val_t to) { return allocate_or_throw(size, to); }
void* operator new(size_t size, const nothrow_t&) noexcept { return allocate_or_null(size); }
void* operator new[](size_t size, const nothrow_t&) noexcept { return allocate_or_null(size); }
void* operator new(size_t size, align_val_t to, const nothrow_t&) noexcept { return allocate_or_null(size, to); }
void* operator new[](size_t size, align_val_t to, const nothrow_t&) noexcept { return allocate_or_null(size, to); }

void operator delete(void* block) noexcept { release(block); }
void operator delete[](void* block) noexcept { release(block); }
void operator delete(void* block, size_t) noexcept { release(block); }
void operator delete[](void* block, size_t) noexcept { release(block); }
void operator delete(void* block, align_val_t) noexcept { release(block); }
void operator delete[](void* block, align_val_t) noexcept { release(block); }
void operator delete(void* block, size_t, align_val_t) noexcept { release(block); }
void operator delete[](void* block, size_t, align_val_t) noexcept { release(block); }
void operator delete(void* block, const nothrow_t&) noexcept { release(block); }
void operator delete[](void* block, const nothrow_t&) noexcept { release(block); }
void operator delete(void* block, align_val_t, const nothrow_t&) noexcept { release(block); }
void operator delete[](void* block, align_val_t, const nothrow_t&) noexcept { release(block); }
// clang-format on

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the C library's names are reserved
extern "C" int pthread_create(pthread_t* thread, const pthread_attr_t* attributes, void* (*body)(void*),
                              void* argument) noexcept {
  static const auto real = reinterpret_cast<decltype(&pthread_create)>(dlsym(RTLD_NEXT, "pthread_create"));
  return quintet::testing::thread_starts.grants() ? real(thread, attributes, body, argument) : EAGAIN;
}
