// The best plan for one aim, with a bound: by an LP, or with whole choices by outer approximation.
#pragma once

#include <string>

#include "runtime/scenarios/extensive/plan_master.hpp"

namespace fairc {

class PlanSearch {
 public:
  PlanSearch(ExtensiveForm& form, const Backend& backend, const SolveOptions& options, const Deadline& deadline);

  /// Feasible if it is not proved, whether or not there is a plan. `bound` is then still true.
  Status optimize(const PlanAim& aim, const std::string& title, double seconds = kUnlimited);
  /// The same, with the best plan's choices held.
  Status optimize_held(const PlanAim& aim, const std::string& title);

  Deadline deadline;  ///< Of the aim in hand
  PlanMaster master;
  std::optional<PlanStep> best;  ///< It has all that is kept
  double bound = kUnlimited;     ///< On the last aim
  std::string doubt;             ///< Why that was not proved, unless time ran out

 private:
  Status watched(const PlanAim& aim, const std::string& title, const std::function<Status()>& work);
  PlanResult solve_kept(const PlanAim& aim, const WholeChoices* choices);
  Status solve_continuous(const PlanAim& aim, const WholeChoices* choices);
  Status solve_whole(const PlanAim& aim);
  bool offer(const PlanAim& aim, const WholeChoices& choices);
  void round_up_purchases(const PlanAim& aim, const Holdings& holdings);
  [[nodiscard]] double scale_of(const PlanAim& aim, double value) const;
  bool is_closed(const PlanAim& aim, double gap);

  ExtensiveForm& form_;
  const Backend& backend_;
  const SolveOptions& options_;
  const Deadline& last_deadline_;
  double noise_ = 0;
};

}  // namespace fairc
