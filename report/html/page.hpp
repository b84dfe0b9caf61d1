#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "report/writers/json_writer.hpp"
#include "report/writers/table.hpp"
#include "support/output_file.hpp"

namespace fairc {

/// A headline figure.
struct Tile {
  std::string label;
  std::string value;
  std::string remark;
};

/// Streams one self-contained page, from top to bottom. Every argument is plain text unless it is called `markup`.
class HtmlPage {
 public:
  HtmlPage(OutputFile& out, std::string_view title, std::string_view subtitle);

  /// Before the first section.
  void tiles(const std::vector<Tile>& tiles);
  /// Ends the section before it, if any.
  void section(std::string_view heading, std::string_view introduction = "");

  void paragraph(std::string_view text);
  void list(const std::vector<std::string>& items);
  void facts(const std::vector<Fact>& facts);
  /// Charts (see chart.hpp) side by side. Empty ones are left out.
  void figures(const std::vector<std::string>& markup);
  /// Sortable, and searchable and paged if it is long. Without scripts, its first page shows.
  void table(const Table& table, std::string_view id = "");
  void raw(std::string_view markup) { out_.write(markup); }
  /// JSON for a script to read.
  void data(std::string_view id, const std::function<void(JsonWriter&)>& write);

  /// Ends the page with the tables' script, and then `script`.
  void finish(std::string_view script = "");

 private:
  void table_markup(const Table& table);

  OutputFile& out_;
  bool in_section_ = false;
};

}  // namespace fairc
