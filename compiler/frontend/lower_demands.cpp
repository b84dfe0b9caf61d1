// Classes and demands.
#include <algorithm>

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

  [[nodiscard]] bool has_wildcard() const { return written->from.text.empty() || written->to.text.empty(); }
};

const syntax::Value* class_written_in(const syntax::Statement& statement, const LoadedFile& file) {
  const auto found = std::ranges::find(statement.attributes, Key::Class, &syntax::Attribute::key);
  return found == statement.attributes.end() || file.ignored.contains(Key::Class) ? nullptr : &found->value;
}

/// The class that a demand is declared with, for its generated name. An amendment does not rename it.
std::string_view declared_class_name(const PlacedStatement& placed) {
  const syntax::Value* value = class_written_in(*placed.statement, *placed.file);
  for (const LoadedFile* file = placed.file; value == nullptr && file->importer != nullptr; file = file->importer) {
    value = class_written_in(*file->import, *file->importer);
  }
  return value == nullptr ? std::string_view() : value->text;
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
      if (ends_.size() <= limits::kDemands) add_source(written, placed);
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
    for (const DemandSource& source : sources_) place_and_name(source);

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
    sources_.push_back({placed, &written, first, static_cast<DemandId>(ends_.size())});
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
    return source.written->name.text.empty() ? declared_class_name(source.placed) : source.written->name.text;
  }

  void declare_written_name(const DemandSource& source) {
    const syntax::Name& name = source.written->name;
    if (!name.text.empty()) lowering_.demands.declare(name, source.first, source.end - source.first);
  }

  void place_and_name(const DemandSource& source) {
    const std::string_view written_name = source.written->name.text;
    const bool generated = written_name.empty() || source.has_wildcard();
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
      valid = valid && !lowering_.diagnostics.full() && fill(id, own, *source.placed.file);
      lowering_.faulty_demands[id] = !valid;
    }
  }

  bool fill(DemandId id, const Settings& own, const LoadedFile& file) {
    Layers layers = amendments_.of(id);
    layers.add_weaker(own);
    layers.add_defaults(file, lowering_);
    Demand& demand = demands_[id];
    if (const Setting* traffic_class = layers[Key::Class]) {
      demand.traffic_class = static_cast<ClassId>(traffic_class->amount.fixed);
      layers.add_weaker(lowering_.class_settings[*demand.traffic_class]);
    }
    if (const Setting* volume = layers[Key::Volume]) demand.volume = volume->amount.fixed;
    const VolumeRange range = volumes_.settle(id);
    return apply_demand_settings(layers, range, demand, lowering_) && volumes_.valid();
  }

  /// Both ends of a demand that names an unknown node.
  static constexpr NodeId kNowhere = std::numeric_limits<NodeId>::max();

  Lowering& lowering_;
  std::vector<Demand>& demands_;
  std::vector<DemandSource> sources_;
  std::vector<NodePair> ends_;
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
    const syntax::Value* value = placed.file->is_data ? class_written_in(*placed.statement, *placed.file) : nullptr;
    if (value != nullptr && lowering.classes.find(value->text) == nullptr)
      declare_class(name_of(*value), value->where, lowering);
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
