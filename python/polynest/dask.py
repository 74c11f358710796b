"""Sums across machines, on Dask.

Workers read and sum their share, deal its terms into parts by a hash of their exponents, and add
like parts, so that none holds the whole sum. Every worker must see the files under the same paths.
"""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from glob import glob
from pathlib import Path
from typing import Any

import dask.bag
from dask.base import DaskMethodsMixin, compute
from dask.delayed import Delayed, delayed
from dask.utils import parse_bytes

from . import _blocks, _native
from ._errors import Error
from ._native import Expression, Polynomial

__all__ = ["Sum", "sum", "sum_files"]

StrPath = str | os.PathLike[str]

# A task adds up this many pieces of one part.
FAN_IN = 8

# By default there is a part for each share, within these bounds.
FEWEST_PARTS, MOST_PARTS = 4, 64


class Sum(DaskMethodsMixin):
    """A lazy sum, in parts that have no monomial in common. `compute()` gives the Polynomial."""

    def __init__(self, parts: dask.bag.Bag) -> None:
        self.parts = parts
        """A bag with one polynomial in each partition."""

    def to_files(self, folder: StrPath, form: str = "binary", **options: Any) -> list[str]:
        """Has the workers write each part to a file that `polynest sum` reads, and lists those."""
        ending = "pnb" if form == "binary" else "txt"
        paths = (
            os.path.abspath(Path(folder, f"part-{n:05}.{ending}"))
            for n in range(self.parts.npartitions)
        )
        tasks = [
            delayed(_write)(part, path, form)
            for part, path in zip(self._delayed(), paths, strict=True)
        ]
        return list(compute(*tasks, **options))

    def term_counts(self, **options: Any) -> list[int]:
        """The number of terms in each part."""
        return list(compute(*map(delayed(_term_count), self._delayed()), **options))

    def _delayed(self) -> list[Delayed]:
        """Not optimised, since that would give the scheduler two tasks under one key."""
        return list(self.parts.to_delayed(optimize_graph=False))

    def __dask_graph__(self) -> Any:
        return self.parts.__dask_graph__()

    def __dask_keys__(self) -> Any:
        return self.parts.__dask_keys__()

    def __dask_layers__(self) -> Any:
        return self.parts.__dask_layers__()

    def __dask_tokenize__(self) -> Any:
        return self.parts.__dask_tokenize__()

    def __dask_postcompute__(self) -> tuple[Callable[..., Expression], tuple[()]]:
        return _total, ()

    def __dask_postpersist__(self) -> tuple[Callable[..., "Sum"], tuple[Any, ...]]:
        return _rebuilt, self.parts.__dask_postpersist__()

    __dask_optimize__ = staticmethod(Delayed.__dask_optimize__)
    __dask_scheduler__ = staticmethod(Delayed.__dask_scheduler__)


def sum(bag: dask.bag.Bag, *, parts: int | None = None, **options: Any) -> Sum:
    """The lazy sum of a bag of polynomials, numbers or texts. `options` say how to read a text."""
    return _in_parts([delayed(_sum_items)(share, options) for share in bag.to_delayed()], parts)


def sum_files(
    paths: StrPath | Iterable[StrPath],
    *,
    blocksize: int | str = "64MB",
    parts: int | None = None,
    **options: Any,
) -> Sum:
    """The lazy sum of every polynomial in some files, or in those that match a pattern.

    A file of plain expressions is shared out in blocks of about `blocksize` bytes.
    """
    length, shares = max(parse_bytes(blocksize), 1), []
    for path in _files(paths):
        size = os.path.getsize(path)
        if (
            size <= length
            or path.endswith(".ms")
            or options.get("notation", "auto") not in ("auto", "expr")
        ):
            shares.append(delayed(_sum_block)(path, None, 0, options))
            continue
        surveys = [
            delayed(_blocks.survey)(path, offset, length, size) for offset in range(0, size, length)
        ]
        plan = delayed(_blocks.plan)(surveys)
        shares += [delayed(_sum_block)(path, plan, n, options) for n in range(len(surveys))]
    return _in_parts(shares, parts)


def _files(paths: StrPath | Iterable[StrPath]) -> Iterator[str]:
    several: Iterable[StrPath] = [paths] if isinstance(paths, str | os.PathLike) else paths
    for path in (os.fspath(own) for own in several):
        matches = [] if os.path.exists(path) else sorted(glob(path))
        yield from map(os.path.abspath, matches or [path])


def _in_parts(shares: Sequence[Delayed], parts: int | None) -> Sum:
    count = min(max(len(shares), FEWEST_PARTS), MOST_PARTS) if parts is None else parts
    if count < 1:
        raise ValueError("a sum needs at least one part")
    dealt = [delayed(_deal, nout=count)(share, count) for share in shares]
    totals = []
    for index in range(count):
        pieces = [own[index] for own in dealt]
        while len(pieces) > FAN_IN:
            pieces = [
                delayed(_native.sum)(pieces[n : n + FAN_IN]) for n in range(0, len(pieces), FAN_IN)
            ]
        totals.append(delayed(_part)(pieces))
    return Sum(dask.bag.from_delayed(totals))


def _sum_items(items: Iterable[Any], options: dict[str, Any]) -> Expression:
    def value(item: Any) -> Expression:
        if isinstance(item, str | bytes):
            return _native.sum_text(item, **options)
        return Polynomial(item, modulus=options.get("modulus"), variables=options.get("variables"))

    return _native.sum(map(value, items))


def _sum_block(
    path: str, plan: list[_blocks.Block] | None, index: int, options: dict[str, Any]
) -> Expression:
    if plan is None:
        return _native.sum_files(path, **options) if index == 0 else Polynomial()
    block = plan[index]
    if block.start == block.end:
        return Polynomial()
    text = _blocks.read(path, block.start, block.end)
    return _native.sum_text(
        text, name=path, first_line=block.first_line, **{**options, "notation": "expr"}
    )


def _deal(share: Expression, count: int) -> list[Polynomial]:
    if not isinstance(share, Polynomial):
        raise Error("only polynomials can be summed in parts, and this is a quotient")
    return share.partition(count)


def _part(pieces: list[Polynomial]) -> list[Expression]:
    return [_native.sum(pieces)]


def _total(parts: Iterable[Iterable[Polynomial]]) -> Expression:
    return _native.sum(own for part in parts for own in part)


def _term_count(part: Iterable[Polynomial]) -> int:
    (polynomial,) = part
    return polynomial.term_count()


def _rebuilt(
    graph: Any, rebuild: Callable[..., dask.bag.Bag], arguments: tuple[Any, ...], **options: Any
) -> Sum:
    return Sum(rebuild(graph, *arguments, **options))


def _write(part: Iterable[Polynomial], path: str, form: str) -> str:
    """Under another name first, so that a worker that dies leaves no part that looks whole."""
    (polynomial,) = part
    draft = Path(path).with_name(f".{Path(path).name}.{os.urandom(8).hex()}")
    draft.parent.mkdir(parents=True, exist_ok=True)
    draft.write_bytes(
        polynomial.to_bytes() if form == "binary" else f"{polynomial.format(form)}\n".encode()
    )
    draft.replace(path)
    return path
