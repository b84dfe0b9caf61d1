#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "runtime/mip/incumbent/module_cover.hpp"

namespace fairc {

/// What links cost at their loads, each with the cheapest modules that cover it.
class LinkTariffs {
 public:
  struct Purchase {
    double cost = 0;  ///< All but the usage
    double room = 0;  ///< The size up to which no further module or set-up is needed
  };

  explicit LinkTariffs(const Problem& problem);

  [[nodiscard]] Purchase purchase(LinkId id, double size) const;
  [[nodiscard]] std::vector<std::int64_t> modules(LinkId id, double size) const;
  /// The largest size that saves a module or the set-up, or 0.
  [[nodiscard]] double size_below(LinkId id, double size) const;

 private:
  [[nodiscard]] double uncovered(LinkId id, double size) const;

  const Problem& problem_;
  std::vector<std::optional<ModuleCover>> covers_;
};

/// The loads of all arcs, with what they cost kept up to date.
class LinkLoads {
 public:
  LinkLoads(const Problem& problem, const LinkTariffs& tariffs);

  /// `flow` is negative to take traffic away.
  void add(const Path& path, double flow);

  [[nodiscard]] double cost() const { return cost_; }
  /// The load that counts against the arc's limit: of both directions on a shared link.
  [[nodiscard]] double capacity_load(ArcId arc) const {
    return loads_[arc] + (problem_->links[link_of(arc)].kind == LinkKind::Shared ? loads_[arc ^ 1U] : 0);
  }
  [[nodiscard]] double size(LinkId id) const {
    return std::max(capacity_load(forward_arc(id)), capacity_load(reverse_arc(id)));
  }
  [[nodiscard]] const LinkTariffs::Purchase& purchase(LinkId id) const { return purchases_[id]; }

 private:
  const Problem* problem_;
  const LinkTariffs* tariffs_;
  std::vector<double> loads_;
  std::vector<LinkTariffs::Purchase> purchases_;
  double cost_ = 0;
};

}  // namespace fairc
