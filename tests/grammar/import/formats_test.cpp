#include <string>
#include <vector>

#include "tests/grammar/import/imported.hpp"
#include "tests/harness/catch.hpp"

namespace fairc::testing {

TEST_CASE("SNDlib's two formats give the same statements", "[import]") {
  const std::string sample = import_sample(GENERATE("triangle.txt", "triangle.xml"));
  CHECK(import_text(sample).statements ==
        "unit Mbps\nnode A at=(1,2)\nnode B.1 at=(3.5,-4)\nnode C\n"
        "link AB: A <-> B.1 installed=100 modules=((10,1),(40,3)) usage_cost=0.5 setup=30\n"
        "link BC: B.1 <-> C installed=50 capacity=50\n"
        "link AC: A <-> C modules=((10,2))\n"
        "demand AB: A -> B.1 volume=126 max_hops=2 via=((AB),(AC,BC))\n"
        "demand AC: A -> C volume=5\n");

  ImportOptions options{.direction = syntax::Direction::Shared, .unit = Unit::Gbps, .as = TableKind::Links};
  options.ignored.insert(Key::Modules);
  CHECK(import_text(sample, options).statements ==
        "unit Gbps\nnode A at=(1,2)\nnode B.1 at=(3.5,-4)\nnode C\n"
        "link AB: A -- B.1 installed=100 capacity=100 usage_cost=0.5 setup=30\n"
        "link BC: B.1 -- C installed=50 capacity=50\n"
        "link AC: A -- C\n");

  options.defaults.insert(Key::Modules);
  CHECK_THAT(import_text(sample, options).statements, Catch::Contains("link BC: B.1 -- C installed=50\n"));
}

TEST_CASE("Each assumption and drop gets one note with a count", "[import]") {
  const Imported triangle = import_text(import_sample("triangle.txt"));
  check_import_says(triangle, "N801 13:3 read 3 links as duplex");
  check_import_says(triangle, "N803 13:20 left out the constant cost of installed capacity on 1 link");
  check_import_says(triangle, "N801 14:16 the installed capacity is the capacity of 1 link");
  check_import_says(triangle, "N802 20:3 dropped 1 demand of volume 0");
  check_import_says(import_text(R"({"nodes": [{"id": 1}, {"id": 2}], "links": [],
"graph": {"demands": {"1": {"2": null}}}})"),
                    "N802 2:29 dropped 1 demand of volume 0");
  const Imported zoo = import_text(import_sample("zoo.gml"));
  check_import_says(zoo, "N801 6:3 added .2, .3 and so on to 1 repeated node label");
  check_import_says(zoo, "N803 11:38 ignored 1 field: 'LinkLabel'");
  check_import_says(zoo, "N802 12:3 dropped 1 self-loop");
}

TEST_CASE("The Topology Zoo's two formats give the same statements", "[import]") {
  CHECK(import_text(import_sample(GENERATE("zoo.gml", "zoo.graphml"))).statements ==
        "node Köln at=(7,51)\nnode None\nnode None.3\nnode None.2\nnode R&D\n"
        "link e1: Köln <-> None capacity=1000000000bps\n"
        "link Köln <-> None capacity=155Mbps\n"
        "link None.3 <-> R&D\n");
}

TEST_CASE("Node-link JSON goes by id, under either key", "[import]") {
  std::string sample = import_sample("line.json");
  sample.replace(sample.find("edges"), 5, GENERATE("edges", "links"));
  CHECK(import_text(sample).statements ==
        "node Bern at=(7.5,47)\nnode Sion\nnode 1\n"
        "link Bern <-> Sion capacity=2500\nlink Sion <-> 1 capacity=1000 metric=3\n"
        "demand Bern -> Sion volume=4.5\n");
}

TEST_CASE("REPETITA demands count the nodes of the graph before them", "[import]") {
  ImportHistory history;
  CHECK(import_text(import_sample("pair.graph"), {}, &history).statements ==
        "unit kbps\nnode Bern,+CH at=(7.5,47)\nnode Sion\nnode Sion.2\n"
        "link edge_0: Bern,+CH -> Sion.2 metric=10 capacity=5000 delay=1500us\n"
        "link edge_1: Sion.2 -> Bern,+CH metric=20 capacity=4000 delay=1500us\n");
  CHECK(import_text(import_sample("pair.demands"), {}, &history).statements ==
        "unit kbps\ndemand demand_0: Bern,+CH -> Sion.2 volume=300\n");
  check_import_says(import_text(import_sample("pair.demands")), "E502 1:1 this REPETITA file refers to nodes");
}

TEST_CASE("The less usual forms of each format are read", "[import]") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"NODES ( A B ) LINKS ( L ( A B ) 0 0 0 0 ( UNLIMITED 0 ) M ( B A ) 0 0 0 0 ( 5 1 ) )",
       "node A\nnode B\nlink L: A -> B capacity=unlimited\nlink M: B -> A modules=((5,1))\n"},
      {"NODES ( A B ) DEMANDS ( D ( A B ) 1 1 9 D ( A B ) 1 2 9 )",
       "node A\nnode B\ndemand D: A -> B volume=1 max_hops=9\ndemand D.2: A -> B volume=2 max_hops=9\n"},
      {"graph[directed 1 node[id 0 label \"&Ouml;&#x20AC;&#128512;&x;\" graphics[x 1 y 2]]node[id 1 label \"a\nb\"]\n"
       "edge[source 0 target 1 bandwidth \"2 Gbps\" delay 1.5E1]]",
       "node Ö€😀&x; at=(1,2)\nnode a b\nlink Ö€😀&x; -> a b capacity=2Gbps delay=15\n"},
      {R"(<g:graphml xmlns:g="g"><g:key id="c" attr.name="capacity"><g:default>7</g:default></g:key>
          <g:graph edgedefault="directed"><g:node id="a"/><g:node id="b"/><g:edge source="a" target="b"/>
          <g:edge id="e" source="a" target="b" directed="false"><g:data key="c">1<!-- -->0</g:data></g:edge>
          </g:graph></g:graphml>)",
       "node a\nnode b\nlink a -> b capacity=7\nlink e: a <-> b capacity=10\n"},
      {R"({"links": [{"source": 1, "target": 0}], "nodes": [{"name": "a"}, {"name": "b"}], "directed": true})",
       "node a\nnode b\nlink b -> a\n"},
      {R"({"nodes": [{"id": [0, 1]}, {"id": 2.0}], "edges": [{"source": [0, 1], "target": 2, "capacity": null}]})",
       "node 0,1\nnode 2\nlink 0,1 <-> 2\n"},
  };
  for (const auto& [text, statements] : cases) CHECK(import_text(text).statements == statements);
}

TEST_CASE("The fields of edges can be mapped", "[import]") {
  const std::string text = "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 dist 12 ] ]";
  CHECK(import_text(text, {.columns = {{{"dist"}, {"metric"}}}}).statements ==
        "node 0\nnode 1\nlink 0 <-> 1 metric=12\n");
  check_import_says(import_text(text, {.columns = {{{"dits"}, {"metric"}}}}), "E506 0:0 no edge has a field 'dits'");
  check_import_says(import_text(text, {.as = TableKind::Matrix}), "E506 0:0 'as = matrix' is for tables");
  check_import_says(import_text("NODES ( )", {.columns = {{{"a"}, {"metric"}}}}), "E506 0:0 'columns' does not apply");
}

TEST_CASE("A fault in a data file is reported at its place", "[import]") {
  const std::string graph = "NODES 1\nlabel x y\nA 0 0\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "E501 0:0 this file is empty"},
      {"some words of no use", "E501 0:0 cannot tell the format"},
      {"<html><p>a, b</p></html>", "E501 0:0 cannot tell the format"},
      {"?SNDlib native format; type: model; version: 1.0", "E501 1:1 this is an SNDlib model file"},
      {"NODES (\n A ( 1 2 ) BORDER\n B ( 1 2 )\n)", "E502 2:12 unexpected 'BORDER' after node 'A'"},
      {"NODES ( A )\nDEMAND ( )", "E502 2:1 unknown section 'DEMAND'"},
      {"NODES ( A B )\nLINKS (\n L ( A B ) 0 0", "E502 2:1 the file ends inside the LINKS section"},
      {"NODES ( A B )\nLINKS ( L ( A B ) 1,5 0 0 0 ( ) )", "E502 2:19 expected a number for the installed capacity"},
      {"NODES ( A B )\nLINKS ( L ( A X ) 0 0 0 0 ( ) )", "E502 2:15 the file has no node with the id 'X'"},
      {"NODES ( A B )\nLINKS ( L ( A B ) 0 0 0 0 ( UNLIMITED 5 ) )", "E502 2:29 a module of unlimited capacity"},
      {"NODES ( A B )\nLINKS ( L ( A B ) 0 0 0 0 ( )\nL ( A B ) 0 0 0 0 ( ) )", "E502 3:1 two links have the id 'L'"},
      {"NODES ( A )\nADMISSIBLE_PATHS ( D ( ) )", "E502 2:20 these paths are for 'D'"},
      {"META (\nunit = ERLANG\n)\nNODES ( A )", "E107 2:1 'ERLANG' is not a unit"},
      {"<network>\n<demands>\n</network>", "E502 3:3 this is not well-formed XML"},
      {"<network><demands>\n<demand><source>A</source></demand></demands></network>",
       "E502 2:1 this element has no <target>"},
      {"<network><demands/>\n<demands/></network>", "E502 2:1 this <network> has a second <demands>"},
      {"<!DOCTYPE graphml [<!ENTITY e \"text\">]><graphml/>", "E502 1:10 the file declares XML entities"},
      {"<graphml><graph>\n<node id='a'><graph/></node></graph></graphml>", "E502 2:14 a graph inside a node"},
      {"<graphml><graph>\n<edge><data key='k'/></edge></graph></graphml>", "E502 2:7 no <key> declares 'k'"},
      {"<graphml><graph>\n<node id='a&#1;'/></graph></graphml>", "E502 2:1 this name holds a control character"},
      {"graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "E502 3:1 two nodes have the id '1'"},
      {"graph [\nnode [ id 1 ]", "E502 1:1 the '[' of this 'graph' is never closed"},
      {"graph [ ]\nedge [ ]", "E502 2:1 this edge is not directly inside the graph"},
      {"graph [\nnode [ label \"a ] ]", "E502 2:14 this string is never closed"},
      {"graph [\nedge [ source 1 ] ]", "E502 2:1 this edge has no target"},
      {"graph [\nedge [ capacity 1 capacity 2 ] ]", "E503 2:28 'capacity' and 'capacity' mean the same"},
      {"{\"nodes\": [],\n \"links\": [}", "E502 2:12 this is not valid JSON"},
      {"{\"nodes\": []}", "E501 0:0 this JSON has no list of \"links\" or \"edges\""},
      {"{\"nodes\": [], \"links\": [],\n\"edges\": []}", "E503 2:1 \"edges\" is a second list"},
      {"{\"nodes\": [1], \"links\": []}", "E502 1:12 \"nodes\" must be a list of objects"},
      {"{\"nodes\": [{\"id\": 1}], \"links\": [\n{\"source\": 1, \"target\": 2}]}",
       "E502 2:25 the file has no node with the id '2'"},
      {"{\"directed\": \"no\"}", "E502 1:14 'directed' must be true or false"},
      {graph, "E502 4:1 expected 'EDGES'"},
      {graph + "EDGES 2\nlabel src dest weight bw delay\ne 0 0 1 1 1",
       "E502 4:7 EDGES announces 2, but the block has 1 row"},
      {graph + "EDGES 1\nlabel src dest weight bw delay\ne 0 1 1 1 1", "E502 6:5 there is no node '1'"},
      {graph + "EDGES 1\nlabel src dest weight bw delay\ne 0 0 1 1", "E502 6:1 this row has 5 fields"},
      {graph + "EDGES 1\nlabel src dest bw weight delay\n", "E502 5:1 expected the header"},
  };
  for (const auto& [text, start] : cases) check_import_says(import_text(text), start);
}

TEST_CASE("Deep nesting gets a message, and does not overflow the stack", "[import]") {
  const auto repeated = [](std::string_view part) {
    std::string text;
    for (int i = 0; i < 100'000; ++i) text += part;
    return text;
  };
  check_import_says(import_text("graph [" + repeated(" a [")), "E111");
  check_import_says(import_text("{\"a\":" + repeated("[")), "E111");
  check_import_says(import_text("<network>" + repeated("<a>") + repeated("</a>") + "</network>"),
                    "E502 1:1 this <network> has no");
}

}  // namespace fairc::testing
