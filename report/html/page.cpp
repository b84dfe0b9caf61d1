#include "report/html/page.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "report/html/assets.hpp"
#include "report/writers/escape.hpp"
#include "report/writers/numbers.hpp"

namespace fairc {
namespace {

constexpr std::size_t kRowsInPage = 20;

std::string_view cell_class(const TableColumn& column) { return column.numeric ? R"( class="number")" : ""; }

}  // namespace

HtmlPage::HtmlPage(OutputFile& out, std::string_view title, std::string_view subtitle) : out_(out) {
  raw(fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{0}</title>
<style>
{2}</style>
</head>
<body>
<header><h1>{0}</h1><p>{1}</p></header>
<main>
)",
                  html_text(title), html_text(subtitle), assets::page_css));
}

void HtmlPage::tiles(const std::vector<Tile>& tiles) {
  raw(R"(<div class="tiles">)");
  for (const Tile& tile : tiles) {
    raw(fmt::format("<div><span>{}</span><strong>{}</strong><small>{}</small></div>\n", html_text(tile.label),
                    html_text(tile.value), html_text(tile.remark)));
  }
  raw("</div>\n");
}

void HtmlPage::section(std::string_view heading, std::string_view introduction) {
  if (std::exchange(in_section_, true)) raw("</section>\n");
  raw(fmt::format("<section>\n<h2>{}</h2>\n", html_text(heading)));
  if (!introduction.empty()) raw(fmt::format("<p class=\"aside\">{}</p>\n", html_text(introduction)));
}

void HtmlPage::paragraph(std::string_view text) { raw(fmt::format("<p>{}</p>\n", html_text(text))); }

void HtmlPage::list(const std::vector<std::string>& items) {
  if (items.empty()) return;
  raw("<ul>");
  for (const std::string& item : items) raw(fmt::format("<li>{}</li>\n", html_text(item)));
  raw("</ul>\n");
}

void HtmlPage::facts(const std::vector<Fact>& facts) {
  raw("<dl>");
  for (const Fact& fact : facts)
    raw(fmt::format("<dt>{}</dt><dd>{}</dd>\n", html_text(fact.label), html_text(fact.text)));
  raw("</dl>\n");
}

void HtmlPage::figures(const std::vector<std::string>& markup) {
  raw(R"(<div class="figures">)");
  for (const std::string& figure : markup) raw(figure);
  raw("</div>\n");
}

void HtmlPage::table(const Table& table, std::string_view id) {
  raw(fmt::format(R"(<div class="table" data-page="{}"{}>)", kRowsInPage,
                  id.empty() ? "" : fmt::format(R"( id="{}")", html_text(id))));
  table_markup(table);
  if (table.rows.size() > kRowsInPage) {
    raw(fmt::format("<noscript><p class=\"aside\">The first {} of {}. Allow scripts to see the rest.</p></noscript>\n",
                    kRowsInPage, format_count(table.rows.size(), "row")));
  }
  data("", [&table](JsonWriter& json) {
    json.begin_array();
    for (const auto& row : table.rows) {
      json.begin_array();
      for (const std::string& cell : row) json.value(printable(cell));
      json.end();
    }
    json.end();
  });
  raw("</div>\n");
}

void HtmlPage::table_markup(const Table& table) {
  raw(R"(<div class="scroll"><table><thead><tr>)");
  for (const TableColumn& column : table.columns) {
    raw(fmt::format(R"(<th scope="col"{}><button>{}</button></th>)", cell_class(column), html_text(column.title)));
  }
  raw("</tr></thead>\n<tbody>");
  for (std::size_t r = 0; r < std::min(table.rows.size(), kRowsInPage); ++r) {
    raw("<tr>");
    for (std::size_t c = 0; c < table.columns.size(); ++c) {
      raw(fmt::format("<td{}>{}</td>", cell_class(table.columns[c]), html_text(table.rows[r][c])));
    }
    raw("</tr>\n");
  }
  raw("</tbody></table></div>\n");
}

void HtmlPage::data(std::string_view id, const std::function<void(JsonWriter&)>& write) {
  raw(fmt::format(R"(<script type="application/json"{}>)",
                  id.empty() ? "" : fmt::format(R"( id="{}")", html_text(id))));
  JsonWriter json(out_, JsonWriter::Place::Script);
  write(json);
  raw("</script>\n");
}

void HtmlPage::finish(std::string_view script) {
  if (in_section_) raw("</section>\n");
  raw(fmt::format("</main>\n<footer>Written by fairc</footer>\n<script>\n{}{}{}</script>\n</body>\n</html>\n",
                  assets::dom_js, assets::tables_js, script));
}

}  // namespace fairc
