// Failures that the caller can cause or meet. Broken invariants are asserted instead.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

namespace quintet {

enum class Fault : uint8_t {
  BadArgument,  // A parameter, option or picture is not acceptable.
  BadStream,    // The stream breaks the rules of its format.
  Unsupported,  // Legal, but outside what Quintet implements.
  OverLimit,    // Legal, but beyond a limit that the caller can raise.
  WrongOrder,   // The call is not allowed in the present state.
  System,       // A file or thread could not be had.
};

// Thrown inside the library, and turned into a status and a log line at the C API.
class Error : public std::runtime_error {
 public:
  Error(Fault fault, const std::string& message) : std::runtime_error(message), fault_(fault) {}
  Fault fault() const { return fault_; }

 private:
  Fault fault_;
};

// Joins texts and numbers into one message.
template <class... Parts>
std::string text(const Parts&... parts) {
  std::string joined;
  const auto append = [&joined]<class Part>(const Part& part) {
    if constexpr (std::is_arithmetic_v<Part>) {
      joined += std::to_string(part);
    } else {
      joined += std::string_view(part);
    }
  };
  (append(parts), ...);
  return joined;
}

template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail(Fault fault, const Parts&... parts) {
  throw Error(fault, text(parts...));
}

}  // namespace quintet
