#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

#include <fmt/core.h>

namespace fairc {

/// A 64-bit hash that is the same on every machine. It tells accidents apart, and is no guard against forgery. Files
/// store it, so it must never change.
class Digest {
 public:
  template <typename... Values>
  Digest& add(const Values&... values) {
    (add_one(values), ...);
    return *this;
  }

  [[nodiscard]] std::uint64_t value() const { return state_; }
  [[nodiscard]] std::string hex() const { return fmt::format("{:016x}", state_); }

 private:
  template <typename Value>
  void add_one(const Value& value) {
    if constexpr (std::is_floating_point_v<Value>) {
      mix(std::bit_cast<std::uint64_t>(value + 0.0));  // Adding 0 turns -0 into 0.
    } else if constexpr (std::is_integral_v<Value> || std::is_enum_v<Value>) {
      mix(static_cast<std::uint64_t>(value));
    } else if constexpr (std::is_same_v<Value, std::string> || std::is_same_v<Value, std::string_view>) {
      mix(value.size());
      for (const char letter : value) mix(static_cast<unsigned char>(letter));
    } else {
      mix(value.size());
      for (const auto& element : value) add_one(element);
    }
  }

  template <typename Value>
  void add_one(const std::optional<Value>& value) {
    mix(value.has_value());
    if (value) add_one(*value);
  }

  void mix(std::uint64_t word) {
    constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
    state_ = (state_ ^ word) * kGoldenRatio + 1;
    state_ ^= state_ >> 32;
  }

  std::uint64_t state_ = 1;
};

}  // namespace fairc
