// Attributes with their values worked out, and the layers in which they apply to a link or a demand.
#pragma once

#include <array>
#include <deque>
#include <span>
#include <unordered_map>
#include <vector>

#include "compiler/frontend/evaluator.hpp"
#include "compiler/problem/problem.hpp"

namespace fairc {

struct Lowering;

struct PairSetting {
  Amount first;
  double second = 0;
  Location where;
};

struct ViaStep {
  LinkId link = 0;
  Location where;
};

/// An attribute, evaluated once however many links or demands it applies to.
struct Setting {
  Key key = Key::At;
  Location where;                  ///< Of its value
  std::size_t depth = 0;           ///< Of its file
  bool valid = true;               ///< If not, it has been reported
  Amount amount;                   ///< A number; 0 or 1 for a truth; the id for `class` and `group`
  std::vector<PairSetting> pairs;  ///< `at`, `modules` and `utility`
  std::vector<std::vector<ViaStep>> paths;
  std::span<const syntax::Value> names;  ///< `risks`
  /// If it depends on a link's `length` it is not yet evaluated, and these are set.
  const syntax::Value* by_length = nullptr;
  const LoadedFile* file = nullptr;
};

using Settings = std::vector<Setting>;

/// For a numeric attribute, and for the first number of each pair.
Domain domain_of(Key key);

/// Evaluates a statement's attributes, less those that its file's import ignores.
Settings read_settings(const PlacedStatement& placed, Lowering& lowering);

/// The statement's attribute with this key, or null if it has none or its file's import ignores it.
const syntax::Attribute* attribute_in_force(const PlacedStatement& placed, Key key);

/// That attribute as a number, unless it is missing or has been reported.
std::optional<double> number_in(const PlacedStatement& placed, Key key, const Domain& domain, Lowering& lowering);

/// Evaluates a setting that has `by_length` for a link of this many km.
Setting at_length(const Setting& setting, double length, Lowering& lowering);

/// The settings in force for one link or demand.
class Layers {
 public:
  /// Adds settings that give way to those added before. They must outlive the Layers.
  void add_weaker(const Settings& settings);
  void add_weaker(const Setting& setting);
  void replace(const Setting& setting);
  /// Adds the defaults of the imports that lead to `file`, the nearest first.
  void add_defaults(const LoadedFile& file, const Lowering& lowering);

  /// Null if it is not set, or not valid.
  [[nodiscard]] const Setting* operator[](Key key) const {
    const Setting* setting = settings_[static_cast<std::size_t>(key)];
    return setting != nullptr && setting->valid ? setting : nullptr;
  }
  [[nodiscard]] bool all_valid() const { return all_valid_; }

 private:
  std::array<const Setting*, kKeyCount> settings_{};
  bool all_valid_ = true;
};

/// What statements such as `link NAME { }` change. A file overrides those that are imported more deeply, and a name
/// overrides a `*`; otherwise an attribute may be changed once, since the order of statements means nothing.
class Amendments {
 public:
  /// An empty name stands for all.
  void add(const syntax::Name& name, const PlacedStatement& placed, const NameTable& names, Lowering& lowering);
  /// The strongest layer of the thing with this id.
  [[nodiscard]] Layers of(std::uint32_t id) const;

 private:
  /// A wider one gives way.
  enum class Breadth : std::uint8_t { One, NamedWildcard, All };

  struct Change {
    const Setting* setting;
    Breadth breadth;

    [[nodiscard]] std::pair<std::size_t, Breadth> weakness() const { return {setting->depth, breadth}; }
  };

  /// Keeps the strongest first. Returns the change of the same rank and key that is in its way, if there is one.
  static const Setting* insert(const Change& change, std::vector<Change>& changes);

  std::deque<Settings> settings_;
  std::unordered_map<std::uint32_t, std::vector<Change>> changes_;
  std::vector<Change> changes_to_all_;
};

}  // namespace fairc
