#include <string>
#include <tuple>
#include <vector>

#include "tests/grammar/import/imported.hpp"
#include "tests/harness/catch.hpp"

namespace fairc::testing {

TEST_CASE("A table reads alike however it was saved", "[import]") {
  const std::vector<std::string> savings{
      "from,to,capacity (Gbps)\nKöln,B,2.5\nB,C,1200\n",
      "\xEF\xBB\xBF\"From\", \"To\" , \"CAPACITY [GBIT/S]\"\r\n\"Köln\", B ,2.5\r\nB,C,\"1,200\"",
      "Backbone, 2026;;\n;;\nSource;Target;Bandwidth in Gb/s\nK\xF6ln;B;2,5\n\nB;C;1.200\n;;\nTotal;;1202,5\n",
      "sep=;\nsrc;dst;speed_gbps;\nKöln;B;2,50;\nB;C;1\u00A0200,0;\n",
      "# exported\nSpeed\tDestination Node\tSource Node\tOwner\n2.5 Gbps\tB\tKöln \tus\n# spare\n1.2e3Gbit/s\tC\tB\n",
      "from|to|capacity\n||(Gbps)\nKöln|B|2.5\nB|C|1'200\n",
      "from,to,capacity,unit\nKöln,B,2.5,Gbps\nB,C,1200,gbps\n",
      ",from,to,CapacityGbps\n0,Köln,B,2.5\n1,B,C,1200\n",
  };
  for (const std::string& text : savings) {
    INFO(text);
    CHECK(import_text(text).statements == "link Köln <-> B capacity=2.5Gbps\nlink B <-> C capacity=1200Gbps\n");
  }
}

TEST_CASE("A matrix reads alike however it was saved", "[import]") {
  const std::vector<std::string> savings{
      ",A,B,C\nA,0,1.5,2\nB,,0,3\nC,0,0,0\n",
      "Traffic, May\n\nfrom\\to;A;B;C;Total\nA;x;1,5;2;3,5\nB;-;x;3;3\nTotal;0;1,5;5;6,5\n",
      "\tnode\tB\tC\n\tA\t1.5\t2\n\tB\t\t3\n",
  };
  for (const std::string& text : savings) {
    INFO(text);
    CHECK(import_text(text).statements == "demand A -> B volume=1.5\ndemand A -> C volume=2\ndemand B -> C volume=3\n");
  }
}

TEST_CASE("Columns, units and directions are read as stated", "[import]") {
  const std::vector<std::tuple<std::string, ImportOptions, std::string>> cases{
      {import_sample("sections.csv"),
       {},
       "node A at=(1,2)\nlink eth0: A -> B metric=4 capacity=100\nlink eth0.2: B -> A metric=5 capacity=100\n"
       "demand A -> B volume=50\n"},
      {"id,from,to,traffic,class,min,max,max delay (us)\nd,A,\"B \"\"2\"\"\",5,gold,80%,unlimited,7",
       {},
       "demand d: A -> B \"2\" volume=5 class=gold minimum=80% maximum=unlimited max_delay=7us\n"},
      {"from,to,capacity,direction\nA,B,1,shared\nB,C,,->", {}, "link A -- B capacity=1\nlink B -> C\n"},
      {"from,to,capacity,Cost (EUR/Gbps),setup\nA,B,1.500,3000,5 €",
       {.spec_unit = Unit::Mbps},
       "link A <-> B capacity=1.5 cost=3 setup=5\n"},
      {"from,to,capacity (Gbps)\nA,B,1\nB,C,2 Mbps",
       {.unit = Unit::Kbps},
       "unit kbps\nlink A <-> B capacity=1kbps\nlink B <-> C capacity=2Mbps\n"},
      {"Quelle;Ziel;Menge (kbit/s);IGP cost\nA;B;4;9",
       {.columns = {{{"quelle"}, {"from"}}, {{"Ziel"}, {"to"}}, {{"Menge"}, {"capacity"}}, {{"IGP cost"}, {"metric"}}}},
       "link A <-> B capacity=4kbps metric=9\n"},
      {"Source,Destination,bps\nA,B,4", {.as = TableKind::Demands}, "demand A -> B volume=4bps\n"},
      {"from,to,bandwidth\nA,B,4", {.as = TableKind::Demands}, "demand A -> B volume=4\n"},
      {":START_ID,metric:int,:END_ID\nA,3,B",
       {.direction = syntax::Direction::OneWay, .as = TableKind::Links},
       "link A -> B metric=3\n"},
      {"Gbps,1,2\n1,0,4\n2,5,0", {}, "demand 1 -> 2 volume=4Gbps\ndemand 2 -> 1 volume=5Gbps\n"},
      {"site,Sink\nA,4", {.as = TableKind::Matrix}, "demand A -> Sink volume=4\n"},
  };
  for (const auto& [text, options, statements] : cases) CHECK(import_text(text, options).statements == statements);
}

TEST_CASE("A cost is per the rate in its header", "[import]") {
  for (const char* header :
       {"cost (EUR/Gbps/month)", "cost ($/Gbps-month)", "Cost per Gbps (EUR)", "cost_per_gbps", "Cost EUR/Gbit/s",
        "cost [EUR per month per Gb/s]", "\"Cost (EUR/Gbps, net)\"", "cost (per Gbps)", "cost (EUR 2026/Gbps)",
        "cost (EUR/1000 Mbps)", "Cost per 1000Mbps in CZK", "cost (EUR/0.001 Tbps/12 months)"}) {
    INFO(header);
    const Imported imported =
        import_text(std::string("from,to,capacity (Mbps),") + header + "\nA,B,1,3000", {.spec_unit = Unit::Mbps});
    CHECK(imported.statements == "link A <-> B capacity=1Mbps cost=3\n");
    CHECK(imported.diagnostics.find("cost") == std::string::npos);
  }
}

TEST_CASE("An exponent rules out grouped digits", "[import]") {
  CHECK(import_text("from;to;capacity\nA;B;2,5\nB;C;1.234E+03").statements ==
        "link A <-> B capacity=2.5\nlink B <-> C capacity=1234\n");
}

TEST_CASE("A table that could be misread gets a message with the cause", "[import]") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"from;to;capacity\nA;B;1,500\nB;C;20", "E503 2:5 '1,500' is ambiguous: its comma"},
      {"from,to,capacity\nA,B,\"1,500\"", "E503 2:5 '1,500' is ambiguous"},
      {"from;to;capacity\nA;B;1.500", "E503 2:5 '1.500' is ambiguous: its point"},
      {"from;to;capacity\nA;B;1.5\nA;C;1,5\nA;D;1,500", "E503 4:5 '1,500' is ambiguous"},
      {"from,to,capacity\nA,B,1,500", "E502 2:7 this row has 4 cells, but the header has 3"},
      {"from,to,capacity,note\nA,B,1,500,\nB,C,7,", "E503 2:5 this row has a cell too many"},
      {"from,to,capacity\nA,B,n/a\nB,C,tbd", "E502 3:5 expected a number for 'capacity', found 'tbd'"},
      {"from,to,capacity\nA,B,1 2", "E502 2:5 expected a number"},
      {"from,to,capacity\nA,B,10 km", "E107 2:5 'km' is not a unit of capacity"},
      {"from,to,capacity\nA,B,10GB", "E108 2:5 'GB' counts bytes"},
      {"from,to,capacity\nA,B,10k", "E503 2:5 '10k' could be in kbps"},
      {"from,to,capacity\nA,B,10 MB/s", "E108 2:5 'MB/s' counts bytes"},
      {"from,to,capacity (MBps)\nA,B,10", "E108 1:9 'MBps' counts bytes"},
      {"from,to,capacity (thousands)\nA,B,10", "E107 1:9 'thousands' is not a unit"},
      {"from,to,capacity,cost (EUR/Gb)\nA,B,1,1",
       "E107 1:18 'cost (EUR/Gb)' is per 'Gb', but cost is per unit of rate"},
      {"from,to,capacity,cost (EUR/MB/s)\nA,B,1,1", "E107 1:18 'cost (EUR/MB/s)' is per 'MB/s'"},
      {"from,to,capacity,cost (EUR/10G)\nA,B,1,1", "E107 1:18 'cost (EUR/10G)' is per '10G'"},
      {"from,to,capacity,cost (per km)\nA,B,1,1", "E107 1:18 'cost (per km)' is per 'km'"},
      {"from,to,capacity,cost ($/Gbps/km)\nA,B,1,1", "E107 1:18 'cost ($/Gbps/km)' is per 'km'"},
      {"from;to;capacity;cost ($/1.000 Mbps)\nA;B;1;1", "E107 1:18 'cost ($/1.000 Mbps)' is per '1.000'"},
      {"from,to,capacity,setup ($/Gbps)\nA,B,1,1", "E107 1:18 'setup ($/Gbps)' is per 'Gbps', but setup is per link"},
      {"from,to,traffic,connections (thousands)\nA,B,1,1", "E107 1:17 'connections (thousands)' scales its numbers"},
      {"Traffic (100 Mbps),A,B\nA,0,1", "E107 1:1 'Traffic (100 Mbps)' scales its numbers"},
      {"from,to,capacity,cost (kEUR)\nA,B,1,1", "W706 1:18 the numbers of 'cost (kEUR)' are read as they stand"},
      {"from,to,capacity,setup (thousand USD)\nA,B,1,1", "W706 1:18 the numbers of 'setup (thousand USD)'"},
      {"from,to,capacity,setup ($000)\nA,B,1,1", "W706 1:18 the numbers of 'setup ($000)'"},
      {"from,to,capacity,setup (1000 EUR)\nA,B,1,1", "W706 1:18 the numbers of 'setup (1000 EUR)'"},
      {"from,to,capacity (Gbps),cost\nA,B,1,1", "N801 2:7 read 1 cost as per Mbps"},
      {"from,to,capacity,cost\nA,B,1,1\nB,C,,1", "N801 3:1 the file gives no capacity for 1 link"},
      {"from,to,capacity,note\nA,B,1,\"old\nB,C,2,rack 19\"", "W706 2:7 this quoted cell takes in 1 more line"},
      {"from,to,capacity (Mbps)\n,,Gbps\nA,B,10", "E503 2:3 this unit contradicts the header"},
      {"from,to,capacity\nA,,1", "E502 2:1 this row has no target node"},
      {"from,to,capacity\nA,\"B,1\nB,C,1", "E502 2:3 no closing quote"},
      {"from,to,capacity\n#A,B,1", "E503 2:1 this row starts with '#'"},
      {"from,to,speed,bandwidth\nA,B,1,2", "E503 1:15 'speed' and 'bandwidth' mean the same"},
      {"from,to,capacity\nA,B,1\nB,A,1\nB,C,1", "E504 4:1 cannot tell the direction of the links: 2 listed both ways"},
      {"from,to,value\nA,B,1", "E505 1:1 cannot tell whether this table holds links or demands: it has neither"},
      {"from,to,capacity,traffic\nA,B,1,1",
       "E505 1:1 cannot tell whether this table holds links or demands: it has both"},
      {"A,B,10\nB,C,5", "E505 1:1 this table has no header"},
      {"1,2,10\n2,3,5", "E505 1:1 this table has no header"},
      {",A,A\nA,0,1", "E502 1:4 the matrix has a second column for 'A'"},
      {",A,B\nA,0,1\nA,0,2", "E502 3:1 the matrix has a second row for 'A'"},
      {",A,B,C\nA,1,2", "W706 2:1 this row is shorter than the header"},
      {"from,to,capacity\n", "W706 1:1 this table has no rows"},
      {"from,to,capacity\nKöln,B,1\nB,Ko\u0308ln,1", "W706 3:3 read 'Ko\u0308ln' as the node 'Köln'"},
      {"After the 10 Gbit/s upgrade\nfrom,to,capacity\nA,B,1", "W706 1:1 this mentions 'Gbit/s'"},
      {"from,to,capacity\nA,B,1 Gbps\nB,C,5", "W706 3:5 read 1 rate without a unit as Mbps"},
      {"from,to,Owner,capacity,,km\nA,B,us,1,x,3", "N803 1:9 ignored 3 columns: 'Owner', 'km', 'column 5'"},
      {import_sample("sections.csv"), "W706 15:1 skipped this table of 1 row"},
  };
  for (const auto& [text, start] : cases) check_import_says(import_text(text, {.spec_unit = Unit::Mbps}), start);
}

TEST_CASE("Options that do not fit a table are reported", "[import]") {
  const std::vector<std::pair<ImportOptions, std::string>> cases{
      {{.columns = {{{"kn"}, {"metric"}}}}, "E506 0:0 the table has no column 'kn'"},
      {{.columns = {{{"km"}, {"metrik"}}}}, "E506 0:0 a column cannot be read as 'metrik'"},
      {{.columns = {{{"km"}, {"max_hops"}}}}, "E506 0:0 the rows of this table have no 'max_hops'"},
      {{.as = TableKind::Matrix}, "E505 1:1 this table is not a matrix"},
      {{.direction = syntax::Direction::Duplex}, "W706 2:1 every link is listed both ways"},
  };
  for (const auto& [options, start] : cases)
    check_import_says(import_text("from,to,capacity,km\nA,B,1,2\nB,A,1,2", options), start);
}

}  // namespace fairc::testing
