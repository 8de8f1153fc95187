// The encoder's options by name.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "api/option_table.h"
#include "encoder/settings.h"

namespace quintet {

OptionTable encoder_option_table(Settings& settings);

// The table as the C API lists it.
const OptionRows& encoder_option_rows();

// What the caller has set, in any order.
class EncoderOptions {
 public:
  EncoderOptions() = default;
  explicit EncoderOptions(StreamFormat format) : format_(format) {}

  // Fails if there is no such option, or it cannot have that value.
  void set(std::string_view name, std::string_view value);

  // The preset, then the tune, then all else.
  Settings settings() const;

 private:
  bool has(std::string_view name) const;

  StreamFormat format_ = StreamFormat::H266;
  std::vector<std::pair<std::string, std::string>> given_;
};

// As "name=value name=value": the main options, and all others that differ from what preset and tune say.
std::string describe_settings(Settings settings);

}  // namespace quintet
