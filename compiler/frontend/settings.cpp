#include "compiler/frontend/settings.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/frontend/lowering.hpp"

namespace fairc {
namespace {

using ValueKind = syntax::Value::Kind;

/// Fills a Setting from its value. Each function returns whether that was valid.
struct SettingReader {
  Lowering& lowering;
  const LoadedFile& file;
  Setting& setting;
  std::optional<double> length;

  bool refuse_shape(const syntax::Value& value, std::string_view example) const {
    report_shape(setting.key, value.where, example, lowering.diagnostics);
    return false;
  }

  [[nodiscard]] bool read_number(const syntax::Value& value) const {
    const Domain domain = domain_of(setting.key);
    const auto amount = lowering.evaluator.amount(value, domain, key_name(setting.key), file.unit, length);
    if (!amount) return false;
    setting.amount = *amount;
    const double scale = lowering.scales[file.index];
    if (setting.key != Key::Volume || scale == 1) return true;
    setting.amount.fixed = nearest_decimal(amount->fixed * scale);
    return lowering.evaluator.check(setting.amount.fixed, domain, "the scaled volume", value.where);
  }

  struct PairForm {
    std::string_view example;
    std::string_view first;
    std::string_view second;
    Domain::Least second_least;
  };

  [[nodiscard]] bool read_pair(const syntax::Value& pair, const PairForm& form) const {
    if (pair.kind != ValueKind::Tuple || pair.items.size() < 2) return refuse_shape(pair, form.example);
    if (pair.items.size() > 2) {
      lowering.diagnostics.add(Code::CommaInNumber, pair.where,
                               fmt::format("expected two numbers, found {} with commas between", pair.items.size()),
                               "a number cannot contain a comma: write 130_000 or 1.5");
      return false;
    }
    const auto first = lowering.evaluator.amount(pair.items[0], domain_of(setting.key), form.first, file.unit, length);
    const auto second = lowering.evaluator.amount(pair.items[1], {.least = form.second_least}, form.second,
                                                  lowering.spec.unit(), length);
    if (first && second) setting.pairs.push_back({*first, second->fixed, pair.where});
    return first && second;
  }

  [[nodiscard]] bool read_pairs(const syntax::Value& list, const PairForm& form) const {
    if (list.kind != ValueKind::List || (list.items.empty() && setting.key == Key::Utility)) {
      return refuse_shape(list, form.example);
    }
    bool valid = true;
    for (const syntax::Value& pair : list.items) valid = read_pair(pair, form) && valid;
    return valid;
  }

  [[nodiscard]] bool read_via(const syntax::Value& list) const {
    constexpr std::string_view kExample = "[[LINK, ...], ...]";
    if (list.kind != ValueKind::List || list.items.empty()) return refuse_shape(list, kExample);
    bool valid = true;
    for (const syntax::Value& path : list.items) {
      if (path.kind != ValueKind::List || path.items.empty()) return refuse_shape(path, kExample);
      std::vector<ViaStep>& steps = setting.paths.emplace_back();
      for (const syntax::Value& step : path.items) {
        if (step.kind != ValueKind::Name) return refuse_shape(step, kExample);
        const NameTable::Entry* link = lowering.links.resolve(name_of(step));
        if (link != nullptr) steps.push_back({link->id, step.where});
        valid = valid && link != nullptr;
      }
    }
    return valid;
  }

  [[nodiscard]] bool read_truth(const syntax::Value& value) const {
    if (value.kind != ValueKind::Name) return refuse_shape(value, "true");
    constexpr std::array<std::string_view, 2> kTruths{"false", "true"};
    const auto truth = choose_word(name_of(value), "truth value", kTruths, lowering.diagnostics);
    setting.amount.fixed = truth == 1U ? 1 : 0;
    return truth.has_value();
  }

  [[nodiscard]] bool read_class(const syntax::Value& value) const {
    if (value.kind != ValueKind::Name) return refuse_shape(value, "NAME");
    const NameTable::Entry* entry = lowering.classes.resolve(name_of(value));
    if (entry != nullptr) setting.amount.fixed = entry->id;
    return entry != nullptr;
  }

  [[nodiscard]] bool read_group(const syntax::Value& value) const {
    if (value.kind != ValueKind::Name) return refuse_shape(value, "NAME");
    setting.amount.fixed = group_named(name_of(value), lowering);
    return true;
  }

  [[nodiscard]] bool read_risks(const syntax::Value& value) const {
    const auto names = names_in(setting.key, value, lowering.diagnostics);
    if (names) setting.names = *names;
    return names.has_value();
  }

  [[nodiscard]] bool read(const syntax::Value& value) const {
    using enum Domain::Least;
    switch (setting.key) {
      case Key::At: return read_pair(value, {"(X, Y)", "a coordinate", "a coordinate", Any});
      case Key::Modules:
        return read_pairs(value, {"[(SIZE, PRICE), ...]", "a module's size", "a module's price", Zero});
      case Key::Utility:
        return read_pairs(value, {"[(RATE, VALUE), ...]", "a utility's rate", "a utility's value", Any});
      case Key::Via: return read_via(value);
      case Key::Risks: return read_risks(value);
      case Key::Transit:
      case Key::SameCost: return read_truth(value);
      case Key::Group: return read_group(value);
      case Key::Class: return read_class(value);
      default: return read_number(value);
    }
  }
};

bool may_use_length(Key key) { return key >= Key::Cost && key <= Key::Probability; }

}  // namespace

Domain domain_of(Key key) {
  using enum Domain::Least;
  switch (key) {
    case Key::At: return {.least = Any};
    case Key::MaxSent:
    case Key::MaxReceived:
    case Key::Capacity: return {.measure = Measure::Rate, .may_be_unlimited = true};
    case Key::Probability: return {Measure::Fraction, Zero, 1};
    case Key::FailureUtilization:
    case Key::MaxUtilization: return {Measure::Fraction, AboveZero, 1};
    case Key::Length: return {Measure::Length};
    case Key::Installed:
    case Key::Volumes:
    case Key::Volume: return {Measure::Rate};
    case Key::Cost:
    case Key::UsageCost: return {Measure::PerRate};
    case Key::Modules: return {Measure::Rate, AboveZero};
    case Key::Metric:
    case Key::DelayReservation:
    case Key::DelayAspiration:
    case Key::Scale: return {.least = AboveZero};
    case Key::Delay: return {Measure::Delay};
    case Key::Connections: return whole_number(limits::kConnections);
    case Key::Minimum:
    case Key::FailureMinimum:
    case Key::Utility: return {Measure::DemandRate};
    case Key::Maximum: return {.measure = Measure::DemandRate, .may_be_unlimited = true};
    case Key::Reservation:
    case Key::Aspiration: return {Measure::DemandRate, AboveZero};
    case Key::DelayWeight: return {.most = 1};
    case Key::Weight: return {Measure::Weight};
    case Key::MaxHops: return whole_number(limits::kHops, true);
    case Key::MaxDelay: return {.measure = Measure::Delay, .may_be_unlimited = true};
    default: return {};
  }
}

Settings read_settings(const PlacedStatement& placed, Lowering& lowering) {
  const LoadedFile& file = *placed.file;
  Settings settings;
  settings.reserve(placed.statement->attributes.size());
  for (const syntax::Attribute& attribute : placed.statement->attributes) {
    if (is_import_option(attribute.key) || file.ignored.contains(attribute.key)) continue;
    Setting& setting = settings.emplace_back(Setting{attribute.key, attribute.value.where, file.depth});
    if (may_use_length(attribute.key) && lowering.evaluator.uses_length(attribute.value)) {
      setting.by_length = &attribute.value;
      setting.file = &file;
    } else {
      setting.valid = SettingReader{lowering, file, setting}.read(attribute.value);
    }
  }
  // This stands for the attribute that the parser refused, so that nothing is then reported as missing.
  if (placed.statement->faulty) settings.push_back({.key = Key::Ignore, .valid = false});
  return settings;
}

const syntax::Attribute* attribute_in_force(const PlacedStatement& placed, Key key) {
  const auto found = std::ranges::find(placed.statement->attributes, key, &syntax::Attribute::key);
  return found == placed.statement->attributes.end() || placed.file->ignored.contains(key) ? nullptr : &*found;
}

std::optional<double> number_in(const PlacedStatement& placed, Key key, const Domain& domain, Lowering& lowering) {
  const syntax::Attribute* attribute = attribute_in_force(placed, key);
  return attribute == nullptr ? std::nullopt : lowering.evaluator.number(attribute->value, domain, key_name(key));
}

Setting at_length(const Setting& setting, double length, Lowering& lowering) {
  Setting evaluated{setting.key, setting.where, setting.depth};
  evaluated.valid = SettingReader{lowering, *setting.file, evaluated, length}.read(*setting.by_length);
  return evaluated;
}

void read_import_settings(Lowering& lowering) {
  for (const LoadedFile& file : lowering.spec.files) {
    if (file.importer == nullptr) continue;
    lowering.defaults[file.index] = read_settings({file.import, file.importer}, lowering);
    lowering.scales[file.index] = lowering.scales[file.importer->index];
    const auto scale = std::ranges::find(file.import->attributes, Key::Scale, &syntax::Attribute::key);
    if (scale == file.import->attributes.end()) continue;
    lowering.scales[file.index] *= lowering.evaluator.number(scale->value, domain_of(Key::Scale), "scale").value_or(1);
  }
}

bool Lowering::has_room_for(std::size_t entries, Location where) {
  const bool had_room = list_entries <= limits::kListEntries;
  list_entries += entries;
  if (list_entries <= limits::kListEntries) return true;
  if (had_room) {
    diagnostics.add(Code::OverLimit, where,
                    fmt::format("the modules, broken lines, paths, traffics and failures pass the limit of {} entries",
                                limits::kListEntries));
  }
  return false;
}

void Layers::add_weaker(const Setting& setting) {
  const Setting*& slot = settings_[static_cast<std::size_t>(setting.key)];
  if (slot == nullptr) slot = &setting;
  all_valid_ = all_valid_ && setting.valid;
}

void Layers::add_weaker(const Settings& settings) {
  for (const Setting& setting : settings) add_weaker(setting);
}

void Layers::replace(const Setting& setting) {
  settings_[static_cast<std::size_t>(setting.key)] = nullptr;
  add_weaker(setting);
}

void Layers::add_defaults(const LoadedFile& file, const Lowering& lowering) {
  for (const LoadedFile* step = &file; step != nullptr; step = step->importer)
    add_weaker(lowering.defaults[step->index]);
}

const Setting* Amendments::insert(const Change& change, std::vector<Change>& changes) {
  const auto equals = std::ranges::equal_range(changes, change.weakness(), {}, &Change::weakness);
  const auto rival =
      std::ranges::find(equals, change.setting->key, [](const Change& other) { return other.setting->key; });
  if (rival != equals.end()) return rival->setting;
  changes.insert(equals.end(), change);
  return nullptr;
}

void Amendments::add(const syntax::Name& name, const PlacedStatement& placed, const NameTable& names,
                     Lowering& lowering) {
  const bool of_all = name.text.empty();
  const NameTable::Entry* entry = of_all ? nullptr : names.resolve(name);
  const Settings& settings = settings_.emplace_back(read_settings(placed, lowering));
  if ((entry == nullptr && !of_all) || lowering.diagnostics.full()) return;
  for (const Setting& setting : settings) {
    const Setting* rival = of_all ? insert({&setting, Breadth::All}, changes_to_all_) : nullptr;
    for (std::uint32_t i = 0; !of_all && rival == nullptr && i < entry->count; ++i) {
      rival = insert({&setting, entry->count > 1 ? Breadth::NamedWildcard : Breadth::One}, changes_[entry->id + i]);
    }
    if (rival == nullptr || !setting.valid) continue;
    report_stated_twice(fmt::format("a change to the {} of {} {}", key_name(setting.key), names.noun(),
                                    in_quotes(of_all ? "*" : name.text)),
                        rival->where, setting.where, lowering.diagnostics);
  }
}

Layers Amendments::of(std::uint32_t id) const {
  Layers layers;
  auto wide = changes_to_all_.begin();
  if (const auto found = changes_.find(id); found != changes_.end()) {
    for (const Change& change : found->second) {
      for (; wide != changes_to_all_.end() && wide->weakness() < change.weakness(); ++wide)
        layers.add_weaker(*wide->setting);
      layers.add_weaker(*change.setting);
    }
  }
  for (; wide != changes_to_all_.end(); ++wide) layers.add_weaker(*wide->setting);
  return layers;
}

}  // namespace fairc
