"""Usage: scip_peer.py MODEL SECONDS  Solves a model file with SCIP, and prints the best value that it finds."""

import importlib
import sys


def main() -> None:
    model = importlib.import_module("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(sys.argv[1])
    model.setParam("limits/time", float(sys.argv[2]))
    model.setParam("limits/gap", 1e-4)
    model.optimize()
    print("value", model.getPrimalbound())


if __name__ == "__main__":
    main()
