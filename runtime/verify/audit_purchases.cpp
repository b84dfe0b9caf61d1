#include <algorithm>

#include "runtime/verify/plan_audit.hpp"

namespace fairc {
namespace {

void add_to(Interval& total, Interval more) { total = {total.low + more.low, total.high + more.high}; }

std::string period_prefix(const Problem& problem, std::size_t period) {
  return problem.periods.empty() ? "" : fmt::format("in period {}, ", problem.periods[period].name);
}

/// Follows one link through the periods.
class LinkLedger {
 public:
  LinkLedger(Audit& audit, LinkId id)
      : audit_(audit), link_(audit.problem.links[id]), id_(id), modules_(link_.modules.size()) {}

  /// Returns what the period pays.
  Interval enter(std::size_t period, const LinkPeak& peak) {
    const Problem& problem = audit_.problem;
    const PeriodLink& stated = audit_.allocation.periods[period].links[id_];
    const std::size_t before = audit_.violations.size();
    if (!audit_.agrees(stated.size, audit_.around(peak.size))) {
      audit_.report("size-mismatch", "link {} states a size of {:.9g}, but the scenarios need {:.9g}", link_.name,
                    stated.size, peak.size);
    }
    const double factor = problem.periods.empty() ? 1 : problem.periods[period].price_factor;
    const double fixed = pay_for_modules(stated, peak) + pay_for_setup(stated, peak);
    const Interval bought = buy(stated, peak);
    const Interval traffic = audit_.around(peak.traffic);
    const Interval cost{factor * (fixed + link_.cost * bought.low + link_.usage_cost * traffic.low),
                        factor * (fixed + link_.cost * bought.high + link_.usage_cost * traffic.high)};
    if (!audit_.agrees(stated.cost, cost)) {
      audit_.report("cost-mismatch", "link {} states a cost of {:.9g}, but costs {:.9g}", link_.name, stated.cost,
                    factor * (fixed + link_.cost * stated.bought + link_.usage_cost * peak.traffic));
    }
    for (std::size_t i = before; i < audit_.violations.size(); ++i)
      audit_.violations[i].message.insert(0, period_prefix(problem, period));
    add_to(cost_, cost);
    return cost;
  }

  /// After the last period. Returns what all of them pay.
  Interval close(double named_size) {
    const LinkAllocation& whole = audit_.allocation.links[id_];
    if (!audit_.agrees(whole.size, audit_.around(largest_))) {
      audit_.report("size-mismatch", "link {} states a size of {:.9g}, but the scenarios need {:.9g}", link_.name,
                    whole.size, largest_);
    } else if (!audit_.agrees(named_size, audit_.around(largest_))) {
      audit_.report("size-mismatch", "link {} has a size of {:.9g}, but its peak scenario {} needs only {:.9g}",
                    link_.name, largest_, scenario_name(audit_.problem, whole.peak_scenario), named_size);
    }
    if (whole.modules != modules_)
      audit_.report("bad-modules", "link {} states other modules than its periods buy in all", link_.name);
    if (!audit_.agrees(whole.cost, cost_)) {
      audit_.report("cost-mismatch", "link {} states a cost of {:.9g}, but costs {:.9g}", link_.name, whole.cost,
                    (cost_.low + cost_.high) / 2);
    }
    return cost_;
  }

 private:
  double pay_for_modules(const PeriodLink& stated, const LinkPeak& peak) {
    const std::vector<std::int64_t>& counts = stated.modules;
    if (counts.size() != modules_.size() || std::ranges::any_of(counts, [](std::int64_t n) { return n < 0; })) {
      audit_.report("bad-modules", "link {} needs a count of 0 or more for each of its {} modules", link_.name,
                    modules_.size());
      return 0;
    }
    double price = 0;
    for (std::size_t m = 0; m < counts.size(); ++m) {
      modules_[m] += counts[m];
      built_ += link_.modules[m].size * static_cast<double>(counts[m]);
      price += link_.modules[m].price * static_cast<double>(counts[m]);
    }
    if (!counts.empty() && audit_.around(peak.size).low > built_) {
      audit_.report("too-few-modules",
                    "link {} needs {:.9g} in scenario {}, but what is installed and bought holds {:.9g}", link_.name,
                    peak.size, scenario_name(audit_.problem, peak.scenario), built_);
    }
    return price;
  }

  double pay_for_setup(const PeriodLink& stated, const LinkPeak& peak) {
    if (stated.setup && (is_set_up_ || link_.setup == 0)) {
      audit_.report("bad-setup", "link {} is set up, but {}", link_.name,
                    is_set_up_ ? "was so before" : "the spec gives it no setup");
    } else if (!stated.setup && !is_set_up_ && link_.setup > 0 && peak.traffic > 0) {
      audit_.report("bad-setup", "link {} carries traffic in scenario {}, but is not set up", link_.name,
                    scenario_name(audit_.problem, peak.scenario));
    }
    is_set_up_ = is_set_up_ || stated.setup;
    return stated.setup ? link_.setup : 0;
  }

  /// A purchase is the difference of two sizes, and is as sure as the larger.
  Interval buy(const PeriodLink& stated, const LinkPeak& peak) {
    const double growth = std::max(0.0, peak.size - std::max(largest_, link_.installed));
    largest_ = std::max(largest_, peak.size);
    if (!is_amount(stated.bought)) {
      audit_.report("bad-number", "link {} has {} bought", link_.name, stated.bought);
      return {};
    }
    owned_ += stated.bought;
    if (link_.cost == 0 && std::abs(stated.bought - growth) > 2 * audit_.tolerance * largest_) {
      audit_.report("size-mismatch", "link {} states {:.9g} bought, but its size grows by {:.9g}", link_.name,
                    stated.bought, growth);
    } else if (link_.cost > 0 && audit_.around(peak.size).low > owned_) {
      audit_.report("too-little-bought", "link {} needs {:.9g} in scenario {}, but {:.9g} is installed and bought",
                    link_.name, peak.size, scenario_name(audit_.problem, peak.scenario), owned_);
    }
    const double doubt = stated.bought > 0 ? audit_.tolerance * owned_ : 0;
    return {std::max(0.0, stated.bought - doubt), stated.bought + doubt};
  }

  Audit& audit_;
  const Link& link_;
  LinkId id_;
  // Up to the present period.
  std::vector<std::int64_t> modules_;
  double built_ = link_.installed;  ///< With the modules
  double owned_ = link_.installed;  ///< With the size that is bought by the unit
  double largest_ = 0;
  bool is_set_up_ = false;
  Interval cost_;
};

void audit_period_cost(Audit& audit, std::size_t period, Interval cost) {
  const Problem& problem = audit.problem;
  const double middle = (cost.low + cost.high) / 2;
  if (const double stated = audit.allocation.periods[period].cost; !audit.agrees(stated, cost)) {
    audit.report("cost-mismatch", "{} states a cost of {:.9g}, but its links cost {:.9g}",
                 problem.periods.empty() ? "the one period" : "period " + problem.periods[period].name, stated, middle);
  }
  if (!problem.periods.empty() && cost.low > problem.periods[period].budget * (1 + kSumRounding)) {
    audit.report("over-budget", "period {} spends {:.9g}, over its budget of {:.9g}", problem.periods[period].name,
                 middle, problem.periods[period].budget);
  }
}

void audit_money_limit(Audit& audit, const Limit& limit, std::span<const Interval> link_costs) {
  Interval use;
  for (const Limit::Term& term : limit.terms)
    add_to(use, {term.factor * link_costs[term.id].low, term.factor * link_costs[term.id].high});
  if (use.low <= limit.bound * (1 + kSumRounding)) return;
  audit.report("over-limit", "limit {} is {:.9g}, but the result comes to {:.9g}", limit.name, limit.bound,
               (use.low + use.high) / 2);
}

}  // namespace

Interval audit_purchases(Audit& audit, const Survey& survey) {
  const Problem& problem = audit.problem;
  std::vector<Interval> period_costs(survey.peaks.size());
  std::vector<Interval> link_costs;
  Interval total;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    LinkLedger ledger(audit, id);
    for (std::size_t period = 0; period < period_costs.size(); ++period)
      add_to(period_costs[period], ledger.enter(period, survey.peaks[period][id]));
    add_to(total, link_costs.emplace_back(ledger.close(survey.named_sizes[id])));
  }
  for (std::size_t period = 0; period < period_costs.size(); ++period)
    audit_period_cost(audit, period, period_costs[period]);
  audit_total_cost(audit, total);
  for (const Limit& limit : problem.limits) {
    if (limit.is_of_money()) audit_money_limit(audit, limit, link_costs);
  }
  return total;
}

}  // namespace fairc
