#include "emitters/formats/model_file.hpp"

#include "emitters/check_columns.hpp"
#include "emitters/name_map.hpp"
#include "emitters/text/safe_labels.hpp"
#include "support/errors.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc::testing {
namespace {

constexpr Family kRate{"rate", "A demand's rate.", 1, {{{IndexKind::Demand, "demand"}}}};
constexpr Family kLoad{"load", "A link's load.", 1, {{{IndexKind::Link, "link"}}}};

ModelLabels small_labels() { return {.links = {"e1"}, .demands = {"Köln", "end"}}; }

LinearModel small_model(ModelFormat format) {
  LinearModel model{.columns = {{.origin = {&kRate, {0}}, .lower = -0.0, .upper = 2, .objective = 1.0 / 3, .unit = 100},
                                {.origin = {&kRate, {1}}, .objective = -1, .integer = true}},
                    .rows = {{.origin = {&kLoad, {0}}, .lower = 1, .upper = 4}},
                    .entries = {{0, 0, 1}, {0, 1, -2.5}}};
  add_check_columns(model, format, 0.5);
  return model;
}

std::string small_model_text(ModelFormat format, WrittenModel& written) {
  const Scratch scratch;
  const LinearModel model = small_model(format);
  OutputFile out(scratch.path("model"));
  written = write_model({model, small_labels(), format}, {"Two\nrates."}, out);
  out.commit();
  return file_content(scratch.path("model"));
}

}  // namespace

TEST_CASE("labels stay recognisable and distinct", "[emitters]") {
  using Labels = std::vector<std::string>;
  CHECK(plain_labels({"Köln", "Koln", "Koln.2", "a b", "a-b", "Łódź", "東", ""}, 20) ==
        Labels{"Koln.3", "Koln", "Koln.2", "a_b", "a_b.2", "Lodz", "u6771", "_"});
  CHECK(plain_labels({"abcdefgh1", "abcdefgh2", "abcd.2"}, 6) == Labels{"abcdef", "abcd.3", "abcd.2"});
  CHECK(string_labels({"ööö", "a\tb", "''''"}, 5) == Labels{"öö", "a_b", "''"});
  CHECK(mathprog_symbol("Palo-Alto") == "Palo-Alto");
  CHECK(mathprog_symbol("1 it's") == "'1 it''s'");
}

TEST_CASE("LP keeps to the common subset", "[emitters]") {
  WrittenModel written;
  CHECK(small_model_text(ModelFormat::Lp, written) == R"(\ Two rates.
\ Sense: maximize.
\ Scaling: the objective in the spec's terms is 1 times this file's.
Maximize
 objective: + 0.3333333333333333 rate(Koln) - rate(end)
Subject To
 load(e1): + rate(Koln) - 2.5 rate(end) >= 1
 load(e1).max: + rate(Koln) - 2.5 rate(end) <= 4
 keep_columns: + model_stamp <= 2
Bounds
 0 <= rate(Koln) <= 2
 0 <= rate(end) <= +inf
 model_stamp = 0.5
Generals
 rate(end)
End
)");
  CHECK(written.warnings.empty());
}

TEST_CASE("fixed MPS negates the objective and warns of rounding", "[emitters]") {
  WrittenModel written;
  const std::string text = small_model_text(ModelFormat::FixedMps, written);
  CHECK(text.find("\n    C0000001  OBJ       -.3333333333\n") != std::string::npos);
  CHECK(text.find("OBJSENSE") == std::string::npos);
  CHECK(written.digits == 10);
  CHECK(written.warnings.size() == 1);
}

TEST_CASE("the map of a later stage gives the model back, and a damaged map is refused", "[emitters]") {
  const Scratch scratch;
  const LinearModel model = small_model(ModelFormat::FreeMps);
  OutputFile out(scratch.path("map"));
  write_name_map(
      {.fingerprint = "f", .format = ModelFormat::FreeMps, .segments = 8, .stage = 2, .earlier_bounds = {0.1}},
      {model, small_labels(), ModelFormat::FreeMps}, small_labels(), out);
  out.commit();
  std::string text = file_content(scratch.path("map"));
  CHECK(text.find(R"(["Köln","Koln"])") != std::string::npos);

  const NameMap map(text, "map");
  CHECK(map.facts.earlier_bounds == std::vector{0.1});
  REQUIRE(map.has_numbers);
  CHECK(stamp_of(map.model, ModelFormat::FreeMps) == stamp_of(model, ModelFormat::FreeMps));
  CHECK(FileNames(map.model, small_labels(), ModelFormat::Lp).column(1) == "rate(end)");

  for (std::size_t size = 0; size + 2 < text.size(); size += 13)
    CHECK_THROWS_AS(NameMap(text.substr(0, size), "map"), InputError);
  text.replace(text.find("\"format\": 1"), 11, "\"format\": 2");
  CHECK_THROWS_WITH(NameMap(text, "map"),
                    "the name map 'map' has format version 2, and this fairc reads up to version 1");
}

}  // namespace fairc::testing
