// A list with a small fixed capacity, which never allocates.
#pragma once

#include <array>
#include <cassert>
#include <cstddef>

namespace quintet {

template <class T, size_t kCapacity>
class FixedVector {
 public:
  int size() const { return size_; }
  bool empty() const { return size_ == 0; }
  bool full() const { return size_ == static_cast<int>(kCapacity); }

  T& operator[](int i) { return items_[i]; }
  const T& operator[](int i) const { return items_[i]; }
  T& back() { return items_[size_ - 1]; }
  const T& back() const { return items_[size_ - 1]; }
  T* begin() { return items_.data(); }
  T* end() { return items_.data() + size_; }
  const T* begin() const { return items_.data(); }
  const T* end() const { return items_.data() + size_; }

  T& push_back(const T& item) {
    assert(!full());
    return items_[size_++] = item;
  }
  void erase(int index) {
    for (int i = index + 1; i < size_; ++i) items_[i - 1] = items_[i];
    --size_;
  }
  // Keeps the first `count` items, or all if there are fewer.
  void truncate(int count) { size_ = count < size_ ? count : size_; }
  void clear() { size_ = 0; }

 private:
  std::array<T, kCapacity> items_;
  int size_ = 0;
};

}  // namespace quintet
