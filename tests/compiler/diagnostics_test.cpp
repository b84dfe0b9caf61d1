#include <set>
#include <sstream>

#include <fmt/core.h>

#include "compiler/frontend/compile.hpp"
#include "grammar/limits.hpp"
#include "grammar/syntax/keys.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc {
namespace {

struct Mistake {
  std::string code;
  std::string text;  ///< Added to a sound spec; ^, or ‸ beside a power, stands before the place of the caret
  std::string says;
};

// clang-format off
const std::vector<Mistake> kMistakes{
    {"E101", R"(import ^"Empty.fair")", "did you mean 'empty.fair'?"},
    {"E101", R"(import ^".")", "folder"},
    {"E102", "link New ^York -> b", "double quotes"},
    {"E102", "link a ^→ b", "U+2192"},
    {"E102", "demand a ^<-> b", "one way"},
    {"E102", "link a -> b { capacity = ^}", "expected a value"},
    {"E102", "link a -> b { capacity = 1 ^cost = 2 }", "expected ','"},
    {"E102", "link a -> b { capacity = (1 + 2) ^Mbps }", "a unit follows a number"},
    {"E102", "link a -> b {\n  cost ^2\n  metric = 1\n}", "expected '='"},
    {"E102", "budget 1 +^", "the end of the line"},
    {"E102", "maximize sum ^rate\n then minimize cost", "expected 'of'"},
    {"E102", "import ^net.csv", "expected a file's name in double quotes"},
    {"E102", "link a -> ^{", "expected a name"},
    {"E102", "budget 130 ^000", "130_000"},
    {"E103", "^lnik a -> b", "did you mean 'link'?"},
    {"E103", "^linkage a -> b", "expected a statement"},
    {"E104", "link a -> x ^{ capacity = 1\ndemand a -> x", "never closed"},
    {"E104", "budget ^(1 + 2", "never closed"},
    {"E105", R"(node ^"open)", "not closed"},
    {"E105", R"(node "a^\n")", "backslash"},
    {"E105", R"(node ^"")", "empty"},
    {"E106", "budget 130^,000", "comma"},
    {"E106", "link a -> b { cost = 1^,5 }", "comma"},
    {"E106", "budget 2 * ^(1,5)", "comma"},
    {"E106", "link a -> b { modules = [(1^,000)] }", "comma"},
    {"E106", "link a -> b { modules = [^(1,5, 2)] }", "comma"},
    {"E107", "unit ^Mpbs\nlink a -> b { capacity = 1 Gbps }", "did you mean 'Mbps'?"},
    {"E108", "link a -> b { capacity = 1 ^MB/s }", "bytes"},
    {"E109", "link a -> b { ^capcity = [1, 2], cost = 1 }", "did you mean 'capacity'?"},
    {"E109", "demand a -> b { ^reserve = 1 }", "belongs to a class"},
    {"E109", "demand d { ^volum = 1, maximum = 5% }\nmaximize sum of share", "did you mean 'volume'?"},
    {"E109", "demand d { ^min = 1 }", "did you mean 'minimum'?"},
    {"E111", "budget " + std::string(64, '(') + "^" + std::string(100000, '('), "64 levels"},
    {"E111", "node ^" + std::string(5000, 'n'), "4096 bytes"},
    {"E201", "link Köln -> a\ndemand ^Koln -> b", "did you mean 'Köln'?"},
    {"E201", "class gold\ndemand a -> b { class = ^Gold }", "did you mean 'gold'?"},
    {"E201", "link ^abb { cost = 1 }", "did you mean 'ab'?"},
    {"E201", "demand ^other { weight = 1 }", "unknown demand"},
    {"E201", "demand d { via = [[ab, ^zz]] }", "unknown link"},
    {"E201", "budget ^B", "param NAME"},
    {"E201", "budget ^inf", "did you mean 'unlimited'?"},
    {"E201", "maximize min of rate over ^gold", "unknown class"},
    {"E202", "link ^ab: a -> c", "spec.fair:1:6: note: first stated here"},
    {"E202", "demand ^d: a -> c", "demand 'd'"},
    {"E202", "class k\nclass ^k", "class 'k'"},
    {"E202", "node a { at = (0, 0) }\nnode a { at = ^(1, 1) }", "node 'a'"},
    {"E202", "param p = 1\nparam ^p = 1", "parameter 'p'"},
    {"E202", "unit bps\n^unit bps", "unit"},
    {"E202", "routing split\n^routing split", "routing"},
    {"E202", "import \"budget.fair\"\n^budget 2", "budget.fair:1:1: note"},
    {"E202", "minimize cost\n^minimize cost", "objective"},
    {"E202", "link a -> b { cost = 1, ^cost = 2 }", "twice"},
    {"E202", "link ab { cost = 1 }\nlink ab { cost = ^2 }", "cost of link 'ab'"},
    {"E203", "routing ^singel", "did you mean 'single'?"},
    {"E203", "maximize ^mean of rate", "leximin"},
    {"E203", "maximize sum of ^achievment", "did you mean 'achievement'?"},
    {"E203", R"(import "empty.fair" { direction = ^both })", "duplex"},
    {"E203", R"(import "empty.fair" { ignore = [^set_up] })", "did you mean 'setup'?"},
    {"E203", "demand d { same_cost = ^yes }", "true"},
    {"E204", "param p = q\nparam q = 1 + ^p\nbudget p", "p -> q -> p"},
    {"E205", R"(import ^"spec.fair")", "imports itself"},
    {"E301", "budget ^[1]", "a list"},
    {"E301", "demand d { via = [^ab, bc] }", "[[LINK"},
    {"E301", "demand d { utility = ^[] }", "RATE, VALUE"},
    {"E301", "demand d { weight = 1 / ^connections }", "scaled"},
    {"E301", "node a { at = ^1 }", "(X, Y)"},
    {"E301", R"(import "empty.fair" { columns = ^[a] })", "HEADER"},
    {"E301", "maximize worst^(1,5) of rate", "comma"},
    {"E301", "maximize sum of ^log(share)", "log(rate)"},
    {"E301", "maximize owa(^..., 1) of rate", "last weight"},
    {"E302", "link a -> b { capacity = ^5 ms }", "must be a rate"},
    {"E302", "unit bps\nparam p = 1 bps\nbudget ^p", "plain number"},
    {"E302", "unit bps\nlink a -> b { capacity = 1 bps + ^1 s }", "cannot add"},
    {"E302", "unit bps\nlink a -> b { capacity = ^1 bps * 1 bps }", "product of units"},
    {"E302", "unit ^ms", "not a unit of rate"},
    {"E303", "link a -> b { capacity = ^1 Gbps, installed = 1 Mbps }", "unit Gbps"},
    {"E303", R"(import ^"gbps.fair")", "states no unit"},
    {"E304", "link a -> b { capacity = ^80% }", "percentage"},
    {"E304", "demand d { volume = 1, maximum = 80% * ^50% }", "plain number"},
    {"E305", "param z = 0\nbudget 1 / ^z", "zero"},
    {"E306", "link a -> b { capacity = ^-1 }", "negative"},
    {"E306", "link a -> b { metric = ^0 }", "positive"},
    {"E306", "link a -> b { cost = ^unlimited }", "finite"},
    {"E306", "link a -> b { modules = [(^0, 1)] }", "positive"},
    {"E306", "class unused { delay_weight = ^1.5 }", "at most 1"},
    {"E306", "demand d { volume = 0, reservation = ^50% }", "positive"},
    {"E306", "budget ^1e999", "out of range"},
    {"E306", "budget 1e300 * ^1e300", "too large"},
    {"E306", "budget unlimited - ^unlimited", "no value"},
    {"E306", "budget ^1e-300", "between 0 and"},
    {"E306", "maximize owa(^0) of rate", "all be 0"},
    {"E306", "maximize sum of alpha(^-1)", "negative"},
    {"E307", "demand d { connections = ^2.5 }", "whole"},
    {"E307", "routing split paths ^1.5", "whole"},
    {"E308", "demand d { reservation = 2, aspiration = ^2 }", "above reservation"},
    {"E308", "class unused { minimum = 2, maximum = ^1 }", "below minimum"},
    {"E308", "class k { maximum = ^50% }\ndemand d { class = k, volume = 2, minimum = 2 }", "for demand 'd'"},
    {"E308", "demand d { delay_reservation = 2, delay_aspiration = ^1 }", "delay_reservation"},
    {"E308", "demand d { utility = [(1, 0), ^(1, 1)] }", "rise"},
    {"E308", "demand d { utility = [(1, 1), ^(2, 0)] }", "fall"},
    {"E308", "demand a -> b\nmaximize owa(1, ^2) of rate", "cannot rise"},
    {"E308", "class k\n^demand a -> b { class = k, reservation = 1, aspiration = 2, volume = 100, delay_weight = 1, "
             "delay_reservation = 1, delay_aspiration = 2 }\nmaximize sum of achievement(2, 1) over k", "larger M"},
    {"E401", "link a -> ^a", "itself"},
    {"E401", "demand a -> ^a", "itself"},
    {"E402", "demand d { via = [[^bc]] }", "the path is at 'a'"},
    {"E402", "demand d { via = [[^ab]] }", "ends the path at 'b'"},
    {"E402", "demand c -> a { via = [[bc, ^ab]] }", "one way"},
    {"E402", "demand d { via = [[ab, bc, ^bc]] }", "back to 'b'"},
    {"E403", "demand d { maximum = ^80% }", "no volume"},
    {"E403", "demand d { volume = 1 }\n^demand a -> b { volume = 0 }\nmaximize min of share", "volume"},
    {"E403", "class k\n^demand * -> * { class = k }\nmaximize min of achievement over k", "4 demands in all"},
    {"E403", "class k\n^demand a -> b { class = k }\nmaximize sum of utility over k", "no utility"},
    {"E403", "class k { reservation = 1, aspiration = 2, delay_weight = 0.5 }\n^demand a -> b { class = k }\n"
             "maximize sum of achievement over k", "delay_reservation"},
    {"E403", "class k { reservation = 1, aspiration = 2 }\n^demand a -> b { class = k }\n"
             "maximize sum of achievement(2) over k", "positive minimum"},
    {"E404", "routing ecmp paths ^2", "paths"},
    {"E404", "routing ecmp\ndemand d { max_hops = ^2 }", "max_hops"},
    {"E404", "routing ecmp\ndemand d { max_delay = ^2 }", "max_delay"},
    {"E404", "routing ecmp\ndemand d { via = ^[[ab, bc]] }", "via"},
    {"E406", "class k\nmaximize sum of rate over ^k", "covers no demands"},
    {"E407", "maximize ^worst(2) of rate", "covers 1 demand"},
    {"E407", "maximize ^owa(2, 1, ...) of rate", "2 weights"},
    {"E407", "demand a -> b\nmaximize ^owa(1) of rate", "'...'"},
    {"E408", "budget 5\nclass k { reservation = 1, aspiration = 2 }\n^demand a -> b { class = k }\n"
             "maximize sum of achievement(2, 9) over k", "no top"},
    {"E102", "budget 2^3‸^2", "(a^b)^c"},
    {"E102", "link * ^-> b", "expected '{'"},
    {"E102", "limit x: 2 ^load(ab) <= 1", "2 * load(NAME)"},
    {"E102", "limit x: load(ab) ^>= 1", "'minimum'"},
    {"E102", "limit x ^load(ab) <= 1", "limit NAME:"},
    {"E102", "minimize ^load", "'cost' or 'utilization'"},
    {"E102", "maximize min of rate / ^2", "expected 'weight'"},
    {"E109", "node a { ^cost = 1 }", "belongs to a link"},
    {"E201", "limit x: load(^d) <= 1", "unknown link"},
    {"E201", "limit x: throughput(^ab) <= 1", "unknown demand"},
    {"E201", "link ab { delay = 5 us/^km }", "5 us * length"},
    {"E201", "link ab { capacity = ^length }", "prices, delay and metric"},
    {"E202", "limit x: load(ab) <= 1\nlimit ^x: load(bc) <= 1", "limit 'x'"},
    {"E202", "link * { cost = 1 }\nlink * { cost = ^2 }", "cost of link '*'"},
    {"E202", "demand d { group = g }\ngroup g { weight = 1 }\ngroup g { weight = ^2 }", "weight of group 'g'"},
    {"E203", "limit x: ^laod(ab) <= 1", "did you mean 'load'?"},
    {"E203", "maximize min of rate per ^tenant", "group, class, source, target"},
    {"E301", "maximize min of log(rate) / ^weight", "'rate' and 'share'"},
    {"E301", "maximize wowa(2, 1, ^...) of rate", "'owa'"},
    {"E302", "link ab { capacity = ^5 km }", "cannot be in km"},
    {"E302", "link ab { length = ^5 ms }", "plain number"},
    {"E302", "link ab { delay = ‸2 ms^2 }", "plain, finite"},
    {"E302", "unit bps\nlimit x: cost(ab) <= ^1 bps", "plain number"},
    {"E305", "limit x: load(ab) / ^0 <= 1", "zero"},
    {"E305", "budget 0^‸-1", "zero"},
    {"E306", "budget (-8)^‸0.5", "whole powers"},
    {"E306", "link ab { max_utilization = ^80 }", "80%"},
    {"E306", "link ab { max_utilization = ^0% }", "positive"},
    {"E306", "limit x: load(ab) <= ^-1", "negative"},
    {"E306", "limit x: ^-2 * load(ab) <= 1", "negative"},
    {"E306", "maximize worst(^120%) of rate", "at most 100%"},
    {"E306", "^demand a -> b { weight = 0 }\nmaximize min of rate / weight", "positive weight"},
    {"E306", "demand d { weight = 0 }\nmaximize ^worst(50%) of rate", "positive weight"},
    {"E308", "demand d { group = g }\ngroup g { minimum = 2, maximum = ^1 }", "below minimum"},
    {"E308", "maximize wowa(1, ^2) of rate", "cannot rise"},
    {"E403", "demand d { group = g }\ngroup g { minimum = ^5% }", "a demand of group 'g'"},
    {"E403", "demand d { group = g }\n^group g\nmaximize min of achievement per group", "on the group"},
    {"E403", "^demand b -> c\ndemand d { volume = 1 }\nmaximize min of share per source", "source 'b'"},
    {"E406", "maximize min of rate per ^group", "has a group"},
    {"E407", "demand a -> b\nmaximize ^worst(2) of rate per source", "covers 1 source"},
    {"E409", "limit x: load(ab) - ^load(bc) <= 1", "cannot subtract"},
    {"E409", "limit x: load(ab) * ^load(bc) <= 1", "only add"},
    {"E409", "limit x: 1 / ^load(bc) <= 1", "only add"},
    {"E409", "limit x: load(ab) + ^1 <= 2", "on the right"},
    {"E409", "limit x: load(ab) <= ^load(bc)", "on the right"},
    {"E409", "limit x: ^load(a) <= 1", "is a node"},
    {"E409", "limit x: load(ab) + ^cost(bc) <= 1", "money and rates"},
    {"E410", "^maximize sum of achievement(2) per source", "cannot go with 'per'"},
    {"E410", "^maximize sum of utility per target", "per group"},
    {"E411", "link ab { cost = ^2 * length }", "node 'a' has no coordinates"},
    {"E411", "node * { at = (0, 0) }\nnode c { at = (300, 20) }\nlink ab { cost = ^length }", "node 'c' are not"},
    {"W702", "demand d { group = g }\ndemand a -> b { group = h }\ngroup h { weight = 2 }\nmaximize ^min of rate per group", "groups' unequal"},
    {"W703", "demand d { group = acme }\ngroup ^acne { minimum = 1 }", "did you mean 'acme'?"},
    {"W703", "link c -> Lyon\nnode ^lyon { capacity = 1 }", "did you mean 'Lyon'?"},
    {"W703", "^minimize utilization", "utilization is 0"},
    {"W720", "demand a -> b { group = g }\nmaximize min of rate per ^group", "demand 'd' has no group"},
    {"E506", R"(^import "empty.fair" { as = links })", "is a spec"},
    {"E506", "import \"empty.fair\"\nimport ^\"empty.fair\" { scale = 2 }", "other options"},
    {"W701", "^demand c -> a", "its rate is 0"},
    {"W701", "^demand a -> c { max_hops = 1, minimum = 1 }", "minimum cannot be met"},
    {"W701", "^demand * -> a", "makes no demands"},
    {"W702", "demand a -> b { weight = 2 }\nmaximize ^leximin of rate", "unequal weights"},
    {"W703", "demand d { same_cost = ^true }", "routing single"},
    {"W703", "routing shortest paths ^2", "no effect"},
    {"W703", "link a -> b { capacity = 1, installed = ^2 }", "limits it"},
    {"W703", R"(import "links.csv" { ^scale = 2 })", "no volumes"},
    {"W703", R"(import "links.csv" { ^capacity = 2 })", "ignore = [capacity]"},
    {"W703", R"(import "links.csv" { ^maximum = 2 })", "no demands"},
    {"W703", R"(import "links.csv" { ignore = [^setup] })", "has none"},
    {"W703", R"(import "links.csv" { ^sheet = "Links" })", "no workbook"},
    {"W703", R"(import "links.csv" { ^decimal = comma })", "point or a comma"},
    {"W703", R"(import "links.csv" { ^from = a })", "no table of sites"},
    {"W703", R"(import "empty.fair" { ^direction = duplex })", "no links"},
    {"W706", "link Bonn -> a\nlink ^bonn -> a", "two nodes"},
    {"W705", "import \"links.csv\" { delay = 1 }\nimport ^\"links.csv\" { delay = 1 }", "count twice"},
};
// clang-format on

std::vector<std::string> codes_without_notes(const Compilation& compilation) {
  std::vector<std::string> codes;
  for (const Diagnostic& diagnostic : compilation.diagnostics.list()) {
    if (severity_of(diagnostic.code) != Severity::Note) codes.push_back(code_name(diagnostic.code));
  }
  return codes;
}

std::vector<std::string> codes_for(std::string_view text, const CompileOptions& options = {}) {
  return codes_without_notes(Spec::from_text(text).compile(options));
}

using CodeList = std::vector<std::string>;

}  // namespace

TEST_CASE("each mistake gets one diagnostic, at its place", "[diagnostics]") {
  const testing::Scratch scratch;
  scratch.write("empty.fair", "");
  scratch.write("gbps.fair", "unit Gbps");
  scratch.write("budget.fair", "budget 1");
  scratch.write("links.csv", "from,to,capacity\nx,y,1\n");
  for (const Mistake& mistake : kMistakes) {
    std::string text = "link ab: a -> b\nlink bc: b <-> c\ndemand d: a -> c\n" + mistake.text + "\n";
    if (text.find("imize") == std::string::npos) text += "maximize sum of rate\n";
    const std::string_view mark = text.find("‸") == std::string::npos ? "^" : "‸";
    const std::size_t caret = text.find(mark);
    const SourceFile unmarked(0, "", {text.erase(caret, mark.size())});
    const Compilation compilation = Spec::from_file(scratch.write("spec.fair", text)).compile();
    const std::string shown = compilation.diagnostics_text();
    INFO(mistake.text.substr(0, 200) << "\n" << shown);
    CHECK(codes_without_notes(compilation) == CodeList{mistake.code});
    CHECK(shown.starts_with(compilation.sources.describe(Locator(unmarked).at(caret)) + ": "));
    CHECK(shown.find(mistake.says) != std::string::npos);
  }
}

TEST_CASE("several mistakes are shown in one run, in order", "[diagnostics]") {
  CHECK(Spec::from_text(R"(link Köln -> b { capcity = 1, cost = -2 }
link b => c
demand Köln -> c { class = gold }
minimize cost)")
            .compile()
            .diagnostics_text() == R"(spec.fair:1:18: error: a link has no attribute 'capcity' [E109]
  link Köln -> b { capcity = 1, cost = -2 }
                   ^
  hint: did you mean 'capacity'?
spec.fair:1:38: error: cost cannot be negative, but is -2 [E306]
  link Köln -> b { capcity = 1, cost = -2 }
                                       ^
spec.fair:2:8: error: expected '->', '<->', '--', ':' or '{', found '=>' [E102]
  link b => c
         ^
  hint: write: link [NAME:] A -> B { NAME = VALUE, ... }
spec.fair:3:28: error: unknown class 'gold' [E201]
  demand Köln -> c { class = gold }
                             ^
  hint: declare it with: class NAME
)");
}

TEST_CASE("whatever is cut from a spec, the messages speak the language", "[diagnostics]") {
  const std::string text = R"(unit kbps
param p = -(1 + 2) * 3 / 4
import "x" { unit = bps, columns = [("a", cost)] }
node a { at = (1, 2) }
link x: a <-> b { modules = [(1, 2)] }
class c
demand d: * -> b { class = c, via = [[x]] }
budget 1
routing split paths 2
maximize owa(1, ...) of alpha(2) over c, c then minimize cost)";
  for (std::size_t at = 0; at < text.size(); ++at) {
    for (const std::string& damaged : {text.substr(0, at), text.substr(0, at) + "?" + text.substr(at + 1)}) {
      const Compilation compilation = Spec::from_text(damaged).compile();
      INFO(damaged);
      CHECK(!compilation.ok());
      CHECK(compilation.diagnostics_text().find("spirit") == std::string::npos);
    }
  }
}

TEST_CASE("a spec needs an objective and demands only to be solved", "[diagnostics]") {
  const CompileOptions draft{.needs_objective = false};
  CHECK(codes_for("link a -> b\ndemand a -> b") == CodeList{"E405"});
  CHECK(codes_for("link a -> b\ndemand a -> b", draft) == CodeList{"W704"});
  CHECK(codes_for("link a -> b\nmaximize sum of rate") == CodeList{"E406"});
  CHECK(codes_for("link a -> b\nmaximize sum of rate", draft) == CodeList{"W704"});
}

TEST_CASE("definitions and objectives from outside are checked", "[diagnostics]") {
  const std::string text = "param B = 1\nbudget B\nlink a -> b\ndemand a -> b\nminimize cost";
  CHECK(codes_for(text, {{"b=2"}}) == CodeList{"E206"});
  CHECK(codes_for(text, {{""}}) == CodeList{"E206"});
  CHECK(codes_for(text, {{"B"}}) == CodeList{"E102"});
  CHECK(codes_for(text, {{"B=130,000"}}) == CodeList{"E106"});
  CHECK(codes_for(text, {{"B=2*B"}}) == CodeList{"E204"});
  CHECK(codes_for(text, {.objective = "sum of"}) == CodeList{"E102"});
  CHECK(codes_for(text, {.objective = "sum of rate\nbudget 2"}) == CodeList{"E206"});
}

TEST_CASE("mistakes about whole files name the file", "[diagnostics]") {
  const testing::Scratch scratch;
  const std::string table = scratch.write("links.csv", "from,to,capacity\nx,y,1\ny,z,\n");
  CHECK(codes_without_notes(Spec::from_file(scratch.path("none.fair")).compile()) == CodeList{"E101"});
  CHECK(codes_without_notes(Spec::from_file(table).compile()) == CodeList{"E110"});

  const Compilation unsized = Spec::from_file(scratch.write("a.fair", R"(import "links.csv")")).compile();
  CHECK(codes_without_notes(unsized) == CodeList{"E507"});
  CHECK(unsized.diagnostics_text().find("links.csv:3") != std::string::npos);

  for (std::size_t level = 0; level <= limits::kNesting; ++level) {
    scratch.write(fmt::format("{}.fair", level), fmt::format("import \"{}.fair\"", level + 1));
  }
  scratch.write(fmt::format("{}.fair", limits::kNesting + 1), "");
  CHECK(codes_without_notes(Spec::from_file(scratch.path("0.fair")).compile()) == CodeList{"E111"});
}

TEST_CASE("floods of demands and of errors are cut short", "[diagnostics]") {
  std::string star = "demand * -> *\nmaximize sum of rate\n";
  std::string flood;
  for (int i = 0; i < 5000; ++i) {
    star += fmt::format("link hub <-> n{}\n", i);
    flood += fmt::format("link x{} {{ cost = 1 }}\n", i);
  }
  CHECK(codes_for(star) == CodeList{"E111"});
  CHECK(codes_for(flood).size() == limits::kErrorsShown);
}

TEST_CASE("generated names are limited, each and in all", "[diagnostics]") {
  const std::string objective = "maximize sum of rate\n";
  const std::string end(limits::kNameBytes - 1, 'n');
  CHECK(codes_for(fmt::format("link a -> {}\nlink a -> b\ndemand a -> b\n", end) + objective) == CodeList{"E111"});

  std::string star = "demand * -> *\n" + objective;
  for (int i = 0; i < 400; ++i) star += fmt::format("link hub <-> {}{}\n", end.substr(0, 2000), i);
  CHECK(codes_for(star) == CodeList{"E111"});
}

TEST_CASE("the manual lists exactly the codes, and the editors know every attribute", "[diagnostics]") {
  const auto lines_of = [](const char* path) {
    return std::istringstream(testing::file_content(testing::source_path(path)));
  };
  std::set<std::string> declared;
  std::set<std::string> described;
  auto header = lines_of("grammar/source/codes.hpp");
  auto manual = lines_of("docs/diagnostics.md");
  for (std::string line; std::getline(header, line);) {
    const std::size_t equals = line.find(" = ");
    if (equals != std::string::npos) declared.insert(code_name(static_cast<Code>(std::stoi(line.substr(equals + 3)))));
  }
  for (std::string line; std::getline(manual, line);) {
    if (line.starts_with("| ") && line.size() > 6 && line[3] >= '1' && line[3] <= '9')
      described.insert(line.substr(2, 4));
  }
  CHECK(declared.contains("E101"));
  CHECK(declared == described);

  for (const char* path : {"editors/vim/syntax/fair.vim", "editors/vscode/syntaxes/fair.tmLanguage.json"}) {
    const std::string grammar = lines_of(path).str();
    for (std::size_t key = 0; key < kKeyCount; ++key) {
      const std::string name(key_name(static_cast<Key>(key)));
      INFO(path << ": " << name);
      CHECK((grammar.find(name + "|") != std::string::npos || grammar.find("|" + name + ")") != std::string::npos ||
             grammar.find("<" + name) != std::string::npos));
    }
  }
}

}  // namespace fairc
