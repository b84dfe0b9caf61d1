#include <algorithm>

#include "runtime/verify/audit.hpp"
#include "runtime/verify/scenario_use.hpp"

namespace fairc {
namespace {

void audit_link_figure(Audit& audit, const char* code, const Link& link, std::string_view what, double stated,
                       double actual) {
  if (audit.agrees(stated, audit.around(actual))) return;
  audit.report(code, "link {} states a {} of {:.9g}, but the paths give {:.9g}", link.name, what, stated, actual);
}

/// Returns what the modules cost.
double audit_modules(Audit& audit, const Link& link, const std::vector<std::int64_t>& counts, double size) {
  if (counts.size() != link.modules.size() || std::ranges::any_of(counts, [](std::int64_t n) { return n < 0; })) {
    audit.report("bad-modules", "link {} needs a count of 0 or more for each of its {} modules", link.name,
                 link.modules.size());
    return 0;
  }
  double room = link.installed;
  double price = 0;
  for (std::size_t m = 0; m < counts.size(); ++m) {
    room += link.modules[m].size * static_cast<double>(counts[m]);
    price += link.modules[m].price * static_cast<double>(counts[m]);
  }
  if (!counts.empty() && audit.around(size).low > room) {
    audit.report("too-few-modules", "link {} has a size of {:.9g}, but what is installed and bought holds {:.9g}",
                 link.name, size, room);
  }
  return price;
}

void audit_link(Audit& audit, LinkId id, double load, double reverse_load, LinkFigures& figures) {
  const Link& link = audit.problem.links[id];
  const LinkAllocation& stated = audit.allocation.links[id];
  const double traffic = load + reverse_load;
  const double carried = carried_by(link, load, reverse_load);
  const double size = carried / link.max_utilization;
  audit_link_figure(audit, "load-mismatch", link, "load", stated.load, load);
  audit_link_figure(audit, "load-mismatch", link, "reverse load", stated.reverse_load, reverse_load);
  audit_link_figure(audit, "size-mismatch", link, "size", stated.size, size);
  audit_capacity(audit, link, carried);

  const double fixed = audit_modules(audit, link, stated.modules, size) + (traffic > 0 ? link.setup : 0);
  const auto cost_at = [&](double factor) {
    return fixed + link.cost * std::max(0.0, factor * size - link.installed) + link.usage_cost * factor * traffic;
  };
  const Interval cost{cost_at(1 - audit.tolerance), cost_at(1 + audit.tolerance)};
  if (!audit.agrees(stated.cost, cost)) {
    audit.report("cost-mismatch", "link {} states a cost of {:.9g}, but costs {:.9g}", link.name, stated.cost,
                 cost_at(1));
  }
  const auto figures_at = [&](double factor) -> LinkAllocation {
    return {
        .load = factor * load, .reverse_load = factor * reverse_load, .size = factor * size, .cost = cost_at(factor)};
  };
  figures.low.push_back(figures_at(1 - audit.tolerance));
  figures.high.push_back(figures_at(1 + audit.tolerance));
  figures.cost = {figures.cost.low + cost.low, figures.cost.high + cost.high};
  if (!link.has_utilization()) return;
  const Interval utilization = audit.around(carried / link.stated_capacity());
  if (utilization.high > figures.utilization.high) figures.utilization = utilization;
}

}  // namespace

void audit_capacity(Audit& audit, const Link& link, double carried) {
  if (audit.around(carried / link.max_utilization).low > link.capacity) {
    audit.report("over-capacity", "link {} carries {:.9g}, over {}its capacity of {:.9g}", link.name, carried,
                 link.max_utilization < 1 ? fmt::format("{:.9g}% of ", 100 * link.max_utilization) : "", link.capacity);
  }
}

void audit_utilization(Audit& audit, Interval actual) {
  if (!audit.agrees(audit.allocation.utilization, actual)) {
    audit.report("load-mismatch", "the result states a utilization of {:.9g}, but the paths give {:.9g}",
                 audit.allocation.utilization, (actual.low + actual.high) / 2);
  }
}

void audit_total_cost(Audit& audit, Interval total) {
  const Problem& problem = audit.problem;
  const double middle = (total.low + total.high) / 2;
  if (!audit.agrees(audit.allocation.cost, total)) {
    audit.report("cost-mismatch", "the result states a cost of {:.9g}, but the links cost {:.9g}",
                 audit.allocation.cost, middle);
  }
  // Reserves and the prices of modules are the spec's own numbers, so only the rounding of their sum is forgiven.
  if (total.low + problem.reserves() > problem.budget * (1 + kSumRounding)) {
    audit.report("over-budget", "links for {:.9g} and reserves of {:.9g} exceed the budget of {:.9g}", middle,
                 problem.reserves(), problem.budget);
  }
}

LinkFigures audit_links(Audit& audit, const std::vector<double>& loads) {
  const Problem& problem = audit.problem;
  LinkFigures figures;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    audit_link(audit, id, loads[forward_arc(id)], loads[reverse_arc(id)], figures);
  }
  audit_utilization(audit, figures.utilization);
  audit_total_cost(audit, figures.cost);
  return figures;
}

}  // namespace fairc
