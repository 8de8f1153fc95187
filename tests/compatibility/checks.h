// The assertions in which released_api.cpp is written. They hold for any ABI, since they name no sizes or offsets.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <type_traits>

struct ReleasedMember {
  bool has_its_type;
  size_t offset;
  size_t size;
  size_t alignment;
};

constexpr size_t aligned_up(size_t size, size_t alignment) {
  return (size + alignment - 1) / alignment * alignment;
}

// Whether each member lies where it would in a struct of these members alone.
constexpr bool begins_with(std::initializer_list<ReleasedMember> members) {
  size_t end = 0;
  for (const ReleasedMember& member : members) {
    if (!member.has_its_type || member.offset != aligned_up(end, member.alignment)) return false;
    end = member.offset + member.size;
  }
  return true;
}

// The size of a struct of these members alone.
constexpr size_t size_of(std::initializer_list<ReleasedMember> members) {
  size_t end = 0;
  size_t alignment = 1;
  for (const ReleasedMember& member : members) {
    end = member.offset + member.size;
    if (member.alignment > alignment) alignment = member.alignment;
  }
  return aligned_up(end, alignment);
}

#define MEMBER(name, ...)                                                                             \
  ReleasedMember {                                                                                    \
    std::is_same_v<decltype(Struct::name), __VA_ARGS__>, offsetof(Struct, name), sizeof(__VA_ARGS__), \
        alignof(__VA_ARGS__)                                                                          \
  }

// A struct that may gain members at its end.
#define OPEN_STRUCT(name, ...)                                       \
  namespace released_##name {                                        \
    using Struct = name;                                             \
    static_assert(begins_with({__VA_ARGS__}), #name " has changed"); \
  }

// A struct that is embedded in others or used in arrays.
#define FIXED_STRUCT(name, ...)                                                                                \
  namespace released_##name {                                                                                  \
    using Struct = name;                                                                                       \
    static_assert(begins_with({__VA_ARGS__}) && size_of({__VA_ARGS__}) == sizeof(name), #name " has changed"); \
  }

// Taking the address makes the linker look for the symbol.
#define FUNCTION(name, ...)                                                         \
  static_assert(std::is_same_v<decltype(name), __VA_ARGS__>, #name " has changed"); \
  auto* address_of_##name = &name

#define TYPE(name, ...) static_assert(std::is_same_v<name, __VA_ARGS__>, #name " has changed")
#define ENUM(name) static_assert(std::is_enum_v<name> && sizeof(name) == sizeof(int), #name " has changed")
#define CONSTANT(name, value) static_assert((name) == (value), #name " has changed")
