"""A network as both sides of the comparison see it: links with capacities, and demands with volumes."""

import math
import random
import re
from dataclasses import dataclass

NAME = r'("(?:[^"\\]|\\.)*"|[^\s:]+)'
STATEMENT = re.compile(rf"(link|demand) {NAME}: {NAME} (->|<->|--) {NAME}(.*)")


@dataclass(frozen=True)
class Link:
    tail: int
    arrow: str
    head: int
    capacity: float | None


@dataclass(frozen=True)
class Demand:
    source: int
    target: int
    volume: float | None


@dataclass(frozen=True)
class Network:
    nodes: int
    links: list[Link]
    demands: list[Demand]

    def spec(self) -> str:
        """Without an objective. The demands that have a volume are in the class `traffic`, left undeclared."""
        lines = []
        for number, link in enumerate(self.links):
            attributes = "" if link.capacity is None else f" {{ capacity = {link.capacity} }}"
            lines.append(f"link e{number}: n{link.tail} {link.arrow} n{link.head}{attributes}")
        for number, demand in enumerate(self.demands):
            attributes = "" if demand.volume is None else f" {{ class = traffic, volume = {demand.volume} }}"
            lines.append(f"demand d{number}: n{demand.source} -> n{demand.target}{attributes}")
        return "\n".join(lines) + "\n"

    def peer_data(self) -> str:
        """The data section for peer.mod."""
        limits, arcs = [], []
        for number, link in enumerate(self.links):
            room = -1 if link.capacity is None else link.capacity
            limits.append(f"l{number} {room}")
            arcs.append(f"a{number} n{link.tail} n{link.head} l{number}")
            if link.arrow == "<->":
                limits.append(f"r{number} {room}")
            if link.arrow != "->":
                arcs.append(f"b{number} n{link.head} n{link.tail} {'r' if link.arrow == '<->' else 'l'}{number}")
        demands = [f"d{number} n{d.source} n{d.target} {d.volume or 0}" for number, d in enumerate(self.demands)]
        blocks = {
            "set NODES": [f"n{node}" for node in range(self.nodes)],
            "param highest": [str(max((link.capacity for link in self.links if link.capacity), default=1))],
            "param: LIMITS: room": limits,
            "param: ARCS: origin finish limit": arcs,
            "param: DEMANDS: sender receiver offered": demands,
        }
        return data_section(blocks)


def data_section(blocks: dict[str, list[str]]) -> str:
    """MathProg's data, from the head and the rows of each block."""
    return "data;\n" + "".join(f"{head} :=\n" + "\n".join(rows) + ";\n" for head, rows in blocks.items()) + "end;\n"


def read_expanded(text: str) -> Network:
    """Reads what `fairc expand` prints. Other attributes than capacity and volume are left out."""
    nodes: dict[str, int] = {}
    links, demands = [], []
    for statement in filter(None, map(STATEMENT.fullmatch, text.splitlines())):
        kind, _, first, arrow, second, attributes = statement.groups()
        start, end = (nodes.setdefault(name, len(nodes)) for name in (first, second))
        found = re.search(r"[{,] (?:capacity|volume) = ([-+.e0-9]+)", attributes)
        amount = float(found[1]) if found else None
        if kind == "link":
            links.append(Link(start, arrow, end, amount))
        else:
            demands.append(Demand(start, end, amount))
    return Network(len(nodes), links, demands)


def generate(nodes: int) -> Network:
    """A backbone that depends only on its size: each site joins the one or two nearest older ones, and every pair
    exchanges traffic in proportion to their populations."""
    rng = random.Random(nodes)
    sites = [(rng.random(), rng.random()) for _ in range(nodes)]
    links = []
    for node in range(1, nodes):
        nearest = sorted(range(node), key=lambda older: math.dist(sites[node], sites[older]))
        for neighbour in nearest[: 1 if rng.random() < 0.25 else 2]:
            capacity = 10000.0 if node < nodes / 3 or rng.random() < 0.3 else 2500.0
            links += [Link(node, "->", neighbour, capacity), Link(neighbour, "->", node, capacity)]
    populations = [0.05 - math.log(1 - rng.random()) for _ in range(nodes)]
    scale = 60000 / sum(populations) ** 2
    demands = [
        Demand(source, target, float(f"{scale * populations[source] * populations[target]:.4g}"))
        for source in range(nodes)
        for target in range(nodes)
        if source != target
    ]
    return Network(nodes, links, demands)
