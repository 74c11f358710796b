"""What the tables of the benchmark share."""

import sys
from collections.abc import Callable
from pathlib import Path

Row = tuple[str, ...]
Wanted = Callable[[str], bool]

TURNS = 3


def duration(seconds: float) -> str:
    unit, factor = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{seconds * factor:.3g} {unit}"


def megabytes(size: int) -> str:
    return f"{size / 1e6:.0f} MB"


def ratio(theirs: float, ours: float) -> str:
    return f"{theirs / ours:.2f}x"


def check_same(name: str, peer: str, ours: str, theirs: str) -> None:
    if ours.replace(" ", "") != theirs.replace(" ", ""):
        sys.exit(f"{name}: the result differs from {peer}'s")


def saved(folder: Path, lines: list[str], name: str = "operands") -> Path:
    path = folder / f"{name}.txt"
    path.write_text("".join(f"{line}\n" for line in lines))
    return path
