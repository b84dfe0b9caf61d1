"""Every measurement, with its target."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from .design_targets import design
from .scenario_targets import failures, survivable
from .shape_targets import curved, gini, linear, policies, shapes
from .targets import Bench, Row, export, fixed_routes, max_min, proportional, scale, single_path


@dataclass(frozen=True)
class Target:
    title: str
    aim: str
    rows: Callable[[Bench], Iterator[Row]]
    on_request: bool = False  # Its peers are not in Debian


TARGETS = {
    "proportional": Target(
        "Proportional fairness",
        "10 times faster than the peer's approximation, with a gap under 1e-6 a demand.",
        proportional,
    ),
    "maxmin": Target(
        "Max-min fairness", "Exact, and no slower than the peer's approximation with capped rates.", max_min
    ),
    "fixed": Target(
        "Fixed routes",
        "Within 3 times the time of reading the spec and writing the result. Reading is `fairc check`. Reading and "
        "writing is a solve on the same routes with maximums so small that no link fills.",
        fixed_routes,
    ),
    "emit": Target("Export", "15 times faster than glpsol's translation, in half its memory.", export),
    "single": Target(
        "Single-path routing", "An allocation and a true bound, within 1e-4 of any best known value.", single_path
    ),
    "scale": Target("Scale", "Proportional fairness in under 2 GB.", scale),
    "shapes": Target(
        "Everyday objectives", "Each faster than the capped peer, and their geometric mean 5 times.", shapes
    ),
    "gini": Target("All order weights different", "Proved optimal, and faster than the capped peer.", gini),
    "policy": Target(
        "Policies", "Each faster than the capped peer; REPETITA's networks than that of the last network.", policies
    ),
    "survivable": Target(
        "Surviving any link failure",
        "Proved optimal, and 10 times faster than one LP over all scenarios by Clp's dual simplex; on cost266 30 "
        "times, and germany50 and geant-hourly in a third of the peer's time on cost266.",
        survivable,
    ),
    "failures": Target(
        "Fairness under failures",
        "Leximin over all link failures within 5 times the time of `sweep --failures`, and in under 2 GB. The means "
        "over time are run once, with a time limit.",
        failures,
    ),
    "linear": Target(
        "Linear objectives", "Twice as fast as the best of HiGHS and Clp on fairc's export.", linear, True
    ),
    "curved": Target("Curved objectives", "Faster than CVXPY with Clarabel.", curved, True),
    "design": Target(
        "Modules and set-ups", "A plan as good as those of HiGHS and SCIP in the same time.", design, True
    ),
}
