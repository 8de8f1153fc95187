// Options by name: how texts become the fields of a settings struct, and back.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "quintet/common.h"

namespace quintet {

// Takes 0, 1, false, true, off and on. Empty for any other text.
std::optional<bool> switch_value(std::string_view value);

// A table refers to the fields of one settings object, which must outlive it. Tables are cheap to make.
class OptionTable {
 public:
  struct Option {
    std::string name;
    std::string values;  // What is allowed, for people.
    std::string help;
    std::function<bool(std::string_view)> set;  // False if the text is not allowed.
    std::function<std::string()> get;
  };

  void add(Option option) { options_.push_back(std::move(option)); }

  void flag(const char* name, bool& field, const char* help);
  void integer(const char* name, int& field, int min, int max, const char* help);
  void real(const char* name, double& field, double min, double max, const char* help);
  void string(const char* name, std::string& field, const char* values, const char* help);

  // For an enumeration whose values count from 0 in the order of `names`, which is like "off|fast|full".
  template <class Enum>
  void choice(const char* name, Enum& field, const char* names, const char* help) {
    add_choice(
        name, names, help, [&field](int index) { field = static_cast<Enum>(index); },
        [&field] { return static_cast<int>(field); });
  }

  // Both fail with Fault::BadArgument, and a message that says what is allowed.
  void set(std::string_view name, std::string_view value) const;
  std::string get(std::string_view name) const { return find(name).get(); }

  const std::vector<Option>& options() const { return options_; }

 private:
  void add_choice(const char* name, const char* names, const char* help, const std::function<void(int)>& set_index,
                  const std::function<int()>& get_index);
  const Option& find(std::string_view name) const;

  std::vector<Option> options_;
};

// A table as the C API lists it, with the present values as the defaults.
class OptionRows {
 public:
  // `has_default` is false for the names whose default other options decide.
  explicit OptionRows(const OptionTable& table, const std::function<bool(std::string_view name)>& has_default = {});
  OptionRows(const OptionRows&) = delete;
  OptionRows& operator=(const OptionRows&) = delete;

  // Null beyond the last.
  const QuintetOption* row(size_t index) const { return index < rows_.size() ? &rows_[index] : nullptr; }

 private:
  std::vector<std::string> texts_;
  std::vector<QuintetOption> rows_;
};

// Splits "name=value:name=value". A name alone has the value "1"; a backslash takes the next character literally.
std::vector<std::pair<std::string, std::string>> split_options(std::string_view list);

}  // namespace quintet
