#include "tests/harness/random_spec.hpp"

#include <cmath>
#include <random>

#include <fmt/core.h>

namespace fairc::testing {
namespace {

class SpecWriter {
 public:
  SpecWriter(unsigned seed, const SpecShape& shape, const SpecStyle& style)
      : random_(seed), shape_(shape), style_(style), routing_(pick(shape.routings, kRoutings)) {}

  std::string write() {
    const std::string objective = choose_objective();
    lines_.push_back(fmt::format("class gold {{ reserve = {} }}", shape_.budgets ? 10 * between(0, 2) : 0));
    lines_.emplace_back("class silver");
    for (int i = 0; i < shape_.nodes + shape_.chords; ++i) add_link(i);
    for (int i = 0; i < shape_.demands; ++i) add_demand(i);
    if (shape_.budgets && chance(60)) lines_.push_back(fmt::format("budget {:.6g}", budget()));
    lines_.push_back("routing " + routing_);
    lines_.push_back(objective);
    for (std::size_t i = lines_.size(); style_.shuffled && i > 1; --i) std::swap(lines_[i - 1], lines_[random_() % i]);
    std::string text;
    for (const std::string& line : lines_) text += line + "\n";
    return text;
  }

 private:
  using Words = std::vector<std::string>;
  static inline const Words kRoutings{"split",    "split", "single",        "single",
                                      "shortest", "ecmp",  "split paths 2", "single paths 3"};
  static inline const Words kAggregates{"sum", "sum", "min", "worst", "owa", "leximin"};
  static inline const Words kOutcomes{"rate",     "throughput",  "share",          "log(rate)",          "alpha(0.5)",
                                      "alpha(2)", "achievement", "achievement(3)", "achievement(2, 50)", "utility"};

  // The standard's distributions differ between libraries; the engine does not.
  int between(int low, int high) { return low + static_cast<int>(random_() % static_cast<unsigned>(high - low + 1)); }
  bool chance(int percent) { return between(1, 100) <= percent; }
  std::string pick(const Words& words, const Words& otherwise) {
    const Words& from = words.empty() ? otherwise : words;
    return from[random_() % from.size()];
  }
  double magnitude() { return std::pow(10.0, std::round(shape_.orders_of_magnitude * between(0, 100) / 100)); }
  [[nodiscard]] std::string rate(double value) const { return fmt::format("{:.12g}", value * style_.rate_factor); }
  [[nodiscard]] std::string price(double value) const { return fmt::format("{:.12g}", value / style_.rate_factor); }
  [[nodiscard]] std::string name(char kind, int index) const {
    return fmt::format("{}{}{}", style_.name_prefix, kind, index);
  }
  double budget() {
    const int each = between(25, 120);
    return each * shape_.demands * magnitude();
  }
  std::pair<int, int> two_nodes() {
    const int from = between(0, shape_.nodes - 1);
    return {from, (from + between(1, shape_.nodes - 1)) % shape_.nodes};
  }

  std::string choose_stage(int covered, const std::string& over) {
    std::string aggregate = pick(shape_.aggregates, kAggregates);
    if (aggregate == "worst") aggregate = fmt::format("worst({})", between(1, covered));
    if (aggregate == "owa") {
      int weight = between(5, 9);
      aggregate = fmt::format("owa({}", weight);
      for (int i = 1; i < covered; ++i) aggregate += fmt::format(", {}", weight = std::max(0, weight - between(0, 4)));
      aggregate += ")";
    }
    std::string outcome = pick(shape_.outcomes, kOutcomes);
    if (shape_.outcomes.empty() && !shape_.concave && chance(10)) outcome = "s-shaped";
    needs_bounds_ |= outcome.starts_with("achievement(");
    s_shaped_ |= outcome == "s-shaped";
    weighted_ &= aggregate == "sum";
    return fmt::format("maximize {} of {}{}", aggregate, outcome == "s-shaped" ? "utility" : outcome, over);
  }

  std::string choose_objective() {
    if (!shape_.priorities || shape_.demands < 2 || chance(40)) return choose_stage(shape_.demands, "");
    const int golden = (shape_.demands + 1) / 2;
    const int form = between(1, 5);
    if (form == 1) return "minimize cost then " + choose_stage(shape_.demands, "");
    std::string text = form == 2 ? choose_stage(shape_.demands, "") : choose_stage(golden, " over gold");
    if (form > 2)
      text += " then " +
              (form == 3 ? choose_stage(shape_.demands, "") : choose_stage(shape_.demands - golden, " over silver"));
    return form == 2 || form == 5 ? text + " then minimize cost" : text;
  }

  void add_link(int index) {
    const auto [from, to] = index < shape_.nodes ? std::pair(index, (index + 1) % shape_.nodes) : two_nodes();
    const std::string arrow = pick({"->", "<->", "--"}, {});
    const double size = magnitude();
    std::string attributes = fmt::format("capacity = {}", rate(size * between(8, 40)));
    // Powers of two make every path's metric different, so that names never break a tie.
    attributes +=
        fmt::format(", metric = {}", routing_ == "ecmp" ? between(1, 2) : 4096 * between(1, 3) + (1 << (index % 12)));
    if (shape_.budgets) attributes += ", cost = " + price(between(0, 6));
    if (shape_.path_limits) attributes += fmt::format(", delay = {}", between(1, 9));
    if (shape_.running_costs && chance(30)) attributes += ", installed = " + rate(size * between(1, 8));
    if (shape_.running_costs && chance(30)) attributes += ", usage_cost = " + price(between(1, 3));
    if (shape_.purchases && chance(25)) attributes += fmt::format(", setup = {}", 10 * between(1, 4));
    if (shape_.purchases && chance(25)) {
      const int small = between(3, 8);
      attributes += fmt::format(", modules = [({}, {}), ({}, {})]", rate(size * small), 4 * small,
                                rate(size * 4 * small), 11 * small);
    }
    lines_.push_back(
        fmt::format("link {}: {} {} {} {{ {} }}", name('e', index), name('n', from), arrow, name('n', to), attributes));
  }

  std::string utility(double size) {
    std::string points = "(0, 0)";
    double at = 0;
    double value = 0;
    double slope = between(4, 8) / 8.0;
    for (int i = 0; i < 3; ++i) {
      const int width = between(1, 5);
      at += width;
      value += width * slope;
      slope *= s_shaped_ && i == 0 ? 4 : between(1, 3) / 4.0;
      points += fmt::format(", ({}, {})", rate(size * at), value);
    }
    return points;
  }

  void add_demand(int index) {
    const auto [from, to] = two_nodes();
    const double size = magnitude();
    const double reservation = size * between(10, 30) / 10;
    std::string attributes = fmt::format("class = {}, connections = {}", index % 2 == 0 ? "gold" : "silver",
                                         between(1, shape_.max_connections));
    attributes += ", volume = " + rate(size * between(2, 9));
    attributes +=
        fmt::format(", reservation = {}, aspiration = {}", rate(reservation), rate(reservation * between(3, 6) / 2));
    attributes += ", utility = [" + utility(size) + "]";
    if (needs_bounds_ || (shape_.minimums && chance(50))) attributes += ", minimum = " + rate(between(1, 8) / 10.0);
    if (needs_bounds_ || chance(40)) attributes += ", maximum = " + rate(size * between(2, 20));
    if (chance(25)) attributes += ", delay_weight = 0.4, delay_reservation = 0.5, delay_aspiration = 1.5";
    if (weighted_) attributes += fmt::format(", weight = {}", between(1, 4));
    if (routing_.starts_with("single") && chance(25)) attributes += ", same_cost = true";
    if (shape_.path_limits && routing_ != "ecmp" && chance(25))
      attributes += fmt::format(", max_hops = {}", between(2, 4));
    if (shape_.path_limits && routing_ != "ecmp" && chance(20))
      attributes += fmt::format(", max_delay = {}", between(10, 25));
    lines_.push_back(
        fmt::format("demand {}: {} -> {} {{ {} }}", name('d', index), name('n', from), name('n', to), attributes));
  }

  std::mt19937 random_;
  const SpecShape& shape_;
  const SpecStyle& style_;
  std::string routing_;
  bool needs_bounds_ = false;
  bool s_shaped_ = false;
  bool weighted_ = true;
  Words lines_;
};

}  // namespace

std::string random_spec(unsigned seed, const SpecShape& shape, const SpecStyle& style) {
  return SpecWriter(seed, shape, style).write();
}

SpecShape every_feature() {
  return {.nodes = 4,
          .chords = 2,
          .demands = 3,
          .routings = {},
          .running_costs = true,
          .purchases = true,
          .path_limits = true,
          .priorities = true,
          .concave = false};
}

}  // namespace fairc::testing
