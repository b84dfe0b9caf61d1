"""Finds or writes the files that the measurements need."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

from .measure import BenchError, Runner
from .network import Network, generate, read_expanded

BENCH = Path(__file__).resolve().parent.parent

OBJECTIVES = {"proportional": "maximize sum of log(rate)", "maxmin": "maximize leximin of rate"}
MAXIMUMS = {"proportional": "unlimited", "maxmin": "400%"}

# The paper's example under larger budgets: the best value known for each.
PAPER_VALUES = {140000: 0.9768655, 150000: 1.0919632, 160000: 1.1962569, 170000: 1.2880071, 200000: 1.2903336}


@dataclass(frozen=True)
class Peer:
    model: Path
    data: Path
    capped: Path  # More data, which limits each rate to four times its volume


@dataclass(frozen=True)
class Case:
    name: str
    nodes: int
    demands: int
    graph: Network
    network: Path  # Its demands are in the class `traffic`
    specs: dict[str, Path]  # For each of OBJECTIVES
    peer: Peer

    def variant(self, kind: str, routing: str, maximum: str | None = None) -> Path:
        return write_spec(self.network, kind, routing, maximum)


@dataclass(frozen=True)
class PaperCase:
    spec: Path
    best_known: float


def write_spec(network: Path, kind: str, routing: str = "split", maximum: str | None = None) -> Path:
    spec = network.with_name(f"{network.stem}-{kind}-{routing}{'' if maximum is None else '-capped'}.fair")
    traffic = f"class traffic {{ maximum = {maximum or MAXIMUMS[kind]} }}"
    spec.write_text(f'import "{network.name}"\n{traffic}\nrouting {routing}\n{OBJECTIVES[kind]}\n')
    return spec


def write_case(runner: Runner, name: str, network: Network, specs: dict[str, Path], peer: Peer | None) -> Case:
    """Fills in the specs and the peer's files that are not given."""
    folder = runner.scratch / "networks" / name
    folder.mkdir(parents=True)
    network_file = folder / "network.fair"
    network_file.write_text(network.spec())
    if peer is None:
        peer = Peer(BENCH / "peer.mod", folder / "peer.dat", folder / "capped.dat")
        peer.data.write_text(network.peer_data())
        peer.capped.write_text("data;\nparam cap_factor := 4;\nend;\n")
    specs = {kind: specs.get(kind) or write_spec(network_file, kind) for kind in OBJECTIVES}
    return Case(name, network.nodes, len(network.demands), network, network_file, specs, peer)


def chosen(available: list[str], wanted: list[str]) -> list[str]:
    for name in wanted:
        if name not in available:
            raise BenchError(f"there is no network {name}; the networks are {', '.join(available)}")
    return [name for name in available if not wanted or name in wanted]


def generated_cases(runner: Runner, sizes: list[int], wanted: list[str]) -> list[Case]:
    by_name = {f"random{size}": size for size in sizes}
    return [write_case(runner, name, generate(by_name[name]), {}, None) for name in chosen(list(by_name), wanted)]


def folder_cases(runner: Runner, folder: Path, wanted: list[str]) -> list[Case]:
    files = {file.stem: file for file in sorted(folder.glob("networks/*.fair")) or sorted(folder.glob("*.fair"))}
    if not files:
        raise BenchError(f"{folder} has no .fair files")
    cases = []
    for name in chosen(list(files), wanted):
        specs = {kind: spec for kind in OBJECTIVES if (spec := folder / f"{name}-{kind}.fair").exists()}
        expanded = runner.scratch / "expanded.fair"
        runner.run(runner.fairc, "expand", next(iter(specs.values()), files[name]), "-o", expanded)
        network = read_expanded(expanded.read_text(encoding="utf-8"))
        if not network.demands:
            raise BenchError(f"{files[name]} has no demands")
        peer_files = [folder / "peers" / file for file in ("expert.mod", f"{name}.dat", "capped.dat")]
        peer = Peer(*peer_files) if all(file.exists() for file in peer_files) else None
        cases.append(write_case(runner, name, network, specs, peer))
    return sorted(cases, key=lambda case: case.demands)


def paper_cases(runner: Runner, folder: Path | None) -> list[PaperCase]:
    """The folder's paper-*.fair that state a best known value, or else the paper's example with larger budgets."""
    cases = []
    for spec in sorted(folder.glob("paper-*.fair")) if folder else []:
        if stated := re.search(r"Best known value: (-?\d+\.\d+)", spec.read_text(encoding="utf-8")):
            cases.append(PaperCase(spec, float(stated[1])))
    if cases:
        return cases
    example = (BENCH.parent / "tests" / "cases" / "paper-weighted.fair").read_text(encoding="utf-8")
    for budget, value in PAPER_VALUES.items():
        spec = runner.scratch / f"paper-{budget}.fair"
        spec.write_text(re.sub(r"(?m)^budget .*$", f"budget {budget}", example), encoding="utf-8")
        cases.append(PaperCase(spec, value))
    return cases


def known_rates(spec: Path) -> dict[str, float]:
    """The rates in the .json file beside a spec, if there is one."""
    answer = spec.with_suffix(".json")
    rates: dict[str, float] = json.loads(answer.read_bytes()).get("rates", {}) if answer.exists() else {}
    return rates
