"""Finds or writes the designs that must survive any one link failure, and their peer's files."""

import random
from dataclasses import dataclass
from pathlib import Path

from .cases import BENCH, chosen
from .network import data_section, generate

# For each generated design: its nodes and its traffic matrices.
GENERATED = {"random12": (12, 1), "random24": (24, 1), "random12-hourly": (12, 24)}


@dataclass(frozen=True)
class Design:
    name: str
    spec: Path
    model: Path
    data: Path


def reached(start: int, spans: list[tuple[int, int]]) -> set[int]:
    nodes = {start}
    while more := {end for span in spans if nodes.intersection(span) for end in span} - nodes:
        nodes |= more
    return nodes


def write_design(folder: Path, name: str) -> Design:
    """Gives the links prices, and each hour its own volumes, at random but the same in every run."""
    nodes, hours = GENERATED[name]
    rng = random.Random(nodes)
    network = generate(nodes)
    spans = [(link.tail, link.head) for link in network.links if link.tail > link.head]
    prices = [rng.randint(1, 9) for _ in spans]
    lines = [f"link e{k}: n{a} <-> n{b} {{ cost = {prices[k]} }}" for k, (a, b) in enumerate(spans)]
    lines += [f"demand d{k}: n{d.source} -> n{d.target} {{ minimum = 100% }}" for k, d in enumerate(network.demands)]
    offered = []
    for hour in range(hours):
        volumes = [f"{(demand.volume or 1) * rng.uniform(0.5, 1.5):.4g}" for demand in network.demands]
        lines.append(f"traffic t{hour} {{ volumes = [{', '.join(f'(d{k}, {v})' for k, v in enumerate(volumes))}] }}")
        offered += [f"t{hour} n{d.source} n{d.target} {volume}" for d, volume in zip(network.demands, volumes)]
    cut_off = []
    for k, span in enumerate(spans):
        side = reached(span[0], spans[:k] + spans[k + 1 :])
        cut_off += [f"e{k} n{a} n{b}" for a in range(nodes) for b in range(nodes) if (a in side) != (b in side)]
    design = Design(name, folder / f"{name}.fair", BENCH / "survivable.mod", folder / f"{name}.dat")
    design.spec.write_text("\n".join([*lines, "failures each link", "minimize cost"]) + "\n")
    blocks = {
        "set NODES": [f"n{node}" for node in range(nodes)],
        "set TRAFFICS": [f"t{hour}" for hour in range(hours)],
        "param: LINKS: first second price": [f"e{k} n{a} n{b} {prices[k]}" for k, (a, b) in enumerate(spans)],
        "param offered": offered,
        "set CUT_OFF": cut_off,
    }
    design.data.write_text(data_section(blocks))
    return design


def designs(folder: Path | None, scratch: Path, wanted: list[str]) -> list[Design]:
    """The folder's survivable/NAME.fair that have a NAME.dat for its peers/survivable.mod, or else generated ones."""
    if folder and (model := folder / "peers" / "survivable.mod").exists():
        files = {data.stem: data for data in sorted(folder.glob("survivable/*.dat"))}
        return [
            Design(name, files[name].with_suffix(".fair"), model, files[name]) for name in chosen(list(files), wanted)
        ]
    return [write_design(scratch, name) for name in chosen(list(GENERATED), wanted)]
