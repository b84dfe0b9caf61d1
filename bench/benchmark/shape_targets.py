"""The measurements of everyday objectives and policies. Each yields the rows of a table."""

import json
import re
import statistics
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from functools import partial
from pathlib import Path

from .cases import BENCH, Case
from .measure import Runner, Usage
from .shapes import LINEAR_SHAPES, POLICIES, SHAPES, repetita_specs, shape_spec
from .targets import Bench, Row, comparison, is_optimal, solve_by_peer, speed_verdict, value_and_gap, verdict


def capped_peer(bench: Bench, case: Case) -> Usage | None:
    if case.demands > bench.peer_demands:
        return None
    return bench.runner.in_turns(partial(solve_by_peer, bench.runner, case, True))[0]


def against(runner: Runner, peer: Usage | None, network: str, specs: Iterable[tuple[str, Path]]) -> Iterator[Row]:
    """One run of the peer serves all the specs. The last row is their geometric mean."""
    times = []
    for name, spec in specs:
        [own] = runner.in_turns(partial(runner.solve, spec))
        result = runner.verified_result(spec)
        times.append(own.seconds)
        yield {"Network": network, "Spec": name, "Value": f"{value_and_gap(result)[0]:.9g}"} | comparison(own, peer) | {
            "Met": speed_verdict(own, peer, 1, is_optimal(result))
        }
    if len(times) > 1:
        mean = Usage(statistics.geometric_mean(times), 0)
        yield {"Network": network, "Spec": "geometric mean", "Value": "–"} | comparison(mean, peer) | {
            "Peak": "–",
            "Met": speed_verdict(mean, peer, 5, True),
        }


def shapes(bench: Bench) -> Iterator[Row]:
    for case in bench.cases:
        specs = [(name, shape_spec(case, name, bench.folder)) for name in SHAPES if name != "gini-share"]
        yield from against(bench.runner, capped_peer(bench, case), case.name, specs)


def gini(bench: Bench) -> Iterator[Row]:
    for case in bench.cases:
        spec = shape_spec(case, "gini-share", bench.folder)
        yield from against(bench.runner, capped_peer(bench, case), case.name, [("gini-share", spec)])


def policies(bench: Bench) -> Iterator[Row]:
    peer = None
    for case in bench.cases:
        peer = capped_peer(bench, case)
        specs = [(name, shape_spec(case, name, bench.folder)) for name in POLICIES]
        yield from against(bench.runner, peer, case.name, specs)
    if bench.repetita:
        specs = [(spec.stem, spec) for spec in repetita_specs(bench.repetita, bench.runner.scratch)]
        yield from against(bench.runner, peer, "REPETITA", specs)


def linear(bench: Bench) -> Iterator[Row]:
    runner = bench.runner
    matrix = runner.scratch / "shape.lp"
    for case in bench.cases:
        for name in LINEAR_SHAPES:
            spec = shape_spec(case, name, bench.folder)
            runner.run(runner.fairc, "emit", spec, "-o", matrix)
            own, *peers = runner.in_turns(
                partial(runner.solve, spec),
                partial(runner.run, "highs", matrix),
                partial(runner.run, "highs", "--solver", "ipm", matrix),
                partial(runner.run, "clp", matrix, "-solve"),
            )
            best = min(peers, key=lambda usage: usage.seconds)
            yield {
                "Network": case.name,
                "Spec": name,
                "fairc": own.time,
                "HiGHS": peers[0].time,
                "HiGHS, interior point": peers[1].time,
                "Clp": peers[2].time,
                "Times faster": comparison(own, best)["Times faster"],
                "Met": speed_verdict(own, best, 2, is_optimal(runner.verified_result(spec))),
            }


def curved(bench: Bench) -> Iterator[Row]:
    runner = bench.runner
    for case in bench.cases:
        data = runner.scratch / "network.json"
        data.write_text(json.dumps(asdict(case.graph)))
        for name, alpha in (("log", "1"), ("alpha-5", "5")):
            spec = shape_spec(case, name, bench.folder)
            conic = partial(runner.run, bench.python, BENCH / "conic_peer.py", data, alpha)
            own, peer = runner.in_turns(partial(runner.solve, spec), conic)
            answer = re.search(r"^answer: (.*)", runner.log.read_text(errors="replace"), re.MULTILINE)
            result = runner.verified_result(spec)
            yield {"Network": case.name, "Spec": name} | comparison(own, peer) | {
                "Value": f"{value_and_gap(result)[0]:.9g}",
                "Peer's answer": answer[1] if answer else "–",
                "Met": verdict(is_optimal(result) and own.seconds < peer.seconds),
            }
