#include "emitters/text/file_names.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/core.h>

#include "emitters/text/mathprog_blocks.hpp"
#include "emitters/text/safe_labels.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

constexpr std::size_t kLongestPlainName = 100;  // Beyond it, CBC renames every column.
constexpr std::size_t kLongestLabel = 50;       // glpsol cuts a MathProg name at 255, with up to four labels in it.
constexpr std::size_t kLongestNumber = 10;
constexpr std::size_t kMostFixedNames = 9'999'999;

/// The longest labels with which every name of the family stays within kLongestPlainName.
std::size_t plain_label_room(const Family& family) {
  const auto indices = std::span(family.indices).first(family.arity);
  const std::size_t numbers = std::ranges::count(indices, IndexKind::Number, &Family::Index::kind);
  const std::size_t fixed = family.name.size() + family.arity + 1 + numbers * kLongestNumber + kUpperSideSuffix.size();
  return (kLongestPlainName - fixed) / std::max<std::size_t>(1, family.arity - numbers);
}

std::vector<std::string> file_labels(const std::vector<std::string>& names, ModelFormat format, std::size_t room) {
  if (format != ModelFormat::MathProg) return plain_labels(names, room);
  std::vector<std::string> labels = string_labels(names, kLongestLabel);
  for (std::string& label : labels) label = mathprog_symbol(label);
  return labels;
}

}  // namespace

FileNames::FileNames(const LinearModel& model, const ModelLabels& labels, ModelFormat format)
    : format_(format), column_count_(model.columns.size()) {
  const std::size_t count = model.columns.size() + model.rows.size();
  starts_.reserve(count + 1);
  text_.reserve(count * 32);
  if (format == ModelFormat::FixedMps) {
    add_numbered('C', model.columns.size());
    add_numbered('R', model.rows.size());
    return;
  }

  std::size_t room = kLongestLabel;
  const Family* last = nullptr;
  const auto narrow_room = [&](const Family* family) {
    if (family != last) room = std::min(room, plain_label_room(*family));
    last = family;
  };
  for (const LinearModel::Column& column : model.columns) narrow_room(column.origin.family);
  for (const LinearModel::Row& row : model.rows) narrow_room(row.origin.family);
  labels_ = {file_labels(labels.nodes, format, room),     file_labels(labels.links, format, room),
             file_labels(labels.demands, format, room),   {},
             file_labels(labels.groups, format, room),    file_labels(labels.limits, format, room),
             file_labels(labels.scenarios, format, room), file_labels(labels.periods, format, room)};

  std::vector<std::string_view> prefixes;
  if (format == ModelFormat::MathProg) {
    prefixes.resize(model.columns.size());
    for (const MathProgBlock& block : variable_blocks(model)) {
      for (const std::uint32_t column : block.members) prefixes[column] = block.prefix;
    }
  }
  for (std::size_t column = 0; column < model.columns.size(); ++column) {
    add_indexed(prefixes.empty() ? "" : prefixes[column], model.columns[column].origin);
  }
  for (const LinearModel::Row& row : model.rows) add_indexed("", row.origin);
}

void FileNames::add_numbered(char prefix, std::size_t count) {
  if (count > kMostFixedNames) throw InputError("the model is too large for fixed MPS; use --format mps");
  for (std::size_t number = 1; number <= count; ++number) {
    text_ += fmt::format("{}{:07}", prefix, number);
    starts_.push_back(text_.size());
  }
}

void FileNames::add_indexed(std::string_view prefix, const Origin& origin) {
  const Family& family = *origin.family;
  const std::string_view brackets = format_ == ModelFormat::MathProg ? "[]" : "()";
  if (!prefix.empty()) text_ += prefix;
  text_ += family.name;
  for (std::size_t position = 0; position < family.arity; ++position) {
    text_ += position == 0 ? brackets.front() : ',';
    const std::vector<std::string>& known = labels(family.indices[position].kind);
    const std::uint32_t id = origin.index[position];
    if (id < known.size()) {
      text_ += known[id];
    } else {
      std::array<char, kLongestNumber> digits;
      const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), id).ptr;
      text_.append(digits.data(), end - digits.data());
    }
  }
  if (family.arity > 0) text_ += brackets.back();
  starts_.push_back(text_.size());
}

}  // namespace fairc
