#include <cmath>
#include <random>

#include "report/html/chart.hpp"
#include "report/html/layout.hpp"
#include "report/writers/escape.hpp"
#include "report/writers/json_writer.hpp"
#include "report/writers/numbers.hpp"
#include "report/writers/table.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

using namespace fairc;

namespace {

Problem ring_network(NodeId count) {
  Problem problem;
  problem.nodes.resize(count);
  for (NodeId node = 0; node < count; ++node) problem.links.push_back({.from = node, .to = (node + 1) % count});
  return problem;
}

double distance_between(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

}  // namespace

TEST_CASE("Numbers for people are rounded and grouped", "[writers]") {
  const std::vector<std::pair<double, std::string>> cases{{-0.0, "0"},
                                                          {130000, "130,000"},
                                                          {-123456789.4, "-123,456,789"},
                                                          {999.9999999, "1,000"},
                                                          {0.846851234, "0.846851"},
                                                          {1.4427e-5, "1.4427e-5"},
                                                          {2e15, "2e15"},
                                                          {-kUnlimited, "-inf"}};
  for (const auto& [value, text] : cases) CHECK(format_number(value) == text);
  CHECK(format_rate(299.9993, "kbps") == "300 kbps");
  CHECK(format_percent(29.0 / 35) == "82.9%");
}

TEST_CASE("Numbers for programs read back exactly", "[writers]") {
  CHECK(ExactNumber(100000).text() == "100000");
  CHECK(ExactNumber(-0.0).text() == "0");
  CHECK(ExactNumber(0.1).text() == "0.1");
  std::mt19937_64 random(1);
  for (int exponent = -1000; exponent < 950; ++exponent) {
    const double value = -std::ldexp(static_cast<double>(random()), exponent);
    REQUIRE(std::stod(std::string(ExactNumber(value).text())) == value);
  }
}

TEST_CASE("Names are made harmless for each output", "[writers]") {
  CHECK(printable("a\x1b[2J\n\xC2\x9B\xFF") == "a\\u001b[2J\\u000a\\u009b\uFFFD");
  CHECK(html_text("<a href=\"x\">&'") == "&lt;a href=&quot;x&quot;&gt;&amp;&#39;");
  CHECK(json_string("</\"\\\t\xE2\x82") == "\"</\\\"\\\\\\u0009\uFFFD\uFFFD\"");
  CHECK(json_string("</script>", true) == "\"\\u003c/script>\"");
  CHECK(abridged("Zürich", 4) == "Zür\u2026");
  const std::vector<std::pair<std::string, std::string>> cells{
      {"Köln", "Köln"}, {"=1+1", "'=1+1"},     {" +1", "' +1"},      {"-x", "'-x"},
      {"@a", "'@a"},    {"\t=1", "\"'\t=1\""}, {"a;=1", "\"a;=1\""}, {"a\"b\n", "\"a\"\"b\n\""}};
  for (const auto& [name, cell] : cells) CHECK(csv_text(name) == cell);
}

TEST_CASE("Text tables line up wide and combining letters", "[writers]") {
  Table table{{{"name"}, {"unused"}, {"rate", true}}, {{"東京都", "", "5"}, {"Ko\u0308ln", "", "1,000"}}};
  table.drop_empty_columns();
  CHECK(text_table(table, "") ==
        "name     rate\n"
        "東京都      5\n"
        "Ko\u0308ln    1,000\n");
}

TEST_CASE("JSON is streamed with null for what is not finite", "[writers]") {
  const testing::Scratch scratch;
  OutputFile out(scratch.path("out.json"));
  JsonWriter json(out);
  json.begin_object(JsonWriter::Layout::LineEach);
  json.field("numbers", std::vector<double>{1.5, kUnlimited, std::nan("")});
  json.field("absent", std::optional<double>{});
  json.field("text", "a\"b");
  json.field("yes", true);
  json.key("none").begin_array(JsonWriter::Layout::LineEach).end();
  json.end();
  out.commit();
  CHECK(testing::file_content(scratch.path("out.json")) == R"({
  "numbers": [1.5, null, null],
  "absent": null,
  "text": "a\"b",
  "yes": true,
  "none": []
}
)");
}

TEST_CASE("Charts survive level, lone and missing values", "[writers]") {
  const std::vector<std::vector<Point>> lines{
      {{0, 0}}, {{1, 5}, {2, 5}}, {{0, -kUnlimited}, {1e-12, 1e15}, {2e-12, -1e15}}, {{1, 1}, {2, 1 + 1e-15}}};
  for (const std::vector<Point>& points : lines) {
    const std::string svg = line_chart({.series = {{.points = points}}});
    CHECK(svg.find("<path class=\"line\" d=\"M") != std::string::npos);
    CHECK(svg.find("nan") == std::string::npos);
    CHECK(svg.find("inf") == std::string::npos);
  }
  CHECK(line_chart({.series = {{.points = {{0, -kUnlimited}}}}}).empty());
  // On a logarithmic axis from 218 to 10 pixels, 100 lies halfway between 1 and 10,000.
  const std::string wide =
      line_chart({.series = {{.points = {{0, 1}, {1, 100}, {2, 1e4}}}}, .y_may_be_logarithmic = true});
  CHECK(wide.find(" 114.0L") != std::string::npos);
  CHECK(lorenz_points(std::vector<double>{2, 8}) == std::vector<Point>{{0, 0}, {50, 1}, {100, 4}});
}

TEST_CASE("A ring is laid out round", "[layout]") {
  const std::vector<Point> places = lay_out_nodes(ring_network(12));
  const double side = distance_between(places[0], places[1]);
  for (std::size_t i = 0; i < 12; ++i) {
    CHECK(distance_between(places[i], places[(i + 1) % 12]) == Approx(side).epsilon(0.1));
    CHECK(distance_between(places[i], places[(i + 6) % 12]) == Approx(side / std::sin(M_PI / 12)).epsilon(0.1));
  }
}

TEST_CASE("Known coordinates keep their shape, and other nodes go between their neighbours", "[layout]") {
  Problem problem = ring_network(5);
  problem.nodes[0].at = {10, 50};
  problem.nodes[2].at = {30, 50};
  problem.nodes[3].at = {30, 60};
  problem.nodes[4].at = {30, 60};
  const std::vector<Point> places = lay_out_nodes(problem);
  CHECK(std::vector(places.begin(), places.begin() + 4) == std::vector<Point>{{0, 0}, {0.5, 0}, {1, 0}, {1, 0.5}});
  CHECK(distance_between(places[3], places[4]) > 0.01);
  CHECK(distance_between(places[3], places[4]) < 0.05);
}
