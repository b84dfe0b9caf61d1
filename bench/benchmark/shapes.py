"""Everyday objectives and policies, as specs on any network."""

import random
import re
from pathlib import Path

from .cases import Case

CLASSES = ("gold", "silver", "bronze")
GROUPS = 50
CAPPED = "maximum = 400%"
LEVELS = "reservation = 80%, aspiration = 120%"

# For each: the attributes of every class, and the rest of the spec.
SHAPES = {
    "alpha-5": (CAPPED, "maximize sum of alpha(5)"),
    "chords": (
        f"minimum = 1%, reservation = 50%, aspiration = 150%, {CAPPED}",
        "budget B\nmaximize sum of achievement(8)",
    ),
    "least-cost": ("minimum = 5%, maximum = 5%", "minimize cost"),
    "leximin-4-paths": (CAPPED, "routing split paths 4\nmaximize leximin of share"),
    "leximin-achievement": (LEVELS, "budget B\nmaximize leximin of achievement"),
    "leximin-share": (CAPPED, "maximize leximin of share"),
    "leximin-then-cost": (CAPPED, "maximize leximin of rate then minimize cost"),
    "leximin-uncapped": ("minimum = 0", "maximize leximin of rate"),
    "log": (CAPPED, "maximize sum of log(rate)"),
    "log-then-cost": (CAPPED, "maximize sum of log(rate) then minimize cost"),
    "owa-share": (CAPPED, "maximize owa(5, 4, 3, 2, 1, ...) of share"),
    "priorities": (CAPPED, "\nthen ".join(f"maximize leximin of share over {name}" for name in CLASSES)),
    "priority-then-log": (
        "maximum = 100%",
        "maximize leximin of rate over gold\nthen maximize sum of log(rate) over silver, bronze",
    ),
    "sum-achievement": (LEVELS, "budget B\nmaximize sum of achievement"),
    "throughput": (CAPPED, "maximize sum of throughput"),
    "worst-achievement": (LEVELS, "budget B\nmaximize worst(100) of achievement"),
    "worst-share": (CAPPED, "maximize worst(100) of share"),
    "gini-share": (CAPPED, "maximize owa(linear) of share"),
}
LINEAR_SHAPES = ("chords", "least-cost", "owa-share", "throughput", "worst-share")
POLICIES = {
    "per-source": (CAPPED, "maximize leximin of share per source"),
    "per-group": (CAPPED, "maximize sum of log(rate) per group"),
    "node-capacity": (CAPPED, "maximize leximin of share"),
    "utilization": ("minimum = 5%, maximum = 5%", "minimize utilization"),
}


def write_shape(case: Case, name: str) -> Path:
    """Gives the links costs, and the demands classes and groups, at random but the same in every run."""
    rng = random.Random(case.nodes)
    attributes, rest = (SHAPES | POLICIES)[name]
    lines = [f"class {own} {{ {attributes} }}" for own in CLASSES]
    whole_cost = 0.0
    sizes = [0.0] * case.nodes
    for number, link in enumerate(case.graph.links):
        cost = rng.randint(1, 9)
        whole_cost += cost * (link.capacity or 0)
        for node in (link.tail, link.head):
            sizes[node] += link.capacity or 0
        limit = "" if link.capacity is None else f", capacity = {link.capacity}"
        lines.append(f"link e{number}: n{link.tail} {link.arrow} n{link.head} {{ cost = {cost}{limit} }}")
    for number, demand in enumerate(case.graph.demands):
        group = f", group = g{rng.randrange(GROUPS)}" if name == "per-group" else ""
        own = f"class = {rng.choice(CLASSES)}, volume = {demand.volume or 1}{group}"
        lines.append(f"demand d{number}: n{demand.source} -> n{demand.target} {{ {own} }}")
    if name == "per-group":
        lines += [f"group g{number}" for number in range(GROUPS)]
    if name == "node-capacity":
        lines += [f"node n{node} {{ capacity = {0.4 * size} }}" for node, size in enumerate(sizes) if size > 0]
    spec = case.network.with_name(f"shape-{name}.fair")
    spec.write_text("\n".join([*lines, re.sub(r"\bB\b", f"{0.2 * whole_cost:.0f}", rest)]) + "\n")
    return spec


def shape_spec(case: Case, name: str, folder: Path | None) -> Path:
    given = folder / "shapes" / case.name / f"{name}.fair" if folder else None
    return given if given and given.exists() else write_shape(case, name)


def repetita_specs(folder: Path, scratch: Path) -> list[Path]:
    """The least peak utilization that carries each of the folder's NAME.0000.demands."""
    specs = []
    for demands in sorted(folder.resolve().glob("*.0000.demands")):
        name = demands.name.split(".")[0]
        specs.append(scratch / f"{name}.fair")
        specs[-1].write_text(
            f'unit Mbps\nimport "{demands.with_name(name + ".graph")}"\nimport "{demands}"\n'
            "demand * { minimum = 100%, maximum = 100% }\nminimize utilization\n"
        )
    return specs
