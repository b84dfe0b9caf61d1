#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/syntax/tree.hpp"

namespace fairc::syntax {

/// Puts tokens on lines as the source had them, with the comments between, and then aligns runs of similar lines.
class PageLayout {
 public:
  explicit PageLayout(std::span<const Comment> comments) : comments_(comments) {}

  /// Starts an output line for what stood on `source_line`, after the comments that came before it.
  void new_line(std::uint32_t source_line, std::size_t indent);
  /// The same, but only if that is past the current line. Returns whether it was.
  bool move_to(std::uint32_t source_line, std::size_t indent);
  /// Like new_line, for a closing bracket: the comments before it stay one level further in.
  void closing_line(std::uint32_t source_line, std::size_t indent);

  void write(std::string_view text) { lines_.back().cells.back() += text; }
  /// A space, widened so that what follows lines up with the neighbouring lines of the same `shape`, which is not 0.
  void tab(std::size_t shape);

  [[nodiscard]] std::uint32_t source_line() const { return source_line_; }
  [[nodiscard]] std::size_t indent() const { return lines_.back().indent; }
  [[nodiscard]] std::string finish() &&;

 private:
  struct Line {
    std::size_t indent = 0;
    std::size_t shape = 0;
    std::vector<std::string> cells;  ///< None for a blank line, or one that has only a comment
    std::string_view comment;
  };

  void place_comments_before(std::uint32_t source_line, std::size_t indent);
  void keep_gap_before(std::uint32_t source_line);
  static void join_cells(std::span<Line> run);
  static void append_comments(std::span<Line> run);

  std::span<const Comment> comments_;  ///< Those not yet placed
  std::vector<Line> lines_;
  std::uint32_t source_line_ = 0;
};

}  // namespace fairc::syntax
