// Whatever in a file could change the answer is either used or named.
#include <string>
#include <vector>

#include "tests/grammar/import/imported.hpp"
#include "tests/harness/catch.hpp"

namespace fairc::testing {
namespace {

struct ExpectedReading {
  std::string text;
  std::string statements;
  std::string says;  ///< A part of some diagnostic. Unless it starts with W, there must be no warning
  ImportOptions options;
};

/// In a spec with `unit Mbps`, whose list of nodes is `nodes`.
void check_readings(const std::vector<ExpectedReading>& readings, const std::vector<std::string_view>& nodes = {}) {
  for (auto [text, statements, says, options] : readings) {
    options.spec_unit = Unit::Mbps;
    ImportHistory history{.known_nodes = [&] { return KnownNodes{nodes, {}, true}; }};
    const Imported imported = import_text(text, options, &history);
    INFO(text << '\n' << imported.diagnostics);
    if (!says.starts_with('E')) CHECK(imported.statements == statements);
    CHECK(imported.diagnostics.find(says) != std::string::npos);
    if (!says.starts_with('W')) CHECK(imported.diagnostics.find("W70") == std::string::npos);
  }
}

std::string json_of_three(const std::string& head, const std::string& links) {
  return "{" + head + R"("nodes": [{"id": "A"}, {"id": "B"}, {"id": "C"}], "links": [)" + links + "]}";
}

std::string graphml_of_two(const std::string& keys, const std::string& rest) {
  return "<graphml>" + keys + R"(<key id="c" for="edge" attr.name="capacity"/><key id="g" yfiles.type="edgegraphics"/>
<graph edgedefault="directed"><node id="A"/><node id="B"/>)" +
         rest + "</graph></graphml>";
}

const std::string kTwoNodes = "node A\nnode B\n";
const std::string kThreeNodes = "node A\nnode B\nnode C\n";
const std::string kGmlNodes = R"( node [ id 0 label "A" ] node [ id 1 label "B" ] )";
const std::string kThreeDemands =
    "demand A -> B volume=1\ndemand A -> C volume=2\ndemand B -> C volume=4\ndemand C -> A volume=8\n";
constexpr auto kAsLinks = TableKind::Links;

}  // namespace

TEST_CASE("DOT, GEXF, Net2Plan and networkx's edge lists are read", "[import]") {
  check_readings({
      {import_sample("ring.dot"),
       "node Bern West at=(7.5,47)\nnode Sion\nnode c\nnode d\nnode e \"5\"\n"
       "link Bern West -> Sion capacity=40Gbps delay=2\nlink Sion -> c capacity=10Gbps delay=2\n"
       "link c <-> d capacity=2.5Gbps\nlink c <-> e \"5\" capacity=2.5Gbps\nlink Bern West -> d capacity=10Gbps\n",
       "ignored 1 graph field: 'owner'"},
      {import_sample("line.gexf"),
       "node Bern at=(7.5,47)\nnode Zürich\nlink a: Bern -> Zürich metric=3 capacity=1Gbps\n"
       "link b: Zürich <-> Bern capacity=2.5Gbps\n",
       "ignored 1 field: 'owner'"},
      {import_sample("pair.n2p"),
       "node Bern at=(7.5,47)\nnode Zürich\nlink Bern -> Zürich capacity=2.5Gbps delay=0.5\n"
       "demand Bern -> Zürich volume=120Mbps max_delay=9\n",
       "ignored 2 fields: 'population', 'level'"},
      {import_sample("line.edgelist"),
       "link Bern <-> Sion capacity=2.5Gbps\nlink Sion <-> Zürich capacity=unlimited delay=1.5\nlink Zürich <-> Bern\n",
       "ignored 2 fields: 'note', 'route'"},
      {"graph { A -- B [label=\"10G\"] }", kTwoNodes + "link A <-> B capacity=10Gbps\n", "'label' as capacity"},
      {"graph { A -> B }", "", "E502 1:11 the edges of a graph are written '--'"},
      {"graph { A -- B [capacity=", "", "E502 1:26 expected a value, found the end"},
      {"graph " + std::string(100, '{'), "", "E111"},
      {"<gexf><graph><nodes><node id='a'><nodes/></node></nodes></graph></gexf>", "", "E502 1:34 a graph inside"},
      {"A B {}\nNew York B {}", "", "E502 2:1 expected two nodes"},
  });
}

TEST_CASE("Lists with spaces, or without a header, are read", "[import]") {
  const std::string links = "link A <-> B capacity=10\nlink B <-> C capacity=2.5\n";
  check_readings({
      {"# from to capacity\nA B 10\n# spare\n  B   C 2.5  \n", links},
      {"\"from\" \"to\" \"capacity\"\n\"1\" \"A\" \"B\" 10\n\"2\" \"B\" \"C\" 2.5\n", links},
      {"| from | to | capacity |\n|---|---|---|\n| A | B | 10 |\n| B | C | 2.5 |\n", links},
      {"A B 10\nB C 2.5\n", links, "W706 1:1 this list has no header"},
      {"A,B,10\nB,C,2.5\n", links, "has no header", {.as = kAsLinks}},
      {"from to capacity (Gbps)\nA B 10\nB C 155 Mbps\n",
       "link A <-> B capacity=10Gbps\nlink B <-> C capacity=155Mbps\n"},
      {"A End     Z End  Capacity\n--------  -----  --------\nNew York  B      10\n",
       "link New York <-> B capacity=10\n"},
      {"from to capacity delay\nA B 10 1\nB C 2\n", "", "E502 3:1 this row has 3 cells"},
      {"from to capacity\nA B 10\nNew York C 2\nC D 1\n", "", "E502 3:12 this row has 4 cells"},
  });
}

TEST_CASE("A unit counts wherever the file states it", "[import]") {
  const std::string link = "link A <-> B capacity=2Gbps\n";
  const std::string edge = R"({"source": "A", "target": "B", "capacity": 2)";
  check_readings({
      {"All figures in Gbit/s\nfrom,to,capacity\nA,B,2", link, "read 1 rate as Gbps"},
      {"Units:,Gbps\nfrom,to,capacity\nA,B,2", link},
      {"from,to,capacity\nA,B,2\n\nNote: capacities are in Gbps.", link, "of notes below"},
      {"from,to,capacity,UoM\nA,B,2,Gbps", link, "as the unit of capacity"},
      {"Von;Nach;Kapazität;Einheit\nA;B;2;Gbit/s", link},
      {"from,to,Port speed,\nA,B,2 GE,", link},
      {"from,to,Capacity..Gbps.\nA,B,2", link},
      {"from,to,capacity\nA,B,2x1G", link, "10G is 10 Gbps"},
      {"from,to,capacity,capacity_unit,delay,delay_unit,used,used unit\nA,B,2,G,5,us,7,kbps",
       "link A <-> B capacity=2Gbps delay=5us\n"},
      {"# capacity in Gbps, delay in us\nfrom,to,capacity,delay\nA,B,2,5", "link A <-> B capacity=2Gbps delay=5us\n"},
      {"Links (Gbps)\nfrom,to,capacity\nA,B,2\n\nTraffic (kbps)\nfrom,to,volume\nA,B,3",
       link + "demand A -> B volume=3kbps\n"},
      {"Speeds in gigabits per second\nfrom,to,capacity\nA,B,2", link},
      {"In\u00A0Gbps\nfrom,to,capacity\nA,B,2", link},
      {"graph { A\u00A0--\u00A0B [capacity\u00A0=\u00A0\"2G\"] }", kTwoNodes + link},
      {"Gbps,B,C\nA,2,3", "demand A -> B volume=2Gbps\ndemand A -> C volume=3Gbps\n"},
      {"Gbps,A,B,C\nA,,some,1\nB,1,,1\nC,1,1,", "", "E502 2:4 expected a number"},
      {"Values: G\nfrom,to,capacity\nA,B,2", link},
      {"Region G\nfrom,to,capacity\nA,B,2", "link A <-> B capacity=2\n"},
      {"単位：Gbps\nfrom,to,capacity\nA,B,2", link},
      {"from,to,Capacity (Гбит/с)\nA,B,2", link},
      {"from,to,capacity,Measure\nA,B,2,G", link},
      {"from,to,capacity\nA,B,2GBASE-T", link},
      {"Sum of Gbps,Column Labels\nRow Labels,A,B\nA,,2", "demand A -> B volume=2Gbps\n"},
      {"Capacity in 1000 Mbps\nfrom,to,capacity\nA,B,2", "link A <-> B capacity=2\n",
       "W706 1:1 this mentions 'in 1000"},
      {"from,to,capacity,Note\nA,B,2,all in Gbps", "link A <-> B capacity=2\n", "W706 2:7 this mentions 'Gbps'"},
      {"from,to,capacity,Note\nA,B,2,goes to 10 Gbps in May", "link A <-> B capacity=2\n"},
      {"from,to,capacity,Note\nA,B,2,traffic in Gbps", "link A <-> B capacity=2\n"},
      {",A,B,Note\nA,,2,all in Gbps\nB,,,", "demand A -> B volume=2\n", "W706 2:6 this mentions 'Gbps'"},
      {"Prices in EUR per Gbps\nfrom,to,capacity\nA,B,2", "link A <-> B capacity=2\n"},
      {"In Gbps or in kbps\nfrom,to,capacity\nA,B,2", "link A <-> B capacity=2\n", "W706 1:1 this mentions"},
      {"Traffic in MB/s\nfrom,to,volume\nA,B,2", "", "E108 1:1 'MB/s' counts bytes"},
      {"GB per month,A,B\nA,,2", "demand A -> B volume=2\n", "W706 1:1 this mentions 'GB'"},
      {"Busy hour Gbps traffic,A,B\nA,,2", "demand A -> B volume=2Gbps\n"},
      {"graph [ capacity_unit \"Gbps\"" + kGmlNodes + "edge [ source 0 target 1 capacity 2 ] ]", kTwoNodes + link},
      {json_of_three(R"("graph": {"units": {"capacity": "Gbps"}},)", edge + "}"), kThreeNodes + link},
      {json_of_three(R"("graph": [["unit", "Gbps"]],)", edge + "}"), kThreeNodes + link},
      {json_of_three("", edge + R"(, "capacityUnit": "Gbps"})"), kThreeNodes + link},
      {graphml_of_two(R"(<key id="u" for="graph" attr.name="unit"/>)",
                      R"(<data key="u">Gbps</data><edge source="A" target="B"><data key="c">2</data></edge>)"),
       kTwoNodes + "link A -> B capacity=2Gbps\n"},
  });
}

TEST_CASE("Links go the way that the file shows", "[import]") {
  const std::string mixed = "link A -> B capacity=1\nlink B <-> C capacity=2\n";
  const auto both_ends = [](int back) {
    return R"({"source": "A", "target": "B", "capacity": 1}, {"source": "B", "target": "A", "capacity": )" +
           std::to_string(back) +
           R"(}, {"source": "B", "target": "C", "capacity": 2}, {"source": "C", "target": "B", "capacity": 2})";
  };
  const auto drawn = [](const std::string& source, const std::string& target) {
    return graphml_of_two("", R"(<edge source="A" target="B"><data key="g"><y:Arrows source=")" + source +
                                  R"(" target=")" + target + R"("/></data></edge>)");
  };
  const std::string once = kThreeNodes + "link A <-> B capacity=1\nlink B <-> C capacity=2\n";
  check_readings({
      {"Source,Target,Type,Capacity\nA,B,Directed,1\nB,C,Undirected,2", mixed, "'Type' as each link's direction"},
      {"Source;Target;Typ;Capacity\nA;B;Gerichtet;1\nB;C;Ungerichtet;2", mixed},
      {"Origen,Destino,Tipo,Capacidad\nA,B,Dirigido,1\nB,C,No dirigido,2", mixed},
      {"Source,Target,Тип,Capacity\nA,B,Ориентированное,1\nB,C,Неориентированное,2", mixed},
      {"Source,Target,Tyyppi,Capacity\nA,B,Suunnattu,1\nB,C,Suuntaamaton,2", mixed},
      {"Source,Target,Kind,Capacity\nA,B,Directed edge,1\nB,C,two-way link,2", mixed},
      {"Source,Target,Flow,Capacity\nA,B,A -> Z,1\nB,C,A<->Z,2", mixed},
      {"from,to,capacity,Richtung\nA,B,1,hin", "link A <-> B capacity=1\n", "W706 2:7 'Richtung' says 'hin'"},
      {"from,to,capacity,uplink speed\nA,B,9,1", "link A <-> B capacity=9\n", "W706 2:7 'uplink speed' says"},
      {json_of_three("", R"({"from": "A", "to": "B", "arrows": "from"}, {"from": "B", "to": "C"})"),
       kThreeNodes + "link B -> A\nlink B <-> C\n"},
      {"graph { A -- B [style=invis] }", kTwoNodes + "link A <-> B\n", "W706 1:23 read 1 link that the drawing"},
      {"# Directed graph\nfrom,to,capacity\nA,B,1", "link A <-> B capacity=1\n", "W706 1:1 this says 'directed"},
      {"All are half duplex\nfrom,to,capacity\nA,B,1", "link A <-> B capacity=1\n", "W706 1:1 this says 'half duplex'"},
      {"# one-way links\nA B {}", "link A <-> B\n", "W706"},
      {"% undirected links, one-way delay\nfrom,to,capacity\nA,B,1", "link A <-> B capacity=1\n"},
      {"from,to,capacity,One-way?\nA,B,1,yes\nB,C,2,no", mixed},
      {"from,to,capacity,bidirectional\nA,B,1,\nB,C,2,x", mixed},
      {"from,to,capacity,type\nA,B,1,simplex\nB,C,2,fibre", "link A <-> B capacity=1\nlink B <-> C capacity=2\n",
       "W706 2:7 'type' says 'simplex'"},
      {"from,to,volume,direction\nA,B,1,both", "demand A -> B volume=1\n", "W706 2:7 'direction' says 'both'"},
      {json_of_three(R"("multigraph": false,)", both_ends(1)), once, "from both ends only once"},
      {json_of_three("", both_ends(1)), once, "W706"},
      {json_of_three("", both_ends(3)),
       kThreeNodes + "link A -> B capacity=1\nlink B -> A capacity=3\nlink B -> C capacity=2\nlink C -> B capacity=2\n",
       "W706"},
      {json_of_three(R"("options": {"type": "directed"},)",
                     R"({"source": "A", "target": "B"}, {"source": "B", "target": "C", "undirected": true})"),
       kThreeNodes + "link A -> B\nlink B <-> C\n"},
      {drawn("none", "none"), kTwoNodes + "link A <-> B\n", "arrowhead"},
      {drawn("standard", "delta"), kTwoNodes + "link A <-> B\n"},
      {drawn("standard", "none"), kTwoNodes + "link B -> A\n", "arrowhead"},
      {graphml_of_two("", R"(<edge source="A" target="B" isDirect="false" weight="4"/>)"),
       kTwoNodes + "link A <-> B metric=4\n"},
      {"Creator \"yFiles\" graph [ directed 1" + kGmlNodes +
           "edge [ source 0 target 1 graphics [ fill \"#000000\" ] ] edge [ source 0 target 1 graphics [ targetArrow "
           "\"standard\" ] ] ]",
       kTwoNodes + "link A <-> B\nlink A -> B\n"},
  });
}

TEST_CASE("Totals, notes and labels are told from a table's data", "[import]") {
  check_readings(
      {
          {",A,B,C,Alles\nA,,1,2,3\nB,,,4,4\nC,8,,,8\nAlles,8,1,6,15", kThreeDemands, "2 lines of totals"},
          {",A,B,North,C\nA,,1,1,2\nB,,,,4\nNorth,,1,1,6\nC,8,,8,", kThreeDemands, "2 lines of totals"},
          {",A,B,C,\nOut,8,1,6,15\nA,,1,2,3\nB,,,4,4\nC,8,,,8", kThreeDemands, "2 lines of totals"},
          {"Region,Site,A,B,C,Owner\nN,A,,1,2,us\nN,B,,,4,\nS,C,8,,,them\n\nFrom the survey of May", kThreeDemands,
           "'Region', 'Owner'"},
          {",A,B,C\nA,NA,1,2,,checked\nB,NA,NA,4\nC,8,NA,NA", kThreeDemands, "'column 6'"},
          {"A,B,C\n0,1,2\n0,0,4\n8,0,0", kThreeDemands},
          {"A 0 1 2\nB 0 0 4\nC 8 0 0", kThreeDemands},
          {"0.0e+00 1.0e+00 2.0e+00\n0 0 4\n8 0 0",
           kThreeDemands,
           "W706 1:1 this matrix has no labels",
           {.as = TableKind::Matrix}},
          {"0,1\n2,0", "", "E505 1:1 this matrix has no labels, and 2 rows for 3 nodes", {.as = TableKind::Matrix}},
          {"from,to,volume\nA,B,1\nA,C,2\nA,any,3\nB,C,4\nB,any,4\nC,A,8\nC,any,8\nNetz,,15", kThreeDemands,
           "4 rows of totals"},
          {"from,to,volume\nA,B,1\nA,C,2\nA,,3\nB,C,4\nB Summe,,4\nC,A,8\nTotal,Total,15", kThreeDemands,
           "3 rows of totals"},
          {"from,to,volume\nA,B,1\nB,C,2\nC,,3", "", "E502 4:1 this row has no target"},
          {"dst,A,B\nsrc,,\nA,,1\nB,2,", "demand A -> B volume=1\ndemand B -> A volume=2\n"},
          {"Destination,A,B\nA,,1\nB,2,", "demand B -> A volume=1\ndemand A -> B volume=2\n", "rows as targets"},
          {"Nach \\ Von;A;B\nA;;1\nB;2;", "demand B -> A volume=1\ndemand A -> B volume=2\n", "rows as targets"},
          {",Origin,\n,A,B\nA,,1", "demand B -> A volume=1\n", "rows as targets"},
          {",Destination,\n,A,B\nA,,1", "demand A -> B volume=1\n"},
          {",,A,B\nReceiver,A,,1\n,B,2,", "demand B -> A volume=1\ndemand A -> B volume=2\n", "rows as targets"},
          {"Vers \\ De,A,B\nA,,1", "demand B -> A volume=1\n", "rows as targets"},
          {"Columns send\n,A,B\nA,,1", "demand B -> A volume=1\n", "rows as targets"},
          {"src  A  B\ndst\nA    0  1\nB    2  0", "demand B -> A volume=1\ndemand A -> B volume=2\n"},
          {"A row has what a site received\n,A,B\nA,,1", "demand A -> B volume=1\n", "W706 1:1 the rows are read as"},
          {"Rows are destinations\n,A,B\nA,,1", "demand B -> A volume=1\n", "rows as targets"},
      },
      {"A", "B", "C"});
  check_readings({
      {"from,to,capacity\nA,B,10\nB,C,10\nC,D,20",
       "link A <-> B capacity=10\nlink B <-> C capacity=10\nlink C <-> D capacity=20\n"},
      {"from,to,capacity\nA,B,10\nB,C,5\nNetz,komplett,15", "link A <-> B capacity=10\nlink B <-> C capacity=5\n",
       "W706 4:1 the numbers of 'Netz'"},
      {",Site A,Site B\nSite A,,1", "demand Site A -> Site B volume=1\n"},
      {"Capacity (Gbps),A,B,C\nA,0,1,0\nB,1,0,2\nC,0,2,0",
       "link A <-> B capacity=1Gbps\nlink B <-> C capacity=2Gbps\n"},
      {",A,B\nA,0,3\nB,2,0", "link A -> B capacity=3\nlink B -> A capacity=2\n", "not symmetric", {.as = kAsLinks}},
      {"Distance (km),A,B\nA,0,3", "demand A -> B volume=3\n", "W706 1:1 the matrix is read as traffic"},
      {"From,To,Capacity,Source\nA,B,1,survey", "link A <-> B capacity=1\n", "and not from 'Source'"},
      {"Origin,Destination,Source,Traffic\nA,B,survey,1", "demand A -> B volume=1\n", "and not from 'Source'"},
      {"Router,Neighbor,Capacity,Source\nA,B,1,LLDP\nB,C,2,LLDP", "link A <-> B capacity=1\nlink B <-> C capacity=2\n",
       "W706 1:26 read the ends from 'Router'"},
      {"Node A,Node B,Capacity,Source,Target\nA,B,1,NMS,2030\nB,C,2,NMS,2030",
       "link A <-> B capacity=1\nlink B <-> C capacity=2\n", "and not from 'Source'"},
      {"Source,Port,Target,Capacity\nA,1,B,1\nA,2,C,2", "link A <-> B capacity=1\nlink A <-> C capacity=2\n"},
      {"from,to,capacity\nA,B,1\nfrom,to,capacity\nB,C,2", "link A <-> B capacity=1\nlink B <-> C capacity=2\n",
       "1 row with the header again"},
      {"  from to  capacity\n0    A  B         1\n1    B  C         2",
       "link A <-> B capacity=1\nlink B <-> C capacity=2\n"},
      {"Capacity,A,B\nA,0,inf\nB,inf,0", "link A <-> B capacity=unlimited\n", "W706 2:5 an infinite entry"},
      {"from,to,capacity,IS-IS cost\nA,B,1,20", "link A <-> B capacity=1 metric=20\n"},
      {"from,to,capacity,Cost (OSPF)\nA,B,1,20", "link A <-> B capacity=1 metric=20\n"},
      {"from,to,capacity,status\nA,B,1,planned", "link A <-> B capacity=1\n", "W706 2:7 'status' says 'planned'"},
  });
}

TEST_CASE("Missing and infinite values, decimals and money are read as they are meant", "[import]") {
  check_readings({
      {"from,to,capacity,delay\nA,B,Inf,NA\nB,C,<NA>,nan\nC,D,1.797693e+308,#N/A",
       "link A <-> B capacity=unlimited\nlink B <-> C\nlink C <-> D capacity=unlimited\n", "read 4 values"},
      {"graph [" + kGmlNodes + "edge [ source 0 target 1 capacity +INF delay NAN ] ]",
       kTwoNodes + "link A <-> B capacity=unlimited\n"},
      {"from,to,capacity,delay\nA,B,1,Inf", "", "E306 2:7 delay cannot be infinite"},
      {"from;to;capacity\nA;B;1.500", "link A <-> B capacity=1500\n", "", {.decimal = Decimal::Comma}},
      {"from;to;capacity\nA;B;1.500", "link A <-> B capacity=1.5\n", "", {.decimal = Decimal::Point}},
      {"from;to;capacity\nA;B;1.5",
       "",
       "E502 2:5 '1.5' is not a number with a decimal comma",
       {.decimal = Decimal::Comma}},
      {"from,to,capacity,setup\nA,B,1,\"£61,000\"", "link A <-> B capacity=1 setup=61000\n"},
      {"from,to,capacity,setup\nA,B,1,£6\nB,C,1,7 €",
       "link A <-> B capacity=1 setup=6\nlink B <-> C capacity=1 setup=7\n", "W706 3:7 this is in EUR"},
      {"from,to,capacity\n1,2.0,5\n2,1.0,6", "link 1 -> 2 capacity=5\nlink 2 -> 1 capacity=6\n",
       "W706 3:3 read '1.0' as the node '1'"},
      {"from,to,capacity\n1,1.0,5\n1,1.1,6", "link 1 <-> 1.0 capacity=5\nlink 1 <-> 1.1 capacity=6\n"},
  });
}

TEST_CASE("The edges of networkx 1.x hold positions", "[import]") {
  const std::string numbered = R"("nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "links": [{"source": 0, "target": 1}]})";
  check_readings({
      {json_of_three("", R"({"source": 0, "target": 2})"), kThreeNodes + "link A <-> C\n", "as positions"},
      {R"({"graph": [], )" + numbered, "node 2\nnode 0\nnode 1\nlink 2 <-> 0\n", "W706"},
      {R"({"graph": {}, )" + numbered, "node 2\nnode 0\nnode 1\nlink 0 <-> 1\n", "could also be positions"},
  });
}

TEST_CASE("A table of sites makes demands", "[import]") {
  const std::string sites = "Village,Households\nA,\"1,000\"\nB,3000\nC,0\nTotal,4000";
  check_readings({
      {sites,
       kThreeNodes + "demand X -> A connections=1000\ndemand X -> B connections=3000\n",
       "for 1 site",
       {.from = {"X"}}},
      {"site,traffic (Gbps)\nA,2", "node A\ndemand A -> X volume=2Gbps\n", "", {.to = {"X"}}},
      // The products 2, 2 and 4, each both ways, add up to 16.
      {"town,population\nA,1\nB,2\nC,2",
       kThreeNodes + "demand A -> B volume=0.125\ndemand A -> C volume=0.125\ndemand B -> A volume=0.125\n"
                     "demand B -> C volume=0.25\ndemand C -> A volume=0.125\ndemand C -> B volume=0.25\n",
       "all pairs of 3 sites",
       {.as = TableKind::Demands}},
      {"town,population\nA,1", "node A\n", "ignored 1 column: 'population'"},
  });
}

TEST_CASE("One mistake in many rows is one message with a count", "[import]") {
  std::string text = "from,to,capacity\n";
  for (int i = 0; i < 40; ++i) text += "hub,n" + std::to_string(i) + "," + std::to_string(i) + " lanes\n";
  CHECK(import_text(text + "hub,,1\n").diagnostics ==
        "E107 2:8 'lanes' is not a unit of capacity (the first of 40 like it in this file)\n"
        "E502 42:1 this row has no target node\n");
}

}  // namespace fairc::testing
