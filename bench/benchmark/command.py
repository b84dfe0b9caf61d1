"""The command line."""

import argparse
import os
import platform
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

from .cases import BENCH, folder_cases, generated_cases, paper_cases
from .catalog import TARGETS
from .measure import BenchError, Runner
from .survivable import designs
from .targets import Bench, Row

DESCRIPTION = """\
Runs fairc beside its peer and prints Markdown tables of wall time and peak memory, whole process against whole process.
The peer is a linear model with 32 chords for the logarithm, translated by glpsol and solved by Clp's barrier.

Without FOLDER the networks are generated. A FOLDER holds networks/NAME.fair, or else plain NAME.fair specs, of which
the links' capacities and the demands' volumes count. These files in it are used where they exist:

  NAME-proportional.fair, NAME-maxmin.fair    the specs to time
  NAME-maxmin.json                            known rates: {"rates": {DEMAND: RATE}}
  peers/expert.mod, peers/NAME.dat and peers/capped.dat    in place of bench/peer.mod
  paper-*.fair                                single-path specs with "Best known value: V" in a comment
  shapes/NAME/SHAPE.fair                      in place of the generated shapes
  survivable/NAME.fair, survivable/NAME.dat and peers/survivable.mod    in place of the generated designs

Three targets run only if named: linear needs the program highs, curved needs CVXPY, and design needs highs, PySCIPOpt
and --designs.
"""


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=DESCRIPTION, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", metavar="FOLDER", nargs="?", type=Path)
    parser.add_argument("--fairc", type=Path, default=BENCH.parent / "build" / "fairc", help="default: build/fairc")
    parser.add_argument("--target", action="append", choices=TARGETS, help="repeat for several")
    parser.add_argument("--repetita", metavar="FOLDER", type=Path, help="NAME.graph and NAME.0000.demands, for policy")
    parser.add_argument("--python", default=sys.executable, help="one with cvxpy and clarabel, or pyscipopt")
    parser.add_argument("--designs", metavar="FOLDER", type=Path, help="SNDlib's NAME.txt, or NAME.fair, for design")
    parser.add_argument("--network", action="append", default=[], help="repeat for several (default: all)")
    for name, value, default, about in [
        ("--repeats", "N", 3, "runs of each program; the median time counts"),
        ("--timeout", "S", 600, "stop any program after this long"),
        ("--peer-demands", "N", 40000, "run the peer only on networks with up to N demands"),
        ("--single-demands", "N", 2000, "route on single paths only on networks with up to N demands"),
        ("--single-seconds", "S", 10, "the time limit for that"),
        ("--failure-demands", "N", 10000, "plan for failures only on networks with up to N demands"),
        ("--failure-seconds", "S", 60, "the time limit for means over time there"),
        ("--design-seconds", "S", 60, "the time limit for each solver on a design"),
    ]:
        parser.add_argument(name, metavar=value, type=positive, default=default, help=f"{about} (default: {default})")
    parser.add_argument(
        "--nodes",
        metavar="N",
        type=positive,
        nargs="+",
        default=[20, 40, 80],
        help="sizes to generate (default: 20 40 80)",
    )
    arguments = parser.parse_args()
    if not (arguments.fairc.is_file() and os.access(arguments.fairc, os.X_OK)):
        parser.error(f"{arguments.fairc} is not a program; build fairc, or name it with --fairc")
    if arguments.folder and not arguments.folder.is_dir():
        parser.error(f"{arguments.folder} is not a folder")
    if min(arguments.nodes) < 2:
        parser.error("a network needs two nodes")
    return arguments


def print_table(rows: Iterable[Row]) -> None:
    """Row by row, so that a long run shows its progress."""
    for number, row in enumerate(rows):
        if number == 0:
            print("| " + " | ".join(row) + " |\n|---" + "|--:" * (len(row) - 1) + "|")
        print("| " + " | ".join(row.values()) + " |", flush=True)


def run(arguments: argparse.Namespace, scratch: Path) -> None:
    runner = Runner(arguments.fairc.resolve(), scratch, arguments.repeats, arguments.timeout)
    targets = arguments.target or [name for name, target in TARGETS.items() if not target.on_request]
    # The designs have names of their own, so --network chooses among them only if nothing else is measured.
    only_designs = targets == ["survivable"]
    wanted = arguments.network if only_designs else []
    survivable = designs(arguments.folder, scratch, wanted) if "survivable" in targets else []
    if not only_designs and arguments.network:
        survivable = [design for design in survivable if design.name in arguments.network]
    if only_designs or targets == ["design"]:
        cases = []
    elif arguments.folder:
        cases = folder_cases(runner, arguments.folder, arguments.network)
    else:
        cases = generated_cases(runner, arguments.nodes, arguments.network)
    papers = paper_cases(runner, arguments.folder) if "single" in targets else []
    limits = arguments.peer_demands, arguments.single_demands, arguments.single_seconds
    failures = arguments.failure_demands, arguments.failure_seconds
    sources = arguments.folder, arguments.repetita, arguments.python
    whole = arguments.designs, arguments.design_seconds, arguments.network
    bench = Bench(runner, cases, papers, survivable, *limits, *failures, *sources, *whole)

    print(f"Median wall time of {runner.repeats} run(s), on {os.cpu_count()} {platform.machine()} cores.")
    for name in targets:
        print(f"\n## {TARGETS[name].title}\n\nTarget: {TARGETS[name].aim}\n", flush=True)
        print_table(TARGETS[name].rows(bench))


def main() -> int:
    arguments = parse_arguments()
    try:
        with tempfile.TemporaryDirectory(prefix="fairc-bench-") as scratch:
            run(arguments, Path(scratch))
    except BenchError as error:
        print(f"bench/run: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
