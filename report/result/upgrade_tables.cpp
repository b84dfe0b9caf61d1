#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "report/result/phrases.hpp"
#include "report/result/upgrades.hpp"
#include "report/writers/numbers.hpp"
#include "runtime/phrases.hpp"

namespace fairc {
namespace {

constexpr int kPriceDigits = 5;
constexpr std::size_t kMostTiesNamed = 9;
constexpr int kDifferenceDigits = 3;  ///< Of a gain that is the difference of two optima

/// The budget, the policy limits, and then the links.
std::vector<const Worth*> shown_worths(const Upgrades& upgrades) {
  std::vector<const Worth*> worths;
  if (upgrades.budget) worths.push_back(&*upgrades.budget);
  for (const Worth& worth : upgrades.policies) worths.push_back(&worth);
  for (const Worth& worth : upgrades.links) worths.push_back(&worth);
  if (upgrades.choices_held) std::erase_if(worths, [](const Worth* worth) { return worth->price == 0; });
  return worths;
}

bool shows_later_stages(const Upgrades& upgrades) {
  return std::ranges::any_of(shown_worths(upgrades), [](const Worth* worth) { return worth->stage_gains.size() > 1; });
}

std::string worth_remark(const Problem& problem, const Worth& worth, bool choices_held) {
  if (worth.uniqueness == Uniqueness::Unique) return "unique";
  std::vector<std::string> parts;
  if (worth.gain) parts.push_back(fmt::format("more gains {}", format_number(*worth.gain, kPriceDigits)));
  if (worth.loss) {
    parts.push_back(std::isinf(*worth.loss) ? "less is infeasible"
                                            : "less loses " + format_number(*worth.loss, kPriceDigits));
  }
  const bool tied = !worth.tied_with.empty();
  if (const std::vector<LinkId>& others = tied ? worth.tied_with : worth.in_series; !others.empty()) {
    const std::string names = link_list(problem, others, kMostTiesNamed);
    // An unprobed sum of prices is no more than a bound on the gain.
    const std::string gain = tied ? format_number(worth.tied_gain, kPriceDigits)
                                  : "at most " + format_number(worth.joint_price, kPriceDigits);
    parts.push_back(choices_held ? "shared with " + names : fmt::format("raised with {} it gains {}", names, gain));
  }
  if (worth.uniqueness == Uniqueness::Unknown) return parts.empty() ? "" : "in doubt: " + joined(parts, "; ");
  return parts.empty() ? "not unique" : "not unique: " + joined(parts, "; ");
}

/// "the objective", "objective 2", "outcome 3 from the worst", "outcome 3 from the worst of objective 2".
std::string figure_name(const Problem& problem, std::size_t stage, std::size_t rank) {
  const bool several = problem.stages.size() > 1;
  if (rank == 0) return several ? fmt::format("objective {}", stage + 1) : "the objective";
  return fmt::format("outcome {} from the worst{}", rank + 1,
                     several ? fmt::format(" of objective {}", stage + 1) : "");
}

/// What there would be more of, and its unit.
std::pair<std::string, std::string> eased_thing(const Result& result, const SpecLimit& limit) {
  const Problem& problem = result.problem;
  if (limit.is_budget()) return {"the budget", "unit of money"};
  if (limit.link) {
    const Link& link = problem.links[*limit.link];
    return {fmt::format("{} ({})", link.name, link_ends(problem, link)),
            problem.unit.empty() ? "unit of capacity" : problem.unit};
  }
  const PolicyLimit& policy = result.findings.policies[*limit.policy];
  return {(policy.is_floor() ? "relief from " : "") + policy_phrase(problem, policy),
          policy.is_of_money(problem) ? "unit of money"
          : problem.unit.empty()      ? "unit of rate"
                                      : problem.unit};
}

std::string step_name(const Result& result, const NextStep& step) {
  const Problem& problem = result.problem;
  if (step.policy) {
    const PolicyLimit& limit = result.findings.policies[*step.policy];
    return fmt::format("{} {} to {}", policy_phrase(problem, limit), limit.is_floor() ? "halved" : "doubled",
                       policy_amount(problem, limit, step.limit));
  }
  if (step.link) {
    return fmt::format("{} doubled to {}", problem.links[*step.link].name, format_rate(step.limit, problem.unit));
  }
  if (step.limit == kUnlimited) return "any larger budget";
  constexpr int kMoneyDigits = 9;
  return fmt::format("a budget of {} ({} more)", format_number(step.limit, kMoneyDigits),
                     format_number(step.limit - problem.budget));
}

std::string step_effect(const Result& result, const NextStep& step) {
  const Problem& problem = result.problem;
  if (step.verdict == StepVerdict::DoesNotHelp)
    return result.gap_limit > SolveOptions{}.gap ? "nothing that shows at this --gap" : "nothing";
  if (step.verdict == StepVerdict::Unsettled) return "not settled";
  const Change& change = step.change;
  return fmt::format("{} {} from {} to {}{}", figure_name(problem, change.stage, change.rank),
                     change.after > change.before ? "rises" : "falls", format_number(change.before),
                     format_number(change.after), step.optimal ? "" : ", and perhaps further");
}

/// "ab: 2 x 10 Gbps; ca: nothing".
std::string changed_purchases(const Result& result, const NextStep& step) {
  constexpr std::size_t kMostChanges = 4;
  const Problem& problem = result.problem;
  std::vector<std::string> changes;
  for (LinkId id = 0; id < step.links.size(); ++id) {
    const Link& link = problem.links[id];
    const std::string purchase = purchase_text(problem, link, step.links[id]);
    if (purchase == purchase_text(problem, link, result.allocation.links[id])) continue;
    changes.push_back(fmt::format("{}: {}", link.name, purchase.empty() ? "nothing" : purchase));
  }
  if (const std::size_t count = changes.size(); count > kMostChanges) {
    changes.resize(kMostChanges - 1);
    changes.push_back(fmt::format("and {} more", count - changes.size()));
  }
  return joined(changes, "; ");
}

/// They follow the budget of the whole plan.
void add_period_budgets(const Result& result, Table& table) {
  const Problem& problem = result.problem;
  const Upgrades& upgrades = result.findings.upgrades;
  auto place = table.rows.begin() + (upgrades.budget && (!upgrades.choices_held || upgrades.budget->price > 0) ? 1 : 0);
  for (std::size_t period = 0; period < problem.periods.size(); ++period) {
    const std::optional<double> price = result.findings.period_price(period);
    if (!price || problem.periods[period].budget == kUnlimited) continue;
    std::vector<std::string> row{"the budget of " + problem.periods[period].name, format_number(*price, kPriceDigits)};
    row.resize(problem.stages.size() + 1);
    row.emplace_back("unit of money");
    row.resize(table.columns.size());
    place = table.rows.insert(place, std::move(row)) + 1;
  }
}

}  // namespace

std::string upgrade_title(const Result& result) {
  const Upgrades& upgrades = result.findings.upgrades;
  if (upgrades.choices_held) return "Prices: slopes of the first objective, with the whole-number choices held";
  return shows_later_stages(upgrades) ? "Upgrades: what each objective gains from more"
                                      : "Upgrades: what the first objective gains from more";
}

std::string upgrade_introduction(const Result& result) {
  if (result.findings.upgrades.choices_held) {
    return "A price is the slope of the first objective with the whole-number choices held. Other choices may gain "
           "more.";
  }
  return "A price is what the first objective gains from one more unit. The links that are worth most come first.";
}

Table upgrade_table(const Result& result) {
  const Problem& problem = result.problem;
  Table table{.columns = {{"more of"}, {"price", true}}};
  for (std::size_t stage = 1; stage < problem.stages.size(); ++stage)
    table.columns.push_back({figure_name(problem, stage, 0), true});
  table.columns.insert(table.columns.end(), {{"per"}, {"the price is"}, {"beyond the worst outcome"}});
  for (const Worth* worth : shown_worths(result.findings.upgrades)) {
    const auto [thing, unit] = eased_thing(result, *worth);
    std::vector<std::string> row{thing, format_number(worth->price, kPriceDigits)};
    for (std::size_t stage = 1; stage < problem.stages.size(); ++stage) {
      row.push_back(worth->stage_gains.empty() ? "" : format_number(worth->stage_gains[stage], kDifferenceDigits));
    }
    row.push_back(unit);
    row.push_back(worth_remark(problem, *worth, result.findings.upgrades.choices_held));
    const std::optional<LevelGain>& level = worth->level_gain;
    row.push_back(level ? fmt::format("{} gains {}", figure_name(problem, level->stage, level->rank),
                                      format_number(level->gain, kDifferenceDigits))
                        : "");
    table.rows.push_back(std::move(row));
  }
  add_period_budgets(result, table);
  table.drop_empty_columns();
  return table;
}

Table next_step_table(const Result& result) {
  Table table{.columns = {{"with"}, {"it brings"}, {"buying instead"}}};
  if (!result.findings.next_steps) return table;
  for (const NextStep& step : *result.findings.next_steps) {
    table.rows.push_back({step_name(result, step), step_effect(result, step), changed_purchases(result, step)});
  }
  table.drop_empty_columns();
  return table;
}

std::vector<std::string> upgrade_caveats(const Result& result) {
  const Findings& findings = result.findings;
  const std::vector<const Worth*> worths = shown_worths(findings.upgrades);
  const bool optimal = result.allocation.status == Status::Optimal;
  std::vector<std::string> caveats;
  if (result.problem.has_scenarios()) {
    if (!upgrade_table(result).rows.empty())
      caveats.emplace_back("A price is summed over the scenarios. It may not be unique, and more may then gain less.");
    return caveats;
  }
  if (std::ranges::count(worths, Uniqueness::Unknown, &Worth::uniqueness) > 0) {
    caveats.push_back(
        fmt::format("A price that is not called unique may not be{}.", optimal ? "; --probe-prices tests each" : ""));
  }
  if (!optimal) return caveats;
  if (findings.upgrades.choices_held) {
    const bool open = findings.next_steps
                          ? std::ranges::count(*findings.next_steps, StepVerdict::Unsettled, &NextStep::verdict) > 0
                          : budget_may_matter(result.problem) || !findings.upgrades.links.empty() ||
                                !findings.upgrades.policies.empty();
    if (open)
      caveats.emplace_back(
          "Only solving again can tell what more would bring here; solve --probe-prices does, for up to --time-limit.");
  } else if (result.problem.stages.size() > 1 && std::ranges::any_of(worths, [](const Worth* worth) {
               return !worth->is_budget() && worth->stage_gains.empty();
             })) {
    caveats.push_back(
        fmt::format("A {} with the price 0 may still help a later objective; --probe-prices measures that.",
                    findings.upgrades.policies.empty() ? "link" : "link or limit"));
  }
  return caveats;
}

}  // namespace fairc
