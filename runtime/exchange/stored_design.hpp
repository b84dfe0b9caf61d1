// What a JSON result bought, as the fixed network of another solve.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "compiler/problem/problem.hpp"

namespace fairc {

class StoredDesign {
 public:
  /// Throws InputError with the reason if the text is not a result with an allocation.
  explicit StoredDesign(std::string_view json);

  /// Leaves each link that has a price only what is installed and what the result bought, and takes that price away.
  /// Where both name periods, each has what was bought up to the result's period of its name; otherwise all have the
  /// whole plan. Throws InputError if the result is for another network, or lacks a period.
  void apply(Problem& problem) const;

  /// The same for two results that bought the same.
  [[nodiscard]] std::string fingerprint() const;

 private:
  /// All that was bought for a link up to some time.
  struct Holding {
    double size = 0;               ///< That it needed
    std::optional<double> bought;  ///< Above what was installed. Only a result with scenarios states it
    std::vector<double> modules;   ///< How many of each
    bool open = false;
  };
  struct StoredLink {
    std::string from;
    std::string to;
    std::vector<Holding> holdings;  ///< After each period; one if the result has none
  };

  void read_links(const nlohmann::json& links);
  void read_periods(const nlohmann::json& periods);
  /// For each of the Problem's periods, or for the whole plan alone, its place in a link's holdings.
  [[nodiscard]] std::vector<std::size_t> matched_periods(const Problem& problem) const;
  [[nodiscard]] const StoredLink& matched_link(const Problem& problem, const Link& link) const;
  static double capacity_with(const Link& link, const Holding& holding);

  std::string unit_;
  std::vector<std::string> periods_;  ///< Empty if the result names none
  std::map<std::string, StoredLink, std::less<>> links_;
};

}  // namespace fairc
