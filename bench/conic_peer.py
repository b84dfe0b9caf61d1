"""Usage: conic_peer.py NETWORK.json ALPHA

Alpha-fairness with rates capped at four times their volumes, as a researcher would write it: CVXPY with Clarabel, and
one flow for each source.
"""

import json
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

# The checks run where these are not installed.
cp: Any = import_module("cvxpy")
sparse: Any = import_module("scipy.sparse")


def matrix(entries: list[tuple[int, int, float]], rows: int, columns: int) -> Any:
    row_of, column_of, values = zip(*entries)
    return sparse.csr_matrix((values, (row_of, column_of)), shape=(rows, columns))


def main() -> None:
    network = json.loads(Path(sys.argv[1]).read_bytes())
    alpha = float(sys.argv[2])
    nodes, demands = network["nodes"], network["demands"]
    capacities: list[float] = []
    arcs = []  # Tail, head, and the place of the capacity
    for link in network["links"]:
        capacities.append(link["capacity"] if link["capacity"] is not None else float("inf"))
        arcs.append((link["tail"], link["head"], len(capacities) - 1))
        if link["arrow"] == "<->":
            capacities.append(capacities[-1])
        if link["arrow"] != "->":
            arcs.append((link["head"], link["tail"], len(capacities) - 1))

    ends = [entry for a, (tail, head, _) in enumerate(arcs) for entry in ((head, a, 1.0), (tail, a, -1.0))]
    sharing = matrix([(place, a, 1.0) for a, (_, _, place) in enumerate(arcs)], len(capacities), len(arcs))
    deliveries = [
        (demand["source"] * nodes + demand[end], d, sign)
        for d, demand in enumerate(demands)
        for end, sign in (("target", 1.0), ("source", -1.0))
    ]
    flows = cp.Variable((len(arcs), nodes), nonneg=True)
    rates = cp.Variable(len(demands))
    arriving = cp.vec(matrix(ends, nodes, len(arcs)) @ flows, order="F")
    constraints = [
        arriving == matrix(deliveries, nodes * nodes, len(demands)) @ rates,
        sharing @ cp.sum(flows, axis=1) <= cp.Constant(capacities),
        rates <= cp.Constant([4 * (demand["volume"] or 1) for demand in demands]),
    ]
    outcomes = cp.log(rates) if alpha == 1 else cp.power(rates, 1 - alpha) / (1 - alpha)
    problem = cp.Problem(cp.Maximize(cp.sum(outcomes)), constraints)
    try:
        problem.solve(solver=cp.CLARABEL)
        print(f"answer: {problem.status}, {problem.value:.9g}")
    except cp.SolverError:
        print("answer: the solver failed")


if __name__ == "__main__":
    main()
