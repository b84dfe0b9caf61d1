#include "grammar/files/data_file.hpp"

#include <map>

#include "grammar/files/archive.hpp"
#include "grammar/files/cell_format.hpp"
#include "grammar/files/workbook.hpp"
#include "support/errors.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc {
namespace {

std::string gzipped(const std::string& text) { return testing::run_program({"gzip", "-c"}, text).out; }

/// `more` are further parts, or other ones.
DataFile sheet_with(const std::string& content, std::map<std::string, std::string> more = {}) {
  std::map<std::string, std::string> parts = std::move(more);
  parts.insert(
      {{"xl/_rels/workbook.xml.rels",
        R"(<r><r Id="a" Type="/worksheet" Target="s.xml"/><r Id="b" Type="/styles" Target="/y.xml"/>
          <r Id="c" Type="/sharedStrings" Target="t.xml"/></r>)"},
       {kWorkbookPart, R"(<workbook><sheets><sheet name="Links" r:id="a"/></sheets></workbook>)"},
       {"xl/t.xml", "<sst><si><r><t>Bad </t></r><r><t>Ems</t></r><rPh><t>guide</t></rPh></si></sst>"},
       {"y.xml",
        R"(<s><fonts><font/><font><strike/></font></fonts><cellXfs><xf/><xf numFmtId="9" fontId="1"/></cellXfs></s>)"},
       {"xl/s.xml", "<worksheet>" + content + "</worksheet>"}});
  return read_sheet(
      [&](const std::string& name) { return parts.contains(name) ? std::optional(parts.at(name)) : std::nullopt; }, "");
}

}  // namespace

TEST_CASE("gzip is unpacked, up to a limit", "[source]") {
  const std::string packed = gzipped("from,to\r\n");
  CHECK(open_data_file(packed + gzipped("K\xF6ln,B\n"), "", "").content.text == "from,to\nKöln,B\n");
  CHECK_THROWS_WITH(open_data_file(packed.substr(0, packed.size() - 3), "", ""), Catch::Contains("cut short"));
  const std::string megabyte = gzipped(std::string(1 << 20, 'x'));
  CHECK(gunzip(megabyte, 1 << 20).size() == 1 << 20);
  std::string bomb;
  for (int i = 0; i < 4096; ++i) bomb += megabyte;
  CHECK_THROWS_WITH(open_data_file(bomb, "", ""), Catch::Contains("limit of 256 MiB"));
}

TEST_CASE("a workbook's sheet is chosen by name", "[source]") {
  const std::string bytes =
      testing::file_content(testing::source_path("tests/imports/xlsx-links-and-demands/plan.xlsx"));
  CHECK(open_data_file(bytes, "demands", "").content.sheet == "Demands");
  CHECK_THROWS_WITH(open_data_file(bytes, "", ""), Catch::Contains("'Links', 'Demands'; choose one"));
  CHECK_THROWS_WITH(open_data_file(bytes, "Link", ""), Catch::Contains("no sheet 'Link'"));
  CHECK_THROWS_WITH(open_data_file(bytes.substr(0, 3000), "Links", ""), Catch::Contains("cut short"));
  CHECK_THROWS_WITH(ZipArchive(bytes).read("xl/theme/theme1.xml", 10'000), Catch::Contains("more than the limit"));
}

TEST_CASE("a sheet's cells keep their places and their meaning", "[source]") {
  const DataFile file = sheet_with(R"(<sheetData>
    <row r="2"><c r="B2" t="s"><v>0</v></c><c><v>1.234</v></c><c t="inlineStr"><is><t>a, "b"</t></is></c></row>
    <row hidden="1"><c r="C3"><f>C2*2</f></c><c t="e"><v>#REF!</v></c></row>
    <row><c s="1"><v>0.07</v></c></row></sheetData><mergeCells><mergeCell ref="B2:B3"/></mergeCells>)");
  CHECK(file.content.text == "\n,Bad Ems,1.2340,\"a, \"\"b\"\"\"\n,Bad Ems,=C2*2,#REF!\n7%");
  REQUIRE(file.doubts.size() == 2);
  CHECK(file.doubts[0].where.line == 3);
  CHECK(file.doubts[1].where.line == 4);

  std::string far_cells = "<sheetData>";
  for (int row = 1; row <= 5000; ++row) far_cells += "<row><c r=\"XFD" + std::to_string(row) + "\"><v>1</v></c></row>";
  CHECK_THROWS_WITH(sheet_with(far_cells + "</sheetData>"), Catch::Contains("limit of 64 MiB"));
}

TEST_CASE("what stands around a sheet's cells is kept as notes", "[source]") {
  const DataFile file = sheet_with(
      R"(<sheetData><row><c t="s"><v>0</v></c></row></sheetData>)",
      {{"xl/t.xml", "<sst><si><t>own in Gbps</t></si><si><t>Contents</t></si><si><t>cover in Gbps</t></si></sst>"},
       {"xl/_rels/s.xml.rels", R"(<r><r Type="/comments" Target="c.xml"/><r Type="/drawing" Target="../d.xml"/></r>)"},
       {"xl/c.xml", "<comments><comment><text><r><t>in </t></r><r><t>kbps</t></r></text></comment></comments>"},
       {"d.xml", "<d><a:p><a:r><a:t>draft</a:t></a:r></a:p></d>"}});
  CHECK(file.content.notes == std::vector<std::string>{"draft", "in kbps", "cover in Gbps"});
  CHECK(file.doubts.size() == 1);
}

TEST_CASE("a formula's 0 is no value in a workbook that awaits calculation", "[source]") {
  const std::string cells = "<sheetData><row><c><f>1+1</f><v>0</v></c><c><v>0</v></c></row></sheetData>";
  const std::string workbook = R"(<w><sheets><sheet name="L" r:id="a"/></sheets><calcPr fullCalcOnLoad="1"/></w>)";
  CHECK(sheet_with(cells).content.text == "0,0");
  CHECK(sheet_with(cells, {{kWorkbookPart, workbook}}).content.text == "=1+1,0");
}

TEST_CASE("a number's format may hold its unit or its zeros, or make it a date", "[source]") {
  CHECK(CellFormat(R"(#,##0.0" Gbps")").text_of(2.55) == "2.55 Gbps");
  CHECK(CellFormat(R"(0,,\ "Mbps")").text_of(2e6) == "2 Mbps");
  CHECK(CellFormat("000").text_of(7) == "007");
  CHECK(CellFormat("General").text_of(0.1 + 0.2) == "0.3");
  CHECK(CellFormat("[$-407]d. mmm").text_of(36526) == "2000-01-01");
}

TEST_CASE("the import's encoding holds unless the file is plainly Unicode", "[source]") {
  CHECK(open_data_file("Plze\xF2", "", "windows-1250").content.text == "Plzeň");
  CHECK(open_data_file("\x93\x8C\x8B\x9E", "", "Shift_JIS").content.text == "東京");
  const DataFile unicode = open_data_file("Plzeň", "", "windows-1250");
  CHECK(unicode.content.text == "Plzeň");
  CHECK(unicode.doubts.size() == 1);
  CHECK_THROWS_WITH(open_data_file("Plze\xF2", "", "utf-8"), Catch::Contains("not in utf-8"));
  CHECK_THROWS_WITH(open_data_file("a", "", "klingon"), Catch::Contains("unknown"));
}

}  // namespace fairc
