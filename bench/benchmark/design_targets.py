"""Designs in whole modules and set-ups, beside HiGHS and SCIP on fairc's export at the same time limit."""

import json
import math
import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from .cases import BENCH
from .measure import BenchError, Runner, Usage
from .targets import Bench, Row, verdict

MODULAR_SPEC = """\
unit Mbps
import {} {{ class = traffic, direction = shared, ignore = [setup, via, max_hops] }}
class traffic {{ minimum = 100% }}
minimize cost
"""
GAP = 1e-4  # All three stop at it, so values that differ by less are the same


def design_specs(bench: Bench) -> Iterator[Path]:
    """A least-cost spec for each of SNDlib's files, and the specs beside them."""
    if bench.design_folder is None:
        raise BenchError("the target design needs --designs FOLDER")
    for source in sorted(bench.design_folder.iterdir()):
        if source.suffix not in (".txt", ".fair") or bench.networks and source.stem not in bench.networks:
            continue
        spec = bench.runner.scratch / f"{source.stem}.fair" if source.suffix == ".txt" else source
        if spec != source:
            spec.write_text(MODULAR_SPEC.format(json.dumps(str(source.resolve()))))
        yield spec


def solve_export(runner: Runner, command: list[str], pattern: str, unit: float) -> tuple[Usage, float]:
    """The value is in the spec's unit, and is not a number if the peer found no plan."""
    runner.scratch.mkdir(exist_ok=True)
    usage = runner.run(*command, allowed=(0, 1))
    found = re.search(pattern, runner.log.read_text(errors="replace"))
    value = float(found[1]) if found else math.nan
    return usage, value * unit if abs(value) < 1e19 else math.nan


def shown(usage: Usage, value: float, seconds: float) -> str:
    if math.isnan(value):
        return "no plan"
    digits = f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.5g}"
    return digits + (f" in {usage.seconds:.1f} s" if usage.seconds < 0.95 * seconds else "")


def design(bench: Bench) -> Iterator[Row]:
    runner, seconds = bench.runner, bench.design_seconds
    matrix = runner.scratch / "design.lp"
    # Each peer searches on one core, so the two run side by side. One that overruns its limit is stopped.
    peers = {
        "HiGHS": (["highs", "--time_limit", str(seconds), str(matrix)], r"Primal bound +(\S+)"),
        "SCIP": ([bench.python, str(BENCH / "scip_peer.py"), str(matrix), str(seconds)], r"value (\S+)"),
    }
    for spec in design_specs(bench):
        own = runner.solve(spec, "--time-limit", str(seconds))
        result = runner.verified_result(spec)
        if result is None:
            raise BenchError(f"fairc found no plan for {spec.name}")
        objective = result["objectives"][0]
        row = {
            "Spec": spec.stem,
            "fairc": shown(own, objective["value"], seconds),
            "Gap": "proved" if result["status"] == "optimal" else f"{objective['gap']:.2%}",
        }
        if len(result["objectives"]) > 1 or "leximin" in objective["text"]:
            yield row | dict.fromkeys([*peers, "Met"], "not one model")
            continue
        runner.run(runner.fairc, "emit", spec, "-o", matrix)
        unit = json.loads(Path(f"{matrix}.map").read_bytes())["objective_unit"]
        with ThreadPoolExecutor(len(peers)) as pool:
            runs = [
                pool.submit(
                    solve_export, replace(runner, scratch=runner.scratch / name, timeout=1.25 * seconds), *peer, unit
                )
                for name, peer in peers.items()
            ]
        found = [run.result() for run in runs]
        sign = -1 if objective["text"].startswith("minimize") else 1
        beaten = any(sign * (value - objective["value"]) > GAP * abs(value) for _, value in found)
        yield row | {
            **{name: shown(*run, seconds) for name, run in zip(peers, found)},
            "Met": verdict(not beaten),
        }
