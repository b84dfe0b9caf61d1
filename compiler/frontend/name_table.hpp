#pragma once

#include <cstdint>
#include <memory_resource>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "compiler/frontend/loader.hpp"

namespace fairc {

/// The names of one kind of thing. The texts must outlive the table.
class NameTable {
 public:
  struct Entry {
    std::uint32_t id = 0;
    std::uint32_t count = 1;  ///< A named `*` stands for the ids from `id` on
    Location where;
    std::uint32_t last_suffix = 1;
  };

  /// `noun` is "link"; `advice` is the hint for an unknown name that resembles no known one.
  NameTable(std::string_view noun, std::string_view advice, const LoadedSpec& spec, Diagnostics& diagnostics)
      : noun_(noun), advice_(advice), spec_(spec), diagnostics_(diagnostics) {}

  void reserve(std::size_t count) { entries_.reserve(count); }
  /// Reports a name that is taken, and then returns false.
  bool declare(const syntax::Name& name, std::uint32_t id, std::uint32_t count = 1);
  /// Declares `name`, after adding ".2", ".3" and so on to it if it is taken.
  void declare_unique(std::string& name, std::uint32_t id, Location where);

  [[nodiscard]] const Entry* find(std::string_view name) const;
  /// Finds, or else calls report_unknown.
  [[nodiscard]] const Entry* resolve(const syntax::Name& name) const;
  /// Silent if a statement with an error may have declared the name.
  void report_unknown(const syntax::Name& name) const;
  [[nodiscard]] std::string_view noun() const { return noun_; }
  [[nodiscard]] std::string hint_for(std::string_view unknown) const;

 private:
  std::string_view noun_;
  std::string_view advice_;
  const LoadedSpec& spec_;
  Diagnostics& diagnostics_;
  std::pmr::monotonic_buffer_resource memory_;
  std::pmr::unordered_map<std::string_view, Entry> entries_{&memory_};
};

}  // namespace fairc
