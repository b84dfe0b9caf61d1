#include "grammar/files/workbook.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <map>
#include <new>
#include <set>

#include <fmt/core.h>
#include <pugixml.hpp>
#include <strings.h>

#include "grammar/files/cell_format.hpp"
#include "grammar/limits.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

constexpr std::uint32_t kSheetRows = 1 << 20;
constexpr std::uint32_t kSheetColumns = 1 << 14;

[[noreturn]] void refuse_workbook(std::string_view fault) {
  throw InputError(fmt::format("it is a damaged workbook: {}; open it and save it again", fault));
}

/// Some writers give every name a namespace prefix.
template <class Named>
bool is_named(const Named& named, std::string_view name) {
  const std::string_view full = named.name();
  return full.substr(full.find(':') + 1) == name;
}

pugi::xml_node part_named(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return is_named(child, name); });
}

/// Of a string whose runs may each have their own font. Phonetic guides are no part of it.
std::string rich_text(pugi::xml_node string) {
  std::string text;
  for (const pugi::xml_node child : string.children()) {
    if (is_named(child, "t")) text += child.text().get();
    if (is_named(child, "r")) text += part_named(child, "t").text().get();
  }
  // Excel's escape of a carriage return.
  constexpr std::string_view kReturn = "_x000D_";
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool escaped = text.compare(i, kReturn.size(), kReturn) == 0;
    if (!escaped) plain += text[i] == '\n' || text[i] == '\r' ? ' ' : text[i];
    if (escaped) i += kReturn.size() - 1;
  }
  return plain;
}

std::string related_part(const std::filesystem::path& folder, pugi::xml_node relation) {
  return ("/" / folder / relation.attribute("Target").value()).lexically_normal().relative_path();
}

/// Both count from 1.
struct CellPlace {
  std::uint32_t row = 0;
  std::uint32_t column = 0;

  auto operator<=>(const CellPlace&) const = default;
};

/// From "B12".
CellPlace cell_place(std::string_view reference) {
  CellPlace place;
  for (; !reference.empty() && reference[0] >= 'A' && reference[0] <= 'Z' && place.column <= kSheetColumns;
       reference.remove_prefix(1)) {
    place.column = place.column * 26 + static_cast<std::uint32_t>(reference[0] - 'A' + 1);
  }
  std::from_chars(reference.data(), reference.data() + reference.size(), place.row);
  return place;
}

class SheetReader {
 public:
  explicit SheetReader(const WorkbookParts& parts) : parts_(parts) {}

  DataFile read(const std::string& wanted) {
    read_contents();
    const Sheet& sheet = wanted.empty() ? only_sheet() : sheet_named(wanted);
    read_strings_and_styles();
    pugi::xml_document document;
    const pugi::xml_node root = load(sheet.part, document);
    read_rows(root);
    for (const pugi::xml_node range : part_named(root, "mergeCells").children())
      fill_down(range.attribute("ref").value());

    DataFile file{decode_text(as_csv())};
    file.content.sheet = decode_text(sheet.name).text;
    read_annotations(sheet, file);
    read_other_sheets_texts(file);
    for (const auto& [rows, how] : {std::pair(&hidden_, "hidden"), std::pair(&struck_out_, "struck out")}) {
      if (rows->empty()) continue;
      file.doubts.push_back({Code::DoubtfulData,
                             {.line = *rows->begin()},
                             fmt::format("this row is {}, and is read like the others ({} in all)", how, rows->size()),
                             "delete the rows that should not count"});
    }
    return file;
  }

 private:
  struct Sheet {
    std::string name;
    std::string part;
    bool hidden = false;
  };

  struct Style {
    CellFormat format;
    bool struck_out = false;
  };

  pugi::xml_node load(const std::string& part, pugi::xml_document& document) {
    const std::optional<std::string> xml = parts_(part);
    if (!xml) refuse_workbook(fmt::format("it lacks {}", in_quotes(part)));
    const pugi::xml_parse_result result =
        document.load_buffer(xml->data(), xml->size(), pugi::parse_default | pugi::parse_ws_pcdata_single);
    if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (!result) refuse_workbook(fmt::format("{} is not well-formed XML", in_quotes(part)));
    return document.document_element();
  }

  void read_contents() {
    pugi::xml_document document;
    std::map<std::string, std::string> worksheets;
    for (const pugi::xml_node relation : load("xl/_rels/workbook.xml.rels", document).children()) {
      const std::string_view type = relation.attribute("Type").value();
      const std::string part = related_part("xl", relation);
      if (type.ends_with("/worksheet")) worksheets[relation.attribute("Id").value()] = part;
      if (type.ends_with("/sharedStrings")) strings_part_ = part;
      if (type.ends_with("/styles")) styles_part_ = part;
    }
    const pugi::xml_node workbook = load(kWorkbookPart, document);
    awaits_calculation_ = part_named(workbook, "calcPr").attribute("fullCalcOnLoad").as_bool();
    for (const pugi::xml_node sheet : part_named(workbook, "sheets").children()) {
      const auto part =
          worksheets.find(sheet.find_attribute([](pugi::xml_attribute each) { return is_named(each, "id"); }).value());
      const std::string name = sheet.attribute("name").value();
      if (part == worksheets.end() || name.empty()) continue;
      sheets_.push_back(
          {name, part->second, std::string_view(sheet.attribute("state").as_string("visible")) != "visible"});
    }
    if (sheets_.empty()) refuse_workbook("it has no sheet");
  }

  [[nodiscard]] std::string sheet_names() const {
    constexpr std::size_t kShown = 20;
    std::string names;
    for (std::size_t i = 0; i < std::min(sheets_.size(), kShown); ++i)
      names += (i == 0 ? "" : ", ") + in_quotes(sheets_[i].name);
    return sheets_.size() > kShown ? names + ", ..." : names;
  }

  [[nodiscard]] const Sheet& sheet_named(const std::string& name) const {
    for (const Sheet& sheet : sheets_) {
      if (strcasecmp(sheet.name.c_str(), name.c_str()) == 0) return sheet;
    }
    throw InputError(fmt::format("it has no sheet {}; its sheets are {}", in_quotes(name), sheet_names()));
  }

  const Sheet& only_sheet() {
    if (sheets_.size() == 1) return sheets_.front();
    const Sheet* filled = nullptr;
    for (const Sheet& sheet : sheets_) {
      pugi::xml_document document;
      const auto is_value = [](pugi::xml_node node) { return is_named(node, "v") || is_named(node, "is"); };
      if (part_named(load(sheet.part, document), "sheetData").find_node(is_value).empty()) continue;
      if (filled != nullptr) {
        throw InputError(fmt::format("it has the sheets {}; choose one in the import, as in {{ sheet = \"{}\" }}",
                                     sheet_names(), filled->hidden ? sheet.name : filled->name));
      }
      filled = &sheet;
    }
    return filled == nullptr ? sheets_.front() : *filled;
  }

  void read_strings_and_styles() {
    pugi::xml_document document;
    if (!strings_part_.empty()) {
      for (const pugi::xml_node string : load(strings_part_, document).children()) {
        if (is_named(string, "si")) strings_.push_back(rich_text(string));
      }
    }
    if (styles_part_.empty()) return;
    const pugi::xml_node root = load(styles_part_, document);
    std::map<unsigned, CellFormat> formats;
    for (const pugi::xml_node format : part_named(root, "numFmts").children())
      formats[format.attribute("numFmtId").as_uint()] = CellFormat(format.attribute("formatCode").value());
    std::vector<bool> struck_fonts;
    for (const pugi::xml_node font : part_named(root, "fonts").children()) {
      const pugi::xml_node strike = part_named(font, "strike");
      struck_fonts.push_back(!strike.empty() && strike.attribute("val").as_bool(true));
    }
    for (const pugi::xml_node style : part_named(root, "cellXfs").children()) {
      const unsigned format = style.attribute("numFmtId").as_uint();
      const unsigned font = style.attribute("fontId").as_uint();
      styles_.push_back({formats.contains(format) ? formats[format] : CellFormat::built_in(format),
                         font < struck_fonts.size() && struck_fonts[font]});
    }
  }

  void read_rows(pugi::xml_node sheet) {
    CellPlace place;
    for (const pugi::xml_node row : part_named(sheet, "sheetData").children()) {
      place = {row.attribute("r").as_uint(place.row + 1), 0};
      for (const pugi::xml_node cell : row.children()) {
        if (!is_named(cell, "c")) continue;
        const std::string_view reference = cell.attribute("r").value();
        place = reference.empty() ? CellPlace{place.row, place.column + 1} : cell_place(reference);
        if (place.row == 0 || place.row > kSheetRows || place.column == 0 || place.column > kSheetColumns)
          refuse_workbook("a cell lies outside the sheet");
        const unsigned index = cell.attribute("s").as_uint();
        const Style style = index < styles_.size() ? styles_[index] : Style{};
        std::string text = cell_text(cell, style.format);
        if (text.empty()) continue;
        if (row.attribute("hidden").as_bool()) hidden_.insert(place.row);
        if (style.struck_out) struck_out_.insert(place.row);
        put(place, std::move(text));
      }
    }
  }

  std::string cell_text(pugi::xml_node cell, const CellFormat& format) {
    const std::string_view type = cell.attribute("t").value();
    const pugi::xml_text value = part_named(cell, "v").text();
    const std::string_view stored = value.get();
    if (type == "inlineStr") return rich_text(part_named(cell, "is"));
    // A formula that no spreadsheet has worked out must not pass for an empty cell, nor for the 0 that libraries store.
    const pugi::xml_node formula = part_named(cell, "f");
    if (stored.empty() || (stored == "0" && awaits_calculation_ && !formula.empty() && type != "str")) {
      return formula.empty() || type == "str" ? "" : fmt::format("={}", formula.text().get());
    }
    if (type == "s") {
      const unsigned index = value.as_uint();
      if (index >= strings_.size()) refuse_workbook("a cell refers to a text that is missing");
      used_strings_.insert(index);
      return strings_[index];
    }
    if (type == "b") return value.as_bool() ? "true" : "false";
    double number = 0;
    const auto [end, error] = std::from_chars(stored.data(), stored.data() + stored.size(), number);
    const bool is_number = (type.empty() || type == "n") && error == std::errc() && *end == 0 && std::isfinite(number);
    return is_number ? format.text_of(number) : std::string(stored);
  }

  /// Comments on cells, and text boxes.
  void read_annotations(const Sheet& sheet, DataFile& file) {
    const std::filesystem::path folder = std::filesystem::path(sheet.part).parent_path();
    const std::string relations = folder / "_rels" / std::filesystem::path(sheet.part + ".rels").filename();
    if (!parts_(relations)) return;
    pugi::xml_document list;
    std::set<std::string> parts;
    for (const pugi::xml_node relation : load(relations, list).children()) {
      const std::string_view type = relation.attribute("Type").value();
      if (type.ends_with("/comments") || type.ends_with("/drawing")) parts.insert(related_part(folder, relation));
    }
    for (const std::string& part : parts) {
      if (!parts_(part)) continue;
      pugi::xml_document document;
      // The search finds nothing, and so visits every element.
      load(part, document).find_node([&](pugi::xml_node node) {
        if (is_named(node, "text") || is_named(node, "p")) add_note(rich_text(node), file);
        return false;
      });
    }
    if (file.content.notes.empty()) return;
    file.doubts.push_back({Code::Ignored,
                           {},
                           fmt::format("skipped the sheet's comments and text boxes, such as {}",
                                       in_quotes(file.content.notes.front()))});
  }

  /// A cover sheet may state the unit of the others.
  void read_other_sheets_texts(DataFile& file) const {
    for (unsigned i = 0; i < strings_.size(); ++i) {
      const auto has = [&](const char* part) { return strings_[i].find(part) != std::string::npos; };
      if (!used_strings_.contains(i) && has(" ") && (has("bps") || has("bit") || has("b/s")))
        add_note(strings_[i], file);
    }
  }

  static void add_note(const std::string& text, DataFile& file) {
    constexpr std::size_t kMostNotes = 1000;
    if (!text.empty() && file.content.notes.size() < kMostNotes) file.content.notes.push_back(decode_text(text).text);
  }

  /// A few bytes of a workbook can stand for much text: a shared string, a far cell, a merged range.
  void spend(std::size_t bytes) {
    spent_ += bytes;
    if (spent_ > limits::kWorkbookBytes)
      throw InputError(fmt::format("its sheet unpacks to more than the limit of {} MiB", limits::kWorkbookBytes >> 20));
  }

  void put(CellPlace place, std::string text) {
    constexpr std::size_t kCellCost = 16;
    spend(text.size() + kCellCost);
    cells_.emplace(place, std::move(text));
  }

  /// Cells that are merged down a column all mean what the top one says.
  void fill_down(std::string_view range) {
    const CellPlace top = cell_place(range);
    const CellPlace bottom = cell_place(range.substr(range.find(':') + 1));
    const auto first = cells_.find(top);
    if (first == cells_.end() || top.column != bottom.column) return;
    const std::uint32_t last = std::min(bottom.row, cells_.rbegin()->first.row);
    for (std::uint32_t row = top.row + 1; row <= last; ++row) put({row, top.column}, first->second);
  }

  std::string as_csv() {
    std::string csv;
    CellPlace at{1, 1};
    for (const auto& [place, text] : cells_) {
      if (place.row > at.row) at.column = 1;
      spend(place.column - at.column);
      csv.append(place.row - at.row, '\n').append(place.column - at.column, ',');
      at = place;
      const bool quoted = text.find_first_of(",\"\r\n") != std::string::npos;
      if (quoted) csv += '"';
      for (const char letter : text) csv.append(letter == '"' ? 2 : 1, letter == '\r' || letter == '\n' ? ' ' : letter);
      if (quoted) csv += '"';
    }
    return csv;
  }

  const WorkbookParts& parts_;
  std::vector<Sheet> sheets_;
  std::string strings_part_;
  std::string styles_part_;
  std::vector<std::string> strings_;
  std::set<unsigned> used_strings_;
  bool awaits_calculation_ = false;
  std::vector<Style> styles_;
  std::map<CellPlace, std::string> cells_;
  std::set<std::uint32_t> hidden_;
  std::set<std::uint32_t> struck_out_;
  std::size_t spent_ = 0;
};

}  // namespace

DataFile read_sheet(const WorkbookParts& parts, const std::string& name) { return SheetReader(parts).read(name); }

}  // namespace fairc
