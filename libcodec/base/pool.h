// Recycles large objects, so that steady work allocates nothing.
#pragma once

#include <memory>
#include <mutex>
#include <utility>
#include <vector>

namespace quintet {

// Thread-safe. Objects come back as they were left, and may outlive the pool.
template <class T>
class Pool {
 public:
  // An idle object or a new one. It returns to the pool with its last owner.
  std::shared_ptr<T> take() {
    std::unique_ptr<T> object = take_idle();
    if (!object) object = std::make_unique<T>();
    return {object.release(), [shelf = shelf_](T* used) {
              const std::lock_guard lock(shelf->mutex);
              shelf->idle.emplace_back(used);
            }};
  }

 private:
  struct Shelf {
    std::mutex mutex;
    std::vector<std::unique_ptr<T>> idle;
    size_t made = 0;
  };

  std::unique_ptr<T> take_idle() {
    const std::lock_guard lock(shelf_->mutex);
    if (shelf_->idle.empty()) {
      // Room for the object's return is made now, because a deleter must not fail.
      shelf_->idle.reserve(++shelf_->made);
      return nullptr;
    }
    std::unique_ptr<T> object = std::move(shelf_->idle.back());
    shelf_->idle.pop_back();
    return object;
  }

  std::shared_ptr<Shelf> shelf_ = std::make_shared<Shelf>();
};

}  // namespace quintet
