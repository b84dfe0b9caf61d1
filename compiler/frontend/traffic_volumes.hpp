// The volumes that traffics and periods give to demands.
#pragma once

#include <optional>
#include <vector>

#include "compiler/frontend/loader.hpp"
#include "compiler/scenarios/scenarios.hpp"

namespace fairc {

struct Lowering;

struct ScenarioVolume {
  double volume = 0;
  ScenarioId scenario = 0;
};

/// A demand's volume over the scenarios in which it has a positive one.
struct VolumeRange {
  std::optional<ScenarioVolume> least;
  std::optional<ScenarioVolume> most;
  bool has_own = true;                 ///< If not, its nominal volume comes from a traffic
  std::optional<std::size_t> lacking;  ///< A traffic that gives it none, where another does

  void include(ScenarioVolume found) {
    if (!least || found.volume < least->volume) least = found;
    if (!most || found.volume > most->volume) most = found;
  }
};

/// The number of the intact scenario with this period and traffic.
ScenarioId intact_scenario_of(const Problem& problem, std::size_t period, std::size_t traffic);

/// The periods of the least and of the greatest scale: one or two, and the only one if the Problem names none.
std::vector<std::size_t> extreme_periods(const Problem& problem);

/// Fills TrafficMatrix::volumes. Its functions are called in this order, once the demands have their names.
class TrafficVolumes {
 public:
  explicit TrafficVolumes(Lowering& lowering);

  void read_statements();
  /// The volume that an import lists. One in a `traffic` statement holds over it, and two for one demand add up.
  void add_imported(DemandId id, std::size_t traffic, double volume, Location where);
  /// Called for each demand once it has its own volume, if any. A demand that has none, or 0, takes its first positive
  /// one as nominal, provided that every traffic then gives it one.
  VolumeRange settle(DemandId id);
  void finish();

  /// Whether no volume has been reported.
  [[nodiscard]] bool valid() const { return valid_; }

 private:
  /// A later one gives way.
  enum class Source : std::uint8_t { Name, NamedWildcard, Import };

  struct Entry {
    std::size_t traffic;
    double volume;
    Location where;
    Source source;
  };

  void read_entry(std::size_t traffic, const syntax::Value& pair, const LoadedFile& file);
  void add_entry(DemandId id, const Entry& entry, const syntax::Name& name);
  void include(double volume, std::size_t traffic, VolumeRange& range) const;
  void include_own(double volume, const std::vector<Entry>& entries, VolumeRange& range) const;
  void take_nominal(Demand& demand, std::vector<Entry>& entries, VolumeRange& range);

  Lowering& lowering_;
  Problem& problem_;
  std::vector<std::size_t> periods_;  ///< The extreme ones
  std::vector<std::size_t> traffics_by_scale_;
  std::vector<std::vector<Entry>> entries_;  ///< For each demand, by traffic
  bool valid_ = true;
};

}  // namespace fairc
