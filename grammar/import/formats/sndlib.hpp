// What SNDlib's fields mean, in the native format and in XML alike.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "grammar/import/reading.hpp"

namespace fairc::importing {

/// Numbers are as written, and empty where the file leaves them out.
struct SndlibModule {
  syntax::Name size;
  syntax::Name price;
};

struct SndlibLink {
  Record record;
  SndlibModule installed;
  syntax::Name routing_cost;
  syntax::Name setup_cost;
  std::vector<SndlibModule> modules;
};

struct SndlibDemand {
  Record record;
  syntax::Name routing_unit;
  syntax::Name value;
  syntax::Name max_hops;
};

using SndlibPath = std::vector<syntax::Name>;

class SndlibNetwork {
 public:
  explicit SndlibNetwork(Reading& reading) : reading_(reading) { reading.records.ends_are_ids = true; }

  /// An entry of the META section.
  void add_meta(std::string_view key, const syntax::Name& word);
  void add_link(SndlibLink link);
  void add_demand(SndlibDemand demand);
  /// Gives the demand at this position in Records::demands its admissible paths.
  void add_paths(std::size_t demand, const std::vector<SndlibPath>& paths, Location where);
  void finish();

 private:
  Reading& reading_;
  std::unordered_map<std::string_view, Location> link_ids_;
  Tally installed_costs_;
  Tally fixed_capacities_;
};

}  // namespace fairc::importing
