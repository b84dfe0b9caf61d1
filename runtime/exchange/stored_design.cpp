#include "runtime/exchange/stored_design.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>
#include <span>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "grammar/source/diagnostics.hpp"
#include "runtime/phrases.hpp"
#include "support/digest.hpp"
#include "support/errors.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

void require_possible(const std::string& link, double least_size, const std::vector<double>& modules) {
  const auto is_count = [](double count) { return count >= 0 && count == std::floor(count); };
  if (least_size < 0 || !std::ranges::all_of(modules, is_count))
    throw InputError(fmt::format("link {} has a size or a count of modules that cannot be", in_quotes(link)));
}

}  // namespace

StoredDesign::StoredDesign(std::string_view json) {
  const auto is_bulk = [](int, nlohmann::json::parse_event_t event, const nlohmann::json& value) {
    return event == nlohmann::json::parse_event_t::key &&
           (value == "demands" || value == "scenarios" || value == "reserved");
  };
  const nlohmann::json result = nlohmann::json::parse(json, std::not_fn(is_bulk), false);
  if (!result.is_object() || !result.contains("status")) throw InputError("it is not a JSON result of 'fairc solve'");
  if (result["status"] != "optimal" && result["status"] != "feasible") throw InputError("it has no allocation");
  try {
    if (result.contains("unit") && !result["unit"].is_null()) unit_ = result["unit"];
    read_links(result.at("links"));
  } catch (const nlohmann::json::exception&) {
    throw InputError("it needs \"links\", each with a name, its two ends and a size");
  }
  try {
    if (result.contains("periods") && !result["periods"].empty()) read_periods(result["periods"]);
  } catch (const nlohmann::json::exception&) {
    throw InputError("each of its \"periods\" needs a name and \"links\", each with a name and what is bought");
  }
}

void StoredDesign::read_links(const nlohmann::json& links) {
  for (const nlohmann::json& link : links) {
    const std::string name = link.at("name");
    Holding whole{.size = link.at("size"), .modules = link.value("modules", std::vector<double>{})};
    whole.open = whole.size > 0;
    require_possible(name, whole.size, whole.modules);
    if (!links_.emplace(name, StoredLink{link.at("from"), link.at("to"), {std::move(whole)}}).second)
      throw InputError(fmt::format("link {} is listed twice", in_quotes(name)));
  }
}

void StoredDesign::read_periods(const nlohmann::json& periods) {
  for (auto& [name, link] : links_)
    link.holdings.assign(periods.size(),
                         {.bought = 0, .modules = std::vector<double>(link.holdings[0].modules.size())});
  for (std::size_t period = 0; period < periods.size(); ++period) {
    const nlohmann::json& listed = periods.at(period);
    if (periods.size() > 1 || !listed.at("name").is_null()) periods_.push_back(listed.at("name"));
    std::set<std::string> seen;
    for (const nlohmann::json& link : listed.at("links")) {
      const std::string name = link.at("name");
      const double size = link.value("size", 0.0);
      const double bought = link.at("bought");
      const auto modules = link.value("modules", std::vector<double>{});
      require_possible(name, std::min(size, bought), modules);
      const auto found = links_.find(name);
      if (found == links_.end() || !seen.insert(name).second ||
          modules.size() != found->second.holdings[0].modules.size())
        throw InputError(fmt::format("its \"periods\" and its \"links\" disagree on link {}", in_quotes(name)));
      for (Holding& holding : std::span(found->second.holdings).subspan(period)) {
        holding.size = std::max(holding.size, size);
        *holding.bought += bought;
        std::ranges::transform(holding.modules, modules, holding.modules.begin(), std::plus{});
        holding.open = holding.open || link.value("setup", false);
      }
    }
  }
}

std::vector<std::size_t> StoredDesign::matched_periods(const Problem& problem) const {
  if (periods_.empty()) return {0};
  if (problem.periods.empty()) return {periods_.size() - 1};
  std::vector<std::size_t> places;
  for (const Period& period : problem.periods) {
    const std::size_t place = std::ranges::find(periods_, period.name) - periods_.begin();
    if (place == periods_.size()) {
      throw InputError(fmt::format(
          "--design: the result has no period {}, only {}. To try the whole plan on other years, write them as "
          "traffics in a spec without periods",
          in_quotes(period.name), phrase_list(periods_, 6)));
    }
    if (!places.empty() && place < places.back()) {
      throw InputError(fmt::format("--design: period {} comes before {} in the result", in_quotes(period.name),
                                   in_quotes(periods_[places.back()])));
    }
    places.push_back(place);
  }
  return places;
}

const StoredDesign::StoredLink& StoredDesign::matched_link(const Problem& problem, const Link& link) const {
  const auto found = links_.find(link.name);
  if (found == links_.end()) throw InputError(fmt::format("--design: the result has no link {}", in_quotes(link.name)));
  const StoredLink& stored = found->second;
  const std::string& from = problem.nodes[link.from].name;
  const std::string& to = problem.nodes[link.to].name;
  if ((stored.from != from || stored.to != to) &&
      (link.kind == LinkKind::OneWay || stored.from != to || stored.to != from))
    throw InputError(fmt::format("--design: link {} has other ends in the result", in_quotes(link.name)));
  return stored;
}

double StoredDesign::capacity_with(const Link& link, const Holding& holding) {
  if (holding.modules.size() != link.modules.size())
    throw InputError(fmt::format("--design: link {} has other modules in the result", in_quotes(link.name)));
  double size = link.setup > 0 && !holding.open && holding.size == 0 ? 0 : link.stated_capacity();
  double paid_for = link.installed + holding.bought.value_or(0);
  // A size that passes the purchases by a rounding error must still fit.
  if (!holding.bought || holding.size <= paid_for * (1 + kVerifyTolerance)) paid_for = std::max(paid_for, holding.size);
  if (link.cost > 0) size = std::min(size, paid_for);
  double in_modules = link.installed;
  for (std::size_t m = 0; m < link.modules.size(); ++m) in_modules += link.modules[m].size * holding.modules[m];
  return link.modules.empty() ? size : std::min(size, in_modules);
}

void StoredDesign::apply(Problem& problem) const {
  if (unit_ != problem.unit) {
    throw InputError(fmt::format("--design: the result is in {}, and the spec in {}", unit_.empty() ? "no unit" : unit_,
                                 problem.unit.empty() ? "no unit" : problem.unit));
  }
  const std::vector<std::size_t> places = matched_periods(problem);
  std::set<std::string_view> matched;
  for (Link& link : problem.links) {
    const StoredLink& stored = matched_link(problem, link);
    matched.insert(link.name);
    const bool has_price = link.cost > 0 || link.setup > 0 || !link.modules.empty();
    double size = link.stated_capacity();
    for (std::size_t period = 0; period < places.size(); ++period) {
      if (has_price) size = capacity_with(link, stored.holdings[places[period]]);
      if (places.size() > 1) problem.periods[period].capacities.push_back(size);
    }
    if (!has_price) continue;
    const bool is_lifted =
        !problem.stages.empty() && problem.stages.front().minimizes_utilization && size > 0 && size < kUnlimited;
    link.capacity = is_lifted ? kUnlimited : size;
    link.lifted_capacity = is_lifted ? std::optional(size) : std::nullopt;
    link.installed = link.cost = link.setup = 0;
    link.modules.clear();
  }
  for (const auto& [name, stored] : links_) {
    if (!matched.contains(name)) throw InputError(fmt::format("--design: the spec has no link {}", in_quotes(name)));
  }
}

std::string StoredDesign::fingerprint() const {
  Digest digest;
  for (const auto& [name, link] : links_) {
    digest.add(name);
    for (const Holding& holding : link.holdings) {
      digest.add(holding.size, holding.modules);
      if (holding.bought) digest.add(*holding.bought, holding.open);
    }
  }
  if (!periods_.empty()) digest.add(periods_);
  return digest.hex();
}

}  // namespace fairc
