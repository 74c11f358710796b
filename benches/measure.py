"""Builds polynest, and measures whole processes."""

import json
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
REPEATS = 10
REPEAT_SECONDS = 1.5


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int


@dataclass(frozen=True)
class Operation:
    seconds: float
    result_bytes: int
    peak_bytes: int


@cache
def executable(name: str) -> str:
    """The path of the command (`polynest`) or of a timing program."""
    target = "--bin" if name == "polynest" else "--bench"
    build = ["cargo", "build", "--release", "--message-format=json", target, name]
    lines = subprocess.check_output(build, cwd=ROOT, text=True).splitlines()
    built = (json.loads(line) for line in lines)
    return next(
        str(m["executable"]) for m in built if m.get("executable") and m["target"]["name"] == name
    )


def process(command: Sequence[str | Path], output: Path, reports_time: bool = False) -> Run:
    """The best of a few runs. One that `reports_time` prints the seconds to count."""
    peak = output.with_suffix(".peak")
    runs: list[Run] = []
    while len(runs) < REPEATS and sum(run.seconds for run in runs) < REPEAT_SECONDS:
        with output.open("wb") as file:
            start = time.perf_counter()
            # GNU time reports the child alone, where a fork of this script would count its size.
            subprocess.run(
                ["time", "-f", "%M", "-o", peak, *command],
                stdout=file,
                cwd=output.parent,
                check=True,
            )
            seconds = time.perf_counter() - start
        runs.append(
            Run(
                float(output.read_text()) if reports_time else seconds, int(peak.read_text()) * 1024
            )
        )
    return min(runs, key=lambda run: run.seconds)


def library(operation: str, threads: int, operands: Path) -> Operation:
    """Times an operation, and leaves its result beside the operands."""
    result = operands.with_suffix(".result")
    command = [executable("library"), operation, str(threads), str(operands), str(result)]
    seconds, result_bytes, peak_bytes = subprocess.check_output(command, text=True).split()
    return Operation(float(seconds), int(result_bytes), int(peak_bytes))


def polynest(*arguments: str | Path) -> str:
    return subprocess.check_output([executable("polynest"), *arguments], text=True).strip()


def problems(threads: int, path: Path) -> Run:
    """Times a family of problems, and leaves their solutions beside them."""
    command = [executable("problems"), str(threads), str(path), str(path.with_suffix(".result"))]
    seconds, peak_bytes = subprocess.check_output(command, text=True).split()
    return Run(float(seconds), int(peak_bytes))
