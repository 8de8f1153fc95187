#include "api/option_table.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/error.h"

namespace quintet {
namespace {

// The shortest text that gives the number back, whatever the locale.
template <class Number>
std::string number_text(Number value) {
  std::array<char, 32> buffer{};
  char* const end = buffer.data() + buffer.size();
  if constexpr (std::is_floating_point_v<Number>) {
    const auto result = std::to_chars(buffer.data(), end, value, std::chars_format::fixed);
    if (result.ec == std::errc{}) return {buffer.data(), result.ptr};
  }
  return {buffer.data(), std::to_chars(buffer.data(), end, value).ptr};
}

template <class Number>
OptionTable::Option number_option(const char* name, Number& field, Number min, Number max, const char* help) {
  const auto set = [&field, min, max](std::string_view value) {
    Number number{};
    const char* const end = value.data() + value.size();
    const auto result = std::from_chars(value.data(), end, number);
    const bool allowed = result.ec == std::errc{} && result.ptr == end && number >= min && number <= max;
    if (allowed) field = number;
    return allowed;
  };
  return {name, number_text(min) + ".." + number_text(max), help, set, [&field] { return number_text(field); }};
}

std::vector<std::string> split_names(std::string_view names) {
  std::vector<std::string> list(1);
  for (const char c : names) {
    if (c == '|') {
      list.emplace_back();
    } else {
      list.back() += c;
    }
  }
  return list;
}

}  // namespace

std::optional<bool> switch_value(std::string_view value) {
  if (value == "1" || value == "true" || value == "on") return true;
  if (value == "0" || value == "false" || value == "off") return false;
  return std::nullopt;
}

void OptionTable::flag(const char* name, bool& field, const char* help) {
  const auto set = [&field](std::string_view value) {
    const std::optional<bool> on = switch_value(value);
    if (on) field = *on;
    return on.has_value();
  };
  add({name, "0|1", help, set, [&field] { return field ? "1" : "0"; }});
}

void OptionTable::integer(const char* name, int& field, int min, int max, const char* help) {
  add(number_option(name, field, min, max, help));
}

void OptionTable::real(const char* name, double& field, double min, double max, const char* help) {
  add(number_option(name, field, min, max, help));
}

void OptionTable::string(const char* name, std::string& field, const char* values, const char* help) {
  const auto set = [&field](std::string_view value) {
    field = value;
    return true;
  };
  add({name, values, help, set, [&field] { return field; }});
}

void OptionTable::add_choice(const char* name, const char* names, const char* help,
                             const std::function<void(int)>& set_index, const std::function<int()>& get_index) {
  const std::vector<std::string> list = split_names(names);
  const auto set = [list, set_index](std::string_view value) {
    const auto found = std::find(list.begin(), list.end(), value);
    if (found != list.end()) set_index(static_cast<int>(found - list.begin()));
    return found != list.end();
  };
  add({name, names, help, set, [list, get_index] { return list[get_index()]; }});
}

const OptionTable::Option& OptionTable::find(std::string_view name) const {
  for (const Option& option : options_) {
    if (option.name == name) return option;
  }
  std::string known;
  for (const Option& option : options_) known += (known.empty() ? "" : ", ") + option.name;
  fail(Fault::BadArgument, "there is no option '", name, "'; the options are ", known);
}

void OptionTable::set(std::string_view name, std::string_view value) const {
  const Option& option = find(name);
  if (!option.set(value)) {
    fail(Fault::BadArgument, "option '", name, "' cannot be '", value, "'; it takes ", option.values);
  }
}

OptionRows::OptionRows(const OptionTable& table, const std::function<bool(std::string_view name)>& has_default) {
  // The rows point into the texts, which therefore must not move.
  texts_.reserve(4 * table.options().size());
  const auto keep = [this](const std::string& kept) { return texts_.emplace_back(kept).c_str(); };
  for (const OptionTable::Option& option : table.options()) {
    const std::string default_value = !has_default || has_default(option.name) ? option.get() : "";
    rows_.push_back({keep(option.name), keep(option.values), keep(default_value), keep(option.help)});
  }
}

std::vector<std::pair<std::string, std::string>> split_options(std::string_view list) {
  std::vector<std::pair<std::string, std::string>> options;
  for (size_t i = 0; i < list.size(); ++i) {
    std::string name;
    std::optional<std::string> value;
    for (; i < list.size() && list[i] != ':'; ++i) {
      if (list[i] == '=' && !value) {
        value.emplace();
        continue;
      }
      if (list[i] == '\\' && ++i == list.size()) {
        fail(Fault::BadArgument, "the options '", list, "' end in a backslash");
      }
      (value ? *value : name) += list[i];
    }
    if (!name.empty() || value) options.emplace_back(name, value.value_or("1"));
  }
  return options;
}

}  // namespace quintet
