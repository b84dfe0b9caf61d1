// Seeded random specs with groups, limits and scenarios, as plain data that a test can formulate for itself.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace fairc::testing {

/// Things are called after their positions: n0, e0, d0, g0, l0, r0, f0, t0, p0, and the classes c0 and c1.
struct PolicySpec {
  using Bound = std::optional<double>;

  struct Node {
    Bound capacity, max_sent, max_received;
    bool transit = true;
  };
  struct Link {
    int from = 0, to = 0;
    std::string arrow;
    Bound capacity;
    double max_utilization = 1, installed = 0, cost = 0, usage_cost = 0, setup = 0;
    double module_size = 0, module_price = 0;
    int metric = 1;
    Bound failure_utilization, probability;
    std::vector<int> risks;
  };
  /// Of a demand or a group. Its utility rises to 10 at `reservation`, and to 15 at `aspiration` + 10.
  struct Claim {
    double weight = 1, minimum = 0;
    Bound maximum;
    double reservation = 1, aspiration = 2;
    Bound failure_minimum;
    bool in_percent = false;  ///< Whether its rates follow its volume
  };
  struct Demand : Claim {
    int from = 0, to = 0, connections = 1, traffic_class = 0;
    std::optional<int> group;
    double volume = 1;
  };
  struct Term {
    double factor = 1;
    std::string quantity;
    int id = 0;
  };
  struct Limit {
    std::vector<Term> terms;
    Bound bound;
  };
  struct Stage {
    std::string aggregate;  ///< As written; or "cost" or "utilization", to minimise that
    std::string outcome;
    std::string per = "demand";
    std::optional<int> over;
    std::string time;  ///< As written, or empty
    bool when_intact = false;

    [[nodiscard]] bool minimizes() const { return outcome.empty(); }
    [[nodiscard]] bool is_smooth() const { return outcome == "log(rate)" || outcome == "achievement"; }
  };
  struct Failure {
    std::string each;  ///< "link", "span", "node" or "risk"; empty for one failure of `links` and `nodes`
    bool in_pairs = false;
    Bound probability;
    std::vector<int> links, nodes;
  };
  struct Traffic {
    double scale = 1, weight = 1;
    std::map<int, double> volumes;
  };
  struct Period {
    double scale = 1, price_factor = 1;
    Bound budget;
  };

  std::vector<Node> nodes;
  std::vector<Link> links;
  std::vector<Claim> groups;
  std::vector<Demand> demands;
  std::vector<Limit> limits;
  Bound budget;
  std::string routing;
  std::optional<int> paths;
  std::vector<Stage> stages;
  std::vector<Failure> failures;
  std::vector<Traffic> traffics;
  std::vector<Period> periods;
  bool dedicated = false;

  /// Σ connections * volume, before any traffic or period.
  [[nodiscard]] double group_volume(int group) const;
  [[nodiscard]] std::string text() const;
};

/// A seed gives the same spec on every platform. It is never unbounded, and only its last stage may be smooth.
/// `strain` multiplies its minimums.
PolicySpec random_policy_spec(unsigned seed, double strain = 1);

/// The same with failures, traffics or periods. Every demand is present in the first traffic, and under a smooth stage
/// no rate can be below 0.1.
PolicySpec random_scenario_spec(unsigned seed);

}  // namespace fairc::testing
