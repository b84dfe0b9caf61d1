#include "grammar/import/nodes/matching.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include <fmt/core.h>

#include "grammar/import/nodes/spellings.hpp"
#include "grammar/import/reading.hpp"
#include "grammar/import/values/numbers.hpp"

namespace fairc::importing {
namespace {

using NameSet = std::unordered_set<std::string_view>;

class NodeMatcher {
 public:
  NodeMatcher(std::span<const MatchedFile> files, Diagnostics& diagnostics) : diagnostics_(diagnostics) {
    for (const MatchedFile& file : files) add_file(file);
  }

  void match() {
    if (std::ranges::any_of(parts_, [](const Part& part) { return !part.labels.empty(); })) {
      for (Part& part : parts_) keep_ids_if_labels_are_unused(part);
      for (const NodeMention& mention : mentions_) {
        if (mention.is_declaration || (mention.list == kSpecList && mention.makes_node))
          declared_.insert(mention.name->text);
      }
      for (const Part& part : parts_) {
        if (part.facts != nullptr && !part.facts->declares_ends) resolve_ids(part);
      }
      for (const NodeMention& mention : mentions_) {
        if (mention.makes_node) declared_.insert(mention.name->text);
      }
      for (const Part& part : parts_) {
        if (part.facts == nullptr) resolve_ids(part);
      }
    }
    unify_spellings(mentions_, diagnostics_);
    restore_leading_zeros(mentions_, diagnostics_);
    warn_of_lookalike_nodes(mentions_, diagnostics_);
  }

 private:
  /// A file.
  struct Part {
    const DataFacts* facts = nullptr;
    std::size_t first = 0;  ///< Among the mentions
    std::size_t end = 0;
    std::unordered_map<std::string, std::string_view> labels;  ///< By the plain spelling of the id
  };

  void add_file(const MatchedFile& file) {
    const std::size_t own_list = file.facts == nullptr ? kSpecList : parts_.size() + 1;
    const bool vouches = file.facts == nullptr || file.facts->declares_ends;
    Part& part = parts_.emplace_back(Part{file.facts, mentions_.size()});
    const auto add_ends = [&](auto& record, bool makes_node) {
      for (syntax::Name* end : {&record.from, &record.to}) {
        if (!end->text.empty())
          mentions_.push_back({end, vouches ? std::optional(own_list) : std::nullopt, false, makes_node});
      }
    };
    for (syntax::Statement& statement : file.tree->statements) {
      if (auto* node = std::get_if<syntax::Node>(&statement.head); node != nullptr && !node->name.text.empty()) {
        // Limits on a node that no link has get a warning of their own.
        const auto is_place = [](const syntax::Attribute& attribute) { return attribute.key == Key::At; };
        mentions_.push_back({&node->name, own_list, true, std::ranges::all_of(statement.attributes, is_place)});
      }
      if (auto* link = std::get_if<syntax::Link>(&statement.head)) add_ends(*link, true);
      if (auto* demand = std::get_if<syntax::Demand>(&statement.head)) add_ends(*demand, false);
    }
    part.end = mentions_.size();
    if (file.facts == nullptr) return;
    for (const auto& [id, label] : file.facts->labels) part.labels[plain_spelling(id)] = label;
    // A spreadsheet drops the leading zeros of a number, in either file.
    for (const auto& [id, label] : file.facts->labels) {
      if (plain_number(id)) part.labels.try_emplace(without_leading_zeros(id), label);
    }
  }

  [[nodiscard]] std::span<const NodeMention> mentions_in(const Part& part) const {
    return std::span(mentions_).subspan(part.first, part.end - part.first);
  }

  void keep_ids_if_labels_are_unused(Part& part) {
    if (part.labels.empty() || !part.facts->labels_are_optional) return;
    std::unordered_map<std::string_view, std::string_view> ids;
    for (const auto& [id, label] : part.facts->labels) ids[label] = id;
    bool uses_ids = false;
    for (const NodeMention& mention : mentions_) {
      const bool is_id = part.labels.contains(std::string(mention.name->text));
      if (!mention.is_declaration && !is_id && ids.contains(mention.name->text)) return;
      uses_ids = uses_ids || (is_id && !mention.is_declaration);
    }
    if (!uses_ids) return;
    for (const NodeMention& mention : mentions_in(part)) {
      if (mention.is_declaration) mention.name->text = ids.at(mention.name->text);
    }
    part.labels.clear();
    diagnostics_.add(Code::Assumed, mentions_in(part).front().name->where,
                     "these nodes are named by their ids, since no link or demand uses their names",
                     "'columns = [(\"HEADER\", name)]' in the import names them by that column");
  }

  [[nodiscard]] std::string as_id(std::string_view end) const {
    const std::string plain = plain_spelling(end);
    const bool is_known = declared_.contains(end) ||
                          std::ranges::any_of(parts_, [&](const Part& part) { return part.labels.contains(plain); });
    return is_known || !plain_number(plain) ? plain : without_leading_zeros(plain);
  }

  /// A spec's links make nodes of their own, so only its demands can mean ids.
  void resolve_ids(const Part& user) {
    std::vector<NodeMention> ends;
    std::unordered_map<std::string_view, std::string> spelt;
    for (const NodeMention& mention : mentions_in(user)) {
      if (mention.is_declaration || (user.facts == nullptr && declared_.contains(mention.name->text))) continue;
      ends.push_back(mention);
      if (!spelt.contains(mention.name->text)) spelt[mention.name->text] = as_id(mention.name->text);
    }
    const Part* owner = owner_of(spelt, user);
    if (owner == nullptr) return;
    const auto label_of = [&](std::string_view end) {
      const auto found = owner->labels.find(spelt.at(end));
      return found == owner->labels.end() ? std::string_view() : found->second;
    };
    const auto first_where = [&](const auto& test) {
      const auto found = std::ranges::find_if(ends, [&](const NodeMention& end) { return test(end.name->text); });
      return found == ends.end() ? std::optional<NodeMention>() : *found;
    };
    const auto by_id = first_where([&](auto end) { return !label_of(end).empty() && !declared_.contains(end); });
    const auto by_name = first_where([&](auto end) { return label_of(end).empty() && declared_.contains(end); });
    const auto either = first_where([&](auto end) { return !label_of(end).empty() && label_of(end) != end; });
    if (!by_id && (by_name || !either || user.facts == nullptr)) return;
    if (!by_id || (by_name && by_id->makes_node)) {
      const syntax::Name& end = *(by_id ? by_id : either)->name;
      diagnostics_.add(Code::DoubtfulData, end.where,
                       fmt::format("{} is read as a name, but is also the id of the node {}", in_quotes(end.text),
                                   in_quotes(label_of(end.text))),
                       "if ids are meant, write the nodes' names in their place");
      return;
    }
    diagnostics_.add(Code::Assumed, by_id->name->where,
                     fmt::format("read ends such as {} as the ids of nodes: that one is {}",
                                 in_quotes(by_id->name->text), in_quotes(label_of(by_id->name->text))));
    for (const NodeMention& end : ends) {
      const std::string_view label = label_of(end.name->text);
      if (!label.empty() && !(by_name && declared_.contains(end.name->text))) end.name->text = label;
    }
  }

  /// The file that has the most of these ids; of several, the last before the one that uses them.
  [[nodiscard]] const Part* owner_of(const std::unordered_map<std::string_view, std::string>& ends,
                                     const Part& user) const {
    const Part* owner = nullptr;
    std::ptrdiff_t most = 0;
    for (const Part& part : parts_) {
      if (part.labels.empty()) continue;
      const auto count = std::ranges::count_if(ends, [&](const auto& end) { return part.labels.contains(end.second); });
      if (count > most || (count == most && count > 0 && &part <= &user))
        std::tie(owner, most) = std::pair(&part, count);
    }
    return owner;
  }

  Diagnostics& diagnostics_;
  std::vector<NodeMention> mentions_;
  std::vector<Part> parts_;
  NameSet declared_;  ///< The nodes whose names are settled
};

}  // namespace
}  // namespace fairc::importing

namespace fairc {

void match_nodes(std::span<const MatchedFile> files, Diagnostics& diagnostics) {
  importing::NodeMatcher(files, diagnostics).match();
}

}  // namespace fairc
