"""The measurements of proportional and max-min fairness. Each yields the rows of a table."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from .cases import OBJECTIVES, Case, PaperCase, known_rates
from .measure import BenchError, Result, Runner, Usage
from .survivable import Design

Row = dict[str, str]


@dataclass(frozen=True)
class Bench:
    runner: Runner
    cases: list[Case]
    papers: list[PaperCase]
    designs: list[Design]
    peer_demands: int  # The peer is left out on networks with more demands
    single_demands: int
    single_seconds: float
    failure_demands: int
    failure_seconds: float
    folder: Path | None
    repetita: Path | None
    python: str  # One that has CVXPY, or PySCIPOpt
    design_folder: Path | None
    design_seconds: float
    networks: list[str]  # If any are named, only those

    def against_peer(
        self, case: Case, own: Callable[[], Usage], peer: Callable[[], Usage]
    ) -> tuple[Usage, Usage | None]:
        if case.demands > self.peer_demands:
            return self.runner.in_turns(own)[0], None
        own_usage, peer_usage = self.runner.in_turns(own, peer)
        return own_usage, peer_usage


def translate(runner: Runner, case: Case, capped: bool = False) -> Usage:
    extra = ["-d", str(case.peer.capped)] if capped else []
    matrix = runner.scratch / "peer.mps"
    return runner.run("glpsol", "-m", case.peer.model, "-d", case.peer.data, *extra, "--check", "--wfreemps", matrix)


def solve_by_peer(runner: Runner, case: Case, capped: bool) -> Usage:
    usage = translate(runner, case, capped)
    if usage.finished:
        usage = usage.then(runner.run("clp", runner.scratch / "peer.mps", "-max", "-barrier"))
    if usage.finished and "Optimal objective" not in runner.log.read_text(errors="replace"):
        raise BenchError(f"clp found no optimum for {case.name}")
    return usage


def verdict(met: bool) -> str:
    return "yes" if met else "**no**"


def describe(case: Case) -> Row:
    return {"Network": case.name, "Demands": f"{case.demands:,}"}


def comparison(own: Usage, peer: Usage | None) -> Row:
    ratio = f"{'' if peer.finished else '> '}{peer.seconds / own.seconds:.1f}" if peer and own.finished else "–"
    return {
        "fairc": own.time,
        "Peak": own.memory,
        "Peer": peer.time if peer else "not run",
        "Peer's peak": peer.memory if peer else "–",
        "Times faster": ratio,
    }


def speed_verdict(own: Usage, peer: Usage | None, factor: float, also: bool) -> str:
    if not (also and own.finished):
        return verdict(False)
    if peer is None:
        return "–"
    met = peer.seconds >= factor * own.seconds
    return verdict(met) if met or peer.finished else "–"


def value_and_gap(result: Result | None) -> tuple[float, float]:
    """The gap is absolute. What is missing is NaN or infinite, and so meets no target."""
    if result is None or result["objectives"][0]["value"] is None:
        return math.nan, math.inf
    value, bound = result["objectives"][0]["value"], result["objectives"][0]["bound"]
    return value, math.inf if bound is None else bound - value


def is_optimal(result: Result | None) -> bool:
    return result is not None and result["status"] == "optimal"


def proportional(bench: Bench) -> Iterator[Row]:
    runner = bench.runner
    for case in bench.cases:
        spec = case.specs["proportional"]
        own, peer = bench.against_peer(case, partial(runner.solve, spec), partial(solve_by_peer, runner, case, False))
        gap = value_and_gap(runner.verified_result(spec))[1] / case.demands
        met = speed_verdict(own, peer, 10, gap < 1e-6)
        yield describe(case) | comparison(own, peer) | {"Gap a demand": f"{gap:.0e}", "Met": met}


def max_min(bench: Bench) -> Iterator[Row]:
    runner = bench.runner
    for case in bench.cases:
        spec = case.specs["maxmin"]
        own, peer = bench.against_peer(case, partial(runner.solve, spec), partial(solve_by_peer, runner, case, True))
        result = runner.verified_result(spec)
        rates = {demand["name"]: demand["rate"] for demand in result["demands"]} if result else {}
        errors = [abs(rates.get(name, math.inf) - rate) / (rate or 1) for name, rate in known_rates(spec).items()]
        met = speed_verdict(own, peer, 1, is_optimal(result) and max(errors, default=0) < 1e-5)
        error = f"{max(errors):.0e}" if errors else "–"
        yield describe(case) | comparison(own, peer) | {"Off the known rates": error, "Met": met}


def fixed_routes(bench: Bench) -> Iterator[Row]:
    runner = bench.runner
    for case in bench.cases:
        for routing in ("shortest", "ecmp"):
            idle_spec = case.variant("maxmin", routing, maximum="0.0001%")
            for kind in OBJECTIVES:
                spec = case.variant(kind, routing)
                check = partial(runner.run, runner.fairc, "check", spec)
                reading, idle, own = runner.in_turns(
                    check, partial(runner.solve, idle_spec), partial(runner.solve, spec)
                )
                ratio = own.seconds / idle.seconds
                yield describe(case) | {
                    "Routing": routing,
                    "Objective": kind,
                    "fairc": own.time,
                    "Peak": own.memory,
                    "Reading": reading.time,
                    "Reading and writing": idle.time,
                    "Ratio": f"{ratio:.2f}",
                    "Met": verdict(ratio <= 3 and is_optimal(runner.verified_result(spec))),
                }


def export(bench: Bench) -> Iterator[Row]:
    runner = bench.runner
    for case in bench.cases:
        spec, matrix = case.specs["proportional"], runner.scratch / "fairc.mps"
        emit = partial(runner.run, runner.fairc, "emit", spec, "--segments", "32", "--format", "mps", "-o", matrix)
        if case.demands <= bench.peer_demands:
            own, peer = runner.in_turns(emit, partial(translate, runner, case))
            met = speed_verdict(own, peer, 15, 2 * own.megabytes <= peer.megabytes or not peer.finished)
            yield describe(case) | comparison(own, peer) | {"Met": met}


def single_path(bench: Bench) -> Iterator[Row]:
    runner = bench.runner
    jobs: list[tuple[str, Path, float, float | None]] = [(p.spec.stem, p.spec, 1, p.best_known) for p in bench.papers]
    for case in bench.cases:
        if case.demands <= bench.single_demands:
            jobs += [(f"{case.name}-{k}", case.variant(k, "single"), bench.single_seconds, None) for k in OBJECTIVES]
    for name, spec, seconds, best_known in jobs:
        [own] = runner.in_turns(partial(runner.solve, spec, "--time-limit", str(seconds)))
        result = runner.verified_result(spec)
        value, gap = value_and_gap(result)
        # The best known values are rounded to seven decimals.
        good = best_known is None or best_known - 1e-4 <= value and best_known - 1e-7 <= value + gap
        yield {
            "Spec": name,
            "Time limit": f"{seconds:g} s",
            "fairc": own.time,
            "Peak": own.memory,
            "Status": result["status"] if result else "no allocation",
            "Value": f"{value:.8g}",
            "Bound": f"{value + gap:.8g}",
            "Best known": str(best_known or "–"),
            "Met": verdict(good and math.isfinite(gap)),
        }


def scale(bench: Bench) -> Iterator[Row]:
    runner = bench.runner
    for case in bench.cases:
        spec = case.specs["proportional"]
        [own] = runner.in_turns(partial(runner.solve, spec))
        yield describe(case) | {
            "Nodes": str(case.nodes),
            "fairc": own.time,
            "Peak": own.memory,
            "µs a demand": f"{1e6 * own.seconds / case.demands:.1f}",
            "kB a demand": f"{1e3 * own.megabytes / case.demands:.2f}",
            "Met": verdict(own.megabytes < 2000 and is_optimal(runner.verified_result(spec))),
        }
