"""Runs programs, and keeps their time and peak memory."""

import json
import shutil
import statistics
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Word = str | Path
Result = dict[str, Any]

STOPPED_BY_TIME_LIMIT = 5


class BenchError(Exception):
    """Something that the user can mend."""


@dataclass(frozen=True)
class Usage:
    seconds: float
    megabytes: float
    finished: bool = True

    def then(self, other: "Usage") -> "Usage":
        return Usage(self.seconds + other.seconds, max(self.megabytes, other.megabytes), other.finished)

    @property
    def time(self) -> str:
        return f"{'' if self.finished else '> '}{self.seconds:.3f} s"

    @property
    def memory(self) -> str:
        return f"{'' if self.finished else '> '}{self.megabytes:.0f} MB"


@dataclass(frozen=True)
class Runner:
    fairc: Path
    scratch: Path
    repeats: int
    timeout: float

    @property
    def log(self) -> Path:
        """What the last command printed."""
        return self.scratch / "output.log"

    @property
    def result_file(self) -> Path:
        return self.scratch / "result.json"

    def run(self, *command: Word, allowed: Sequence[int] = (0,)) -> Usage:
        if shutil.which(command[0]) is None:
            packages = "Debian's glpk-utils and coinor-clp, and PyPI's highsbox"
            raise BenchError(f"cannot run {command[0]}; the peers are in {packages}")
        stopwatch = [sys.executable, "-I", "-S", str(Path(__file__).with_name("stopwatch.py"))]
        words = [str(word) for word in (self.timeout, self.log, *command)]
        seconds, kibibytes, code = subprocess.check_output(stopwatch + words, text=True).split()
        usage = Usage(float(seconds), int(kibibytes) * 1024 / 1e6, finished=int(code) >= 0)
        if int(code) not in allowed and (usage.finished or usage.seconds < self.timeout):
            printed = self.log.read_text(errors="replace")[-2000:]
            raise BenchError(f"{' '.join(words[2:])} ended with code {code}:\n{printed}")
        return usage

    def in_turns(self, *contenders: Callable[[], Usage]) -> list[Usage]:
        """The median time and largest peak of each. Taking turns spreads a busy machine's noise over all of them."""
        runs: list[list[Usage]] = [[] for _ in contenders]
        for _ in range(self.repeats):
            for contender, own in zip(contenders, runs):
                if all(usage.finished for usage in own):
                    own.append(contender())
        return [
            Usage(statistics.median(u.seconds for u in own), max(u.megabytes for u in own))
            if own[-1].finished
            else own[-1]
            for own in runs
        ]

    def solve(self, spec: Path, *options: str) -> Usage:
        self.result_file.unlink(missing_ok=True)
        command: list[Word] = [self.fairc, "solve", spec, "--format", "json", "-o", self.result_file, *options]
        return self.run(*command, allowed=(0, STOPPED_BY_TIME_LIMIT))

    def verified_result(self, spec: Path) -> Result | None:
        """The last solve's result, if it has an allocation. One that fails `fairc verify` is an error."""
        if not self.result_file.exists():
            return None
        result: Result = json.loads(self.result_file.read_bytes())
        if result["status"] not in ("optimal", "feasible"):
            return None
        self.run(self.fairc, "verify", spec, self.result_file)
        return result
