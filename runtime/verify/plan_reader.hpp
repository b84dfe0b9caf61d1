// Reads the `scenarios` and `periods` of a JSON result.
#pragma once

#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "runtime/verify/entry_reader.hpp"
#include "runtime/verify/plan_audit.hpp"

namespace fairc {

class PlanReader : EntryReader {
 public:
  /// The Problem's outages may still change until read().
  PlanReader(const Problem& problem, ResultCheck& check) : EntryReader(problem, check) {}

  void take_scenario(const ResultJson& entry);
  [[nodiscard]] bool has_scenarios() const { return !listed_.empty(); }

  /// Adds the scenarios and periods to an allocation that has the result's demands and modules, and works out every
  /// other figure. Returns false, with the violations noted, if they are too broken to be checked.
  bool read(const ResultJson& result, Allocation& allocation);
  /// After read(). Empty unless every period's budget has one.
  [[nodiscard]] std::vector<double> period_prices() const;

 private:
  struct Listed {
    ResultJson heading;  ///< The entry without its demands
    std::vector<std::pair<DemandId, DemandAllocation>> demands;
  };

  bool place_scenarios(Allocation& allocation);
  void place_scenario(ScenarioId id, Listed& listed, ScenarioAllocation& scenario);
  std::vector<std::uint32_t> read_ids(const ResultJson& heading, const char* key, const std::string& noun,
                                      const NameIndex& ids);
  bool find_periods(const ResultJson& result);
  std::vector<Reservation> read_reserved(const ResultJson& entry);
  void read_purchases(const Survey& survey, Allocation& allocation);
  PeriodLink read_purchase(const ResultJson& entry, LinkId id, std::size_t period, const LinkPeak& peak,
                           const Allocation& so_far);
  void read_peak_scenarios(const ResultJson& result, Allocation& allocation);

  std::vector<Listed> listed_;
  std::unordered_multimap<std::string, ScenarioId> scenario_ids_;
  std::vector<const ResultJson*> period_entries_;  ///< Null if the result has no `periods`
};

}  // namespace fairc
