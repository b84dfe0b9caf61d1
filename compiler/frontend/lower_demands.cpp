// Classes and demands.
#include <algorithm>
#include <array>
#include <map>

#include <fmt/core.h>

#include "compiler/frontend/demand_settings.hpp"
#include "compiler/frontend/lowering.hpp"
#include "compiler/frontend/wildcard.hpp"

namespace fairc {
namespace {

/// A demand statement, and the ids of the demands that it makes.
struct DemandSource {
  PlacedStatement placed;
  const syntax::Demand* written;
  DemandId first;
  DemandId end;
  std::string_view name;  ///< Empty if it is to be generated
  /// If it comes from the import of a traffic: all the statements that list this demand, in any traffic.
  std::vector<PlacedStatement> listings;

  [[nodiscard]] bool has_wildcard() const { return written->from.text.empty() || written->to.text.empty(); }
};

/// The class or the group that a demand is declared with. An amendment does not rename it.
std::string_view declared_name(Key key, const PlacedStatement& placed) {
  const syntax::Attribute* found = attribute_in_force(placed, key);
  for (const LoadedFile* file = placed.file; found == nullptr && file->importer != nullptr; file = file->importer) {
    found = attribute_in_force({file->import, file->importer}, key);
  }
  return found == nullptr ? std::string_view() : found->value.text;
}

bool same_setting(const Setting* one, const Setting* other) {
  if (one == other || one == nullptr || other == nullptr) return one == other;
  const auto same_pair = [](const PairSetting& left, const PairSetting& right) {
    return left.first == right.first && left.second == right.second;
  };
  const auto same_path = [](const std::vector<ViaStep>& left, const std::vector<ViaStep>& right) {
    return std::ranges::equal(left, right, {}, &ViaStep::link, &ViaStep::link);
  };
  return one->amount == other->amount && std::ranges::equal(one->pairs, other->pairs, same_pair) &&
         std::ranges::equal(one->paths, other->paths, same_path);
}

void declare_class(const syntax::Name& name, Location where, Lowering& lowering) {
  if (!lowering.classes.declare(name, static_cast<ClassId>(lowering.problem.classes.size()))) return;
  lowering.problem.classes.push_back({.name = std::string(name.text), .where = where});
}

class DemandLowering {
 public:
  explicit DemandLowering(Lowering& lowering) : lowering_(lowering), demands_(lowering.problem.demands) {}

  void run() {
    lowering_.spec.for_each<syntax::Demand>([&](const syntax::Demand& written, const PlacedStatement& placed) {
      if (ends_.size() > limits::kDemands) return;
      placed.file->traffic.empty() ? add_source(written, placed) : add_listing(written, placed);
    });
    if (ends_.size() > limits::kDemands) {
      lowering_.diagnostics.add(Code::OverLimit, sources_.back().placed.statement->where,
                                fmt::format("the spec passes the limit of {} demands here", limits::kDemands));
      return;
    }
    if (!names_fit()) return;
    demands_.resize(ends_.size());
    lowering_.faulty_demands.resize(ends_.size());
    lowering_.demands.reserve(ends_.size());
    for (const DemandSource& source : sources_) declare_written_name(source);
    for (DemandSource& source : sources_) claim_listed_name(source);
    for (const DemandSource& source : sources_) place_and_name(source);
    warn_of_demands_beside_traffics();

    lowering_.spec.for_each<syntax::DemandAmendment>([&](const auto& written, const PlacedStatement& placed) {
      amendments_.add(written.name, placed, lowering_.demands, lowering_);
    });
    volumes_.read_statements();
    for (const DemandSource& source : sources_) fill(source);
    volumes_.finish();
  }

 private:
  void add_source(const syntax::Demand& written, const PlacedStatement& placed) {
    bool known = true;
    const auto resolve = [&](const syntax::Name& end) -> std::optional<NodeId> {
      if (end.text.empty()) return std::nullopt;
      const NameTable::Entry* entry = lowering_.nodes.resolve(end);
      known = known && entry != nullptr;
      return entry == nullptr ? std::nullopt : std::optional(entry->id);
    };
    const std::optional<NodeId> from = resolve(written.from);
    const std::optional<NodeId> to = resolve(written.to);
    const auto first = static_cast<DemandId>(ends_.size());
    if (!known) {
      ends_.emplace_back(kNowhere, kNowhere);
    } else if (from && to) {
      ends_.emplace_back(*from, *to);
      if (from == to) {
        lowering_.diagnostics.add(Code::SameEnds, written.to.where,
                                  fmt::format("this demand goes from {} to itself", in_quotes(written.to.text)));
      }
    } else {
      if (!connected_) connected_.emplace(lowering_.problem);
      connected_->append(from, to, limits::kDemands, ends_);
      if (ends_.size() == first && lowering_.spec.complete()) {
        lowering_.diagnostics.add(Code::NoPath, placed.statement->where,
                                  "no path connects any such pair, so '*' makes no demands");
      }
    }
    sources_.push_back({placed, &written, first, static_cast<DemandId>(ends_.size()),
                        placed.file->traffic.empty() ? written.name.text : ""});
  }

  /// The traffics of imports share the demands that have the same ends, class and group.
  void add_listing(const syntax::Demand& written, const PlacedStatement& placed) {
    if (written.from.text.empty() || written.to.text.empty()) {
      lowering_.diagnostics.add(Code::BadImportOption, placed.statement->where,
                                "a file that is imported as a traffic cannot have demands with '*'",
                                "list them one by one, as 'fairc expand' does, or write a 'traffic' statement");
      return;
    }
    const auto [entry, fresh] = listed_.try_emplace(
        {written.from.text, written.to.text, declared_name(Key::Class, placed), declared_name(Key::Group, placed)},
        sources_.size());
    if (fresh) add_source(written, placed);
    sources_[entry->second].listings.push_back(placed);
  }

  /// Files may use one id for different demands, so it names only the first.
  void claim_listed_name(DemandSource& source) {
    const syntax::Name& id = source.written->name;
    if (source.listings.empty() || id.text.empty() || lowering_.demands.find(id.text) != nullptr) return;
    lowering_.demands.declare(id, source.first);
    source.name = id.text;
  }

  /// A network's file often has demands of its own, which the measured matrices are meant to replace.
  void warn_of_demands_beside_traffics() {
    for (const DemandSource& source : sources_) {
      if (listed_.empty() || !source.listings.empty() || !source.placed.file->is_data) continue;
      const auto& [name, from, to] = *source.written;
      const auto same = listed_.lower_bound({from.text, to.text});
      if (same == listed_.end() || same->first[0] != from.text || same->first[1] != to.text) continue;
      const std::string_view own_class = declared_name(Key::Class, source.placed);
      if (!own_class.empty() && own_class != same->first[2]) continue;
      lowering_.diagnostics.add(Code::DoubtfulData, source.placed.file->import->where,
                                "this file's demands are part of every traffic, on top of those that the traffics list",
                                "add 'as = links' to leave them out, 'traffic = NAME' to make them a traffic of their "
                                "own, or a 'class' to keep them");
    }
  }

  /// Each demand of a `*` repeats the names of its ends in its own.
  bool names_fit() {
    std::size_t bytes = 0;
    for (const DemandSource& source : sources_) {
      const std::size_t prefix = name_prefix(source).size();
      for (DemandId id = source.first; id < source.end; ++id) {
        bytes += prefix + end_name(source.written->from, ends_[id].first).size() +
                 end_name(source.written->to, ends_[id].second).size();
      }
      if (bytes <= limits::kAllDemandNameBytes) continue;
      lowering_.diagnostics.add(
          Code::OverLimit, source.placed.statement->where,
          fmt::format("the names of all demands pass the limit of {} MiB here", limits::kAllDemandNameBytes >> 20),
          "give the nodes shorter names");
      return false;
    }
    return true;
  }

  static std::string_view name_prefix(const DemandSource& source) {
    return source.name.empty() ? declared_name(Key::Class, source.placed) : source.name;
  }

  void declare_written_name(const DemandSource& source) {
    if (!source.name.empty()) lowering_.demands.declare(source.written->name, source.first, source.end - source.first);
  }

  void place_and_name(const DemandSource& source) {
    const bool generated = source.name.empty() || source.has_wildcard();
    const std::string_view prefix = name_prefix(source);
    for (DemandId id = source.first; id < source.end; ++id) {
      Demand& demand = demands_[id];
      std::tie(demand.from, demand.to) = ends_[id];
      demand.where = source.placed.statement->where;
      demand.name = prefix;
      if (!generated) continue;
      if (!prefix.empty()) demand.name += '.';
      demand.name.append(end_name(source.written->from, demand.from))
          .append("-")
          .append(end_name(source.written->to, demand.to));
      lowering_.demands.declare_unique(demand.name, id, demand.where);
    }
  }

  [[nodiscard]] std::string_view end_name(const syntax::Name& written, NodeId node) const {
    return node == kNowhere ? written.text : std::string_view(lowering_.problem.nodes[node].name);
  }

  void fill(const DemandSource& source) {
    const Settings own = read_settings(source.placed, lowering_);
    bool valid = true;
    for (DemandId id = source.first; id < source.end; ++id) {
      // One demand's mistakes stand for those of the rest of its `*`.
      valid = valid && !lowering_.diagnostics.full() && fill(id, own, source);
      lowering_.faulty_demands[id] = !valid;
    }
  }

  [[nodiscard]] Layers layers_of(DemandId id, const Settings& own, const LoadedFile& file) const {
    Layers layers = amendments_.of(id);
    layers.add_weaker(own);
    layers.add_defaults(file, lowering_);
    if (const Setting* traffic_class = layers[Key::Class])
      layers.add_weaker(lowering_.class_settings[static_cast<ClassId>(traffic_class->amount.fixed)]);
    return layers;
  }

  /// Takes the volume from one statement that lists the demand. In all else it must agree with the first.
  void read_listing(DemandId id, const PlacedStatement& placed, const Layers& first) {
    const Location where = placed.statement->where;
    const Settings own = read_settings(placed, lowering_);
    const Layers layers = layers_of(id, own, *placed.file);
    if (!layers.all_valid() || !first.all_valid()) return;
    const syntax::Attribute* time = attribute_in_force(placed, Key::Traffic);
    const auto traffic =
        lowering_.traffics.find(time == nullptr ? placed.file->traffic : placed.file->traffic_at(time->value.text));
    const auto name = [&] { return in_quotes(demands_[id].name); };
    if (traffic == lowering_.traffics.end())
      return lowering_.diagnostics.add(Code::MalformedData, where,
                                       fmt::format("demand {} has no time, but others in this file have", name()));
    for (auto key = Key::Connections; key <= Key::Class; key = static_cast<Key>(static_cast<int>(key) + 1)) {
      if (key == Key::Volume || same_setting(first[key], layers[key])) continue;
      return lowering_.diagnostics.add(
          {Code::AmbiguousData,
           where,
           fmt::format("demand {} has another '{}' here, but only its volume can change between traffics", name(),
                       key_name(key)),
           fmt::format(
               "write it as a part of the volume, such as 50%, or leave it out with 'ignore = [{}]' in the import",
               key_name(key)),
           {{demands_[id].where, "first listed here"}}});
    }
    if (layers[Key::Volume] != nullptr)
      return volumes_.add_imported(id, traffic->second, layers[Key::Volume]->amount.fixed, where);
    lowering_.diagnostics.add(
        Code::DoubtfulData, where,
        fmt::format("demand {} has no volume, so it is absent from traffic {}", name(), in_quotes(traffic->first)),
        "write 0 if it is, or give the import a default 'volume'");
  }

  bool fill(DemandId id, const Settings& own, const DemandSource& source) {
    const Layers layers = layers_of(id, own, *source.placed.file);
    Demand& demand = demands_[id];
    if (const Setting* traffic_class = layers[Key::Class])
      demand.traffic_class = static_cast<ClassId>(traffic_class->amount.fixed);
    if (const Setting* volume = layers[Key::Volume]) demand.volume = volume->amount.fixed;
    for (const PlacedStatement& listing : source.listings) read_listing(id, listing, layers);
    if (!source.listings.empty()) demand.volume = 0;  // It is absent where it is not listed
    const VolumeRange range = volumes_.settle(id);
    return apply_demand_settings(layers, range, demand, lowering_) && volumes_.valid();
  }

  /// Both ends of a demand that names an unknown node.
  static constexpr NodeId kNowhere = std::numeric_limits<NodeId>::max();

  Lowering& lowering_;
  std::vector<Demand>& demands_;
  std::vector<DemandSource> sources_;
  std::vector<NodePair> ends_;
  std::map<std::array<std::string_view, 4>, std::size_t> listed_;  ///< Sources by their ends, class and group
  std::optional<ConnectedPairs> connected_;
  Amendments amendments_;
  TrafficVolumes volumes_{lowering_};
};

}  // namespace

void declare_classes(Lowering& lowering) {
  lowering.spec.for_each<syntax::Class>([&](const syntax::Class& written, const PlacedStatement& placed) {
    declare_class(written.name, placed.statement->where, lowering);
  });
  // Once the spec declares a class, one that only a data file names is more likely a misspelling.
  if (!lowering.problem.classes.empty()) return;
  lowering.spec.for_each<syntax::Demand>([&](const syntax::Demand& /*written*/, const PlacedStatement& placed) {
    const syntax::Attribute* found = placed.file->is_data ? attribute_in_force(placed, Key::Class) : nullptr;
    if (found != nullptr && lowering.classes.find(found->value.text) == nullptr)
      declare_class(name_of(found->value), found->value.where, lowering);
  });
}

void lower_classes(Lowering& lowering) {
  lowering.class_settings.resize(lowering.problem.classes.size());
  lowering.spec.for_each<syntax::Class>([&](const syntax::Class& written, const PlacedStatement& placed) {
    const ClassId id = lowering.classes.find(written.name.text)->id;
    Settings settings = read_settings(placed, lowering);
    check_class_settings(settings, lowering);
    for (Setting& setting : settings) {
      if (setting.key == Key::Reserve) lowering.problem.classes[id].reserve = setting.amount.fixed;
      lowering.class_settings[id].push_back(std::move(setting));
    }
  });
}

void lower_demands(Lowering& lowering) { DemandLowering(lowering).run(); }

}  // namespace fairc
