"""The measurements of plans for failures. Each yields the rows of a table."""

import math
import re
from collections.abc import Iterator
from functools import partial

from .measure import STOPPED_BY_TIME_LIMIT, BenchError, Runner, Usage
from .shapes import shape_spec
from .survivable import Design
from .targets import Bench, Row, comparison, is_optimal, speed_verdict, value_and_gap, verdict

# The peer does not finish these, so they get a third of its time on the yardstick.
BEYOND_THE_PEER = ("germany50", "geant-hourly")
YARDSTICK = "cost266"
MEANS = ("sum of log(rate) on average", "sum of log(rate) in worst 1%", "leximin of share in worst 1%")


def design_by_peer(runner: Runner, design: Design) -> Usage:
    matrix = runner.scratch / "peer.mps"
    usage = runner.run("glpsol", "-m", design.model, "-d", design.data, "--check", "--wfreemps", matrix)
    return usage.then(runner.run("clp", matrix, "-dualsimplex")) if usage.finished else usage


def peer_optimum(runner: Runner, design: Design) -> float:
    found = re.search(r"^Optimal objective (\S+)", runner.log.read_text(errors="replace"), re.MULTILINE)
    if not found:
        raise BenchError(f"clp found no optimum for {design.name}")
    return float(found[1])


def survivable(bench: Bench) -> Iterator[Row]:
    runner = bench.runner
    yardstick = None
    for design in sorted(bench.designs, key=lambda design: design.name in BEYOND_THE_PEER):
        [own] = runner.in_turns(partial(runner.solve, design.spec))
        result = runner.verified_result(design.spec)
        value = value_and_gap(result)[0]
        peer, known = None, None
        if design.name in BEYOND_THE_PEER:
            met = speed_verdict(own, yardstick, 3, is_optimal(result))
        else:
            [peer] = runner.in_turns(partial(design_by_peer, runner, design))
            known = peer_optimum(runner, design) if peer.finished else None
            agrees = known is None or math.isclose(value, known, rel_tol=1e-6)
            met = speed_verdict(own, peer, 30 if design.name == YARDSTICK else 10, agrees and is_optimal(result))
        if design.name == YARDSTICK:
            yardstick = peer
        scenarios = f"{len(result['scenarios']):,}" if result else "–"
        yield {"Spec": design.name, "Scenarios": scenarios} | comparison(own, peer) | {
            "Cost": f"{value:.9g}",
            "Peer's cost": "–" if known is None else f"{known:.9g}",
            "Met": met,
        }


def failures(bench: Bench) -> Iterator[Row]:
    runner = bench.runner
    for case in bench.cases:
        if case.demands > bench.failure_demands:
            continue
        intact, spec = shape_spec(case, "leximin-share", bench.folder), runner.scratch / "failures.fair"
        runner.run(runner.fairc, "expand", intact, "-o", spec)
        network = spec.read_text(encoding="utf-8").rpartition("\nmaximize ")[0]
        # Some link is down for a tenth of the time.
        network += f"\nfailures each link {{ probability = 0.1 / {len(case.graph.links)} }}\n"
        words = ["sweep", str(intact), "--failures", "-o", str(runner.scratch / "sweep.json")]
        [sweep] = runner.in_turns(partial(runner.run, runner.fairc, *words, allowed=(0, STOPPED_BY_TIME_LIMIT)))
        for objective in ("leximin of share", *MEANS):
            spec.write_text(f"{network}maximize {objective}\n", encoding="utf-8")
            if objective in MEANS:
                own = runner.solve(spec, "--time-limit", str(bench.failure_seconds))
            else:
                [own] = runner.in_turns(partial(runner.solve, spec))
            result = runner.verified_result(spec)
            value, gap = value_and_gap(result)
            met = is_optimal(result) and own.seconds <= 5 * sweep.seconds and own.megabytes < 2000
            yield {
                "Network": case.name,
                "Objective": objective,
                "fairc": own.time,
                "Peak": own.memory,
                "Sweep": sweep.time,
                "Ratio": f"{own.seconds / sweep.seconds:.2f}",
                "Status": result["status"] if result else "no allocation",
                "Value": f"{value:.8g}",
                "Bound": f"{value + gap:.8g}",
                "Met": "–" if objective in MEANS else verdict(met),
            }
