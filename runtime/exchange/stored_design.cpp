#include "runtime/exchange/stored_design.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "grammar/source/diagnostics.hpp"
#include "support/digest.hpp"
#include "support/errors.hpp"

namespace fairc {

StoredDesign::StoredDesign(std::string_view json) {
  const auto is_bulk = [](int, nlohmann::json::parse_event_t event, const nlohmann::json& value) {
    return event == nlohmann::json::parse_event_t::key && value == "demands";
  };
  const nlohmann::json result = nlohmann::json::parse(json, std::not_fn(is_bulk), false);
  if (!result.is_object() || !result.contains("status")) throw InputError("it is not a JSON result of 'fairc solve'");
  if (result["status"] != "optimal" && result["status"] != "feasible") throw InputError("it has no allocation");
  try {
    if (result.contains("unit") && !result["unit"].is_null()) unit_ = result["unit"];
    for (const nlohmann::json& link : result.at("links")) {
      const std::string name = link.at("name");
      Purchase bought{link.at("from"), link.at("to"), link.at("size"), link.value("modules", std::vector<double>{})};
      const auto is_count = [](double count) { return count >= 0 && count == std::floor(count); };
      if (bought.size < 0 || !std::ranges::all_of(bought.modules, is_count))
        throw InputError(fmt::format("link {} has a size or a count of modules that cannot be", in_quotes(name)));
      if (!links_.emplace(name, std::move(bought)).second)
        throw InputError(fmt::format("link {} is listed twice", in_quotes(name)));
    }
  } catch (const nlohmann::json::exception&) {
    throw InputError("it needs \"links\", each with a name, its two ends and a size");
  }
}

void StoredDesign::apply(Problem& problem) const {
  if (unit_ != problem.unit) {
    throw InputError(fmt::format("--design: the result is in {}, and the spec in {}", unit_.empty() ? "no unit" : unit_,
                                 problem.unit.empty() ? "no unit" : problem.unit));
  }
  auto unmatched = links_;
  for (Link& link : problem.links) {
    const auto found = unmatched.extract(link.name);
    if (!found) throw InputError(fmt::format("--design: the result has no link {}", in_quotes(link.name)));
    const Purchase& bought = found.mapped();
    const std::string& from = problem.nodes[link.from].name;
    const std::string& to = problem.nodes[link.to].name;
    if ((bought.from != from || bought.to != to) &&
        (link.kind == LinkKind::OneWay || bought.from != to || bought.to != from))
      throw InputError(fmt::format("--design: link {} has other ends in the result", in_quotes(link.name)));
    if (link.cost == 0 && link.setup == 0 && link.modules.empty()) continue;
    if (bought.modules.size() != link.modules.size())
      throw InputError(fmt::format("--design: link {} has other modules in the result", in_quotes(link.name)));

    double size = link.setup > 0 && bought.size == 0 ? 0 : link.stated_capacity();
    if (link.cost > 0) size = std::min(size, std::max(link.installed, bought.size));
    double in_modules = link.installed;
    for (std::size_t m = 0; m < link.modules.size(); ++m) in_modules += link.modules[m].size * bought.modules[m];
    if (!link.modules.empty()) size = std::min(size, in_modules);

    const bool is_lifted =
        !problem.stages.empty() && problem.stages.front().minimizes_utilization && size > 0 && size < kUnlimited;
    link.capacity = is_lifted ? kUnlimited : size;
    link.lifted_capacity = is_lifted ? std::optional(size) : std::nullopt;
    link.installed = link.cost = link.setup = 0;
    link.modules.clear();
  }
  if (!unmatched.empty())
    throw InputError(fmt::format("--design: the spec has no link {}", in_quotes(unmatched.begin()->first)));
}

std::string StoredDesign::fingerprint() const {
  Digest digest;
  for (const auto& [name, bought] : links_) digest.add(name, bought.size, bought.modules);
  return digest.hex();
}

}  // namespace fairc
