// One data format, FAIRC_FUZZED_FORMAT. A file is either refused, or gives statements that keep import_data's promises.
#include <array>
#include <set>

#include "fuzz/fuzz.hpp"
#include "grammar/import/nodes/matching.hpp"
#include "grammar/import/reading.hpp"
#include "grammar/source/utf8.hpp"

namespace fairc::importing {
extern const Format FAIRC_FUZZED_FORMAT;
}

namespace fairc::fuzz {
namespace {

void check_name(std::string_view name) {
  for (Character next; !name.empty(); name.remove_prefix(next.bytes)) {
    next = first_character(name);
    require(next.bytes > 0 && next.code >= ' ', "names are UTF-8 without control characters");
  }
}

template <class Record>
void check_record(const syntax::Statement& statement, std::set<std::string_view>& names, bool ids_may_repeat = false) {
  const auto* record = std::get_if<Record>(&statement.head);
  if (record == nullptr) return;
  for (const syntax::Name& name : {record->name, record->from, record->to}) check_name(name.text);
  require(!record->from.text.empty() && !record->to.text.empty(), "a record has two ends");
  require(record->from.text != record->to.text, "loops are dropped");
  require(ids_may_repeat || record->name.text.empty() || names.insert(record->name.text).second, "ids are unique");
}

void check_statements(const syntax::Tree& tree, bool makes_traffics) {
  std::set<std::string_view> nodes;
  std::set<std::string_view> links;
  std::set<std::string_view> demands;
  for (const syntax::Statement& statement : tree.statements) {
    if (const auto* node = std::get_if<syntax::Node>(&statement.head)) {
      check_name(node->name.text);
      require(!node->name.text.empty() && nodes.insert(node->name.text).second, "nodes have unique names");
    }
    check_record<syntax::Link>(statement, links);
    check_record<syntax::Demand>(statement, demands, makes_traffics);
    KeySet keys;
    for (const syntax::Attribute& attribute : statement.attributes) {
      require(!keys.contains(attribute.key), "an attribute stands once");
      keys.insert(attribute.key);
    }
  }
}

void import_with(const ImportOptions& options, const Sources& sources) {
  ImportHistory history{{"A", "B", "C"}, [] { return KnownNodes{{"A", "B", "C"}, {}, true}; }};
  Diagnostics diagnostics;
  ImportedData data = import_data(sources.file(0), options, history, diagnostics);
  check_statements(data.tree, !options.traffic.text.empty());
  for (const syntax::Name& traffic : data.facts.traffics) check_name(traffic.text);
  match_nodes(std::array{MatchedFile{&data.tree, &data.facts}}, diagnostics);
  render(diagnostics, sources);
}

}  // namespace
}  // namespace fairc::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace fairc;
  auto content = fuzz::decoded(data, size);
  // -1 keeps the input out of the corpus.
  if (!content || !importing::FAIRC_FUZZED_FORMAT.detect(content->text)) return -1;
  Sources sources;
  sources.add("data", std::move(*content));
  fuzz::import_with({.spec_unit = Unit::Mbps}, sources);
  fuzz::import_with(
      {.direction = syntax::Direction::Shared, .unit = Unit::Gbps, .as = static_cast<TableKind>(size % 3)}, sources);
  fuzz::import_with({.columns = {{{"cost"}, {"metric"}}}}, sources);
  fuzz::import_with({.decimal = Decimal::Comma, .from = {"A"}, .spec_unit = Unit::Mbps}, sources);
  KeySet wanted;
  for (const Key key : kOptionalColumns) wanted.insert(key);
  fuzz::import_with({.traffic = {size % 2 == 0 ? "each" : ""}, .wanted = wanted, .spec_unit = Unit::Mbps}, sources);
  return 0;
}
