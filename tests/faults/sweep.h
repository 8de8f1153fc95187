// Runs a piece of work once for each of its requests for a resource, with that request refused.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <initializer_list>

#include "faults/injection.h"
#include "quintet/common.h"

namespace quintet::testing {

// One run of the work. While it is armed, the test's own code must not allocate.
class Trial {
 public:
  Trial(Resource& resource, int64_t index, Shortage shortage)
      : resource_(resource), index_(index), shortage_(shortage) {}
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;
  ~Trial() { disarm(); }

  // Requests before this are neither counted nor refused.
  void arm() { resource_.run_short_at(index_, shortage_); }
  void disarm() { resource_.recover(); }

  // Takes the status of each call, keeps the first error, and returns whether the call succeeded.
  bool succeeds(QuintetStatus status) {
    if (status < 0 && error_ == QUINTET_OK) error_ = status;
    return status == QUINTET_OK;
  }
  bool has_failed() const { return error_ != QUINTET_OK; }
  QuintetStatus error() const { return error_; }

  // Like EXPECT_TRUE, which would allocate.
  void expect(bool holds, const char* claim) {
    if (!holds && broken_claim_ == nullptr) broken_claim_ = claim;
  }
  const char* broken_claim() const { return broken_claim_; }

 private:
  Resource& resource_;
  int64_t index_;
  Shortage shortage_;
  QuintetStatus error_ = QUINTET_OK;
  const char* broken_claim_ = nullptr;
};

struct Sweep {
  Resource& resource = memory;
  Shortage shortage = Shortage::Passing;
  QuintetStatus error = QUINTET_ERROR_MEMORY;
  // Only every so many requests are refused, unless QUINTET_THOROUGH is set.
  int stride = 1;
};

// Expects of each run that a refusal came back as the error, that nothing leaked, and that the work's claims held.
// Static tables would count as leaks, so the work must have run before.
void refuse_each_request(const Sweep& sweep, const std::function<void(Trial&)>& work);

}  // namespace quintet::testing
