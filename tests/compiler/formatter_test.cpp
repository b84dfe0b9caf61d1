#include "grammar/syntax/formatter.hpp"

#include <algorithm>
#include <random>

#include <fmt/core.h>

#include "compiler/frontend/compile.hpp"
#include "compiler/frontend/spec_text.hpp"
#include "grammar/syntax/parser.hpp"
#include "tests/harness/catch.hpp"

namespace fairc {
namespace {

std::string formatted_text(const std::string& text) {
  const SourceFile file(0, "f", {text});
  Diagnostics diagnostics;
  const syntax::Tree tree = parse_spec(file, diagnostics);
  REQUIRE(!diagnostics.has_errors());
  return format_spec(tree);
}

std::vector<std::string> comments_in(const std::string& text) {
  std::vector<std::string> comments;
  for (std::size_t at = text.find('#'); at != std::string::npos; at = text.find('#', at + 1)) {
    comments.push_back(text.substr(at, text.find('\n', at) - at));
  }
  return comments;
}

}  // namespace

TEST_CASE("fmt spaces tokens and aligns runs", "[fmt]") {
  const std::string messy = R"(

# Head   
unit   mbit/s
param a=1_000 #one
param long=-(a+2)*3gbps# two


link e2:1->"Köln"{capacity=3.5Mbps,cost=6,}
link e14 : "New York"<->7 {}
import "x.csv"{columns=[("cost",metric)],unit=KBPS}
class video{minimum=80 %,   # hard
      # soft
    utility=[
 (0,0),(1,1), # knee
 (2,1)
 ]}
demand *->*
maximize owa(3,2...)of log( rate )over a,b
# between
then minimize   cost
# Tail)";
  const std::string tidy = R"(# Head
unit Mbps
param a    = 1_000              #one
param long = -(a + 2) * 3 Gbps  # two

link e2:  1          ->  Köln { capacity = 3.5 Mbps, cost = 6 }
link e14: "New York" <-> 7
import "x.csv" { columns = [("cost", metric)], unit = kbps }
class video {
  minimum = 80%  # hard
  # soft
  utility = [
    (0, 0), (1, 1),  # knee
    (2, 1)
  ]
}
demand * -> *
maximize owa(3, 2, ...) of log(rate) over a, b
  # between
  then minimize cost
# Tail
)";
  CHECK(formatted_text(messy) == tidy);
  CHECK(formatted_text(tidy) == tidy);
  CHECK(formatted_text("\n\n").empty());
}

TEST_CASE("fmt keeps meaning and comments, and is stable, wherever lines break", "[fmt]") {
  // ~ marks where a line may break, and | where a statement ends.
  const std::string_view pattern =
      "unit kbps|param p = (~1~+~2~)*-(~-3~)|link a->b {~capacity~=~p~*~-~(~0~-~1 "
      "Mbps~)~,~modules~=~[~(~1~,~2~)~,~(3,4)~,~]~}|"
      "link x:b--c {~}|link x {~delay=~2us~}|class c|demand a->c {~class~=~c~,~via=[~[~a-b~,~x~]~]~,~same_cost=true~}|"
      "routing single paths (~2~)|maximize owa(~1~,~...~) of alpha(~2~) over c~ then minimize cost~ then maximize min "
      "of rate|";
  std::mt19937 random(GENERATE(range(0U, 200U)));
  std::string text;
  for (const char letter : pattern) {
    const std::string comment = "# " + std::to_string(text.size()) + "\n";
    const std::vector<std::string> breaks{"\n", "\n\n\n", comment, "\n" + comment, fmt::format("{0}\n{0}", comment), "",
                                          " ",  "",       ""};
    text += letter == '~'   ? breaks[random() % breaks.size()]
            : letter == '|' ? breaks[random() % 5]
                            : std::string(1, letter);
  }
  INFO(text);
  const std::string once = formatted_text(text);
  CHECK(formatted_text(once) == once);
  CHECK(comments_in(once) == comments_in(text));
  CHECK(spec_text(compile_text(once)) == spec_text(compile_text(text)));
}

}  // namespace fairc
