#include "grammar/syntax/page_layout.hpp"

#include <algorithm>
#include <limits>

#include "grammar/source/utf8.hpp"

namespace fairc::syntax {
namespace {

/// Longer texts do not push their neighbours to the right.
constexpr std::size_t kWidestAlignedCell = 40;
constexpr std::size_t kWidestAlignedCode = 100;

void pad_to(std::string& text, std::size_t width) { text.append(width - std::min(width, character_count(text)), ' '); }

}  // namespace

void PageLayout::keep_gap_before(std::uint32_t source_line) {
  if (!lines_.empty() && source_line > source_line_ + 1) lines_.emplace_back();
  source_line_ = source_line;
}

void PageLayout::place_comments_before(std::uint32_t source_line, std::size_t indent) {
  for (; !comments_.empty() && comments_[0].where.line < source_line; comments_ = comments_.subspan(1)) {
    const auto& [text, where] = comments_[0];
    if (where.line > source_line_) {
      keep_gap_before(where.line);
      lines_.push_back({indent});
    }
    lines_.back().comment = text.substr(0, text.find_last_not_of(" \t") + 1);
  }
}

void PageLayout::new_line(std::uint32_t source_line, std::size_t indent) {
  place_comments_before(source_line, indent);
  keep_gap_before(source_line);
  lines_.push_back({.indent = indent, .cells = {""}});
}

bool PageLayout::move_to(std::uint32_t source_line, std::size_t indent) {
  if (source_line <= source_line_) return false;
  new_line(source_line, indent);
  return true;
}

void PageLayout::closing_line(std::uint32_t source_line, std::size_t indent) {
  place_comments_before(source_line, indent + 1);
  source_line_ = source_line;
  new_line(source_line, indent);
}

void PageLayout::tab(std::size_t shape) {
  lines_.back().shape = shape;
  lines_.back().cells.emplace_back();
}

/// Leaves each line with one cell.
void PageLayout::join_cells(std::span<Line> run) {
  std::vector<std::size_t> widths;
  for (const Line& line : run) {
    widths.resize(std::max(widths.size(), line.cells.size()));
    for (std::size_t i = 0; i + 1 < line.cells.size(); ++i) {
      const std::size_t width = character_count(line.cells[i]);
      if (width <= kWidestAlignedCell) widths[i] = std::max(widths[i], width);
    }
  }
  for (Line& line : run) {
    std::string text(2 * line.indent, ' ');
    for (std::size_t i = 0; i < line.cells.size(); ++i) {
      const bool last = i + 1 == line.cells.size();
      if (!last) pad_to(line.cells[i], widths[i]);
      text += line.cells[i] + (last ? "" : " ");
    }
    line.cells = {std::move(text)};
  }
}

void PageLayout::append_comments(std::span<Line> run) {
  std::size_t widest = 0;
  for (const Line& line : run) {
    const std::size_t width = character_count(line.cells[0]);
    if (width <= kWidestAlignedCode) widest = std::max(widest, width);
  }
  for (Line& line : run) {
    const bool has_code = line.cells[0].size() > 2 * line.indent;
    if (has_code && !line.comment.empty()) {
      pad_to(line.cells[0], widest);
      line.cells[0] += "  ";
    }
    line.cells[0] += line.comment;
  }
}

std::string PageLayout::finish() && {
  place_comments_before(std::numeric_limits<std::uint32_t>::max(), 0);
  const auto for_each_run = [this](auto together, auto act) {
    for (auto first = lines_.begin(); first != lines_.end();) {
      auto end = first + 1;
      while (end != lines_.end() && together(*first, *end)) ++end;
      act(std::span(first, end));
      first = end;
    }
  };
  const auto has_remark = [](const Line& line) {
    return !line.comment.empty() && line.cells[0].size() > 2 * line.indent;
  };
  for_each_run([](const Line& one, const Line& other) { return one.shape == other.shape; }, join_cells);
  for_each_run([&](const Line& one, const Line& other) { return has_remark(one) && has_remark(other); },
               append_comments);

  std::string text;
  for (const Line& line : lines_) text += line.cells[0] + '\n';
  return text;
}

}  // namespace fairc::syntax
