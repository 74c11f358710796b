"""FLINT and FORM on the same operands.

Run as a program, this is FLINT's side of a sum from text to text:
peers.py OPERANDS RESULT VARIABLE...
"""

import operator
import re
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import flint

# Runs repeat until they have taken this long together, as in library.rs.
BUDGET_SECONDS = 1.0
GROUP_SECONDS = 0.001

PRIME = 1_000_003


def variables_of(lines: Sequence[str]) -> list[str]:
    """The names in polynest's order, so that both systems print the same text."""
    names = {name for line in lines for name in re.findall(r"[a-z]\d*", line)}
    return sorted(names, key=lambda name: (name[0], int(name[1:] or -1)))


def parse(lines: Sequence[str], variables: Sequence[str]) -> list[Any]:
    if any("." in line for line in lines):
        # FLINT reads no decimals, so it is given them as fractions.
        def as_fraction(match: re.Match[str]) -> str:
            return f"{int(match[1] + match[2])}/{10 ** len(match[2])}"

        rationals = flint.fmpq_mpoly_ctx.get(tuple(variables), "lex")
        return [
            flint.fmpq_mpoly(re.sub(r"(\d+)\.(\d+)", as_fraction, line), rationals)
            for line in lines
        ]
    integers = flint.fmpz_mpoly_ctx.get(tuple(variables), "lex")
    return [flint.fmpz_mpoly(line, integers) for line in lines]


def balanced_sum(operands: list[Any]) -> Any:
    while len(operands) > 1:
        odd_one = operands[len(operands) // 2 * 2 :]
        operands = [*map(operator.add, operands[::2], operands[1::2]), *odd_one]
    return operands[0]


def dense_action(operation: str, lines: Sequence[str]) -> Callable[[], Any]:
    """An operation on FLINT's own types for one variable."""

    def dense(operand: Any) -> Any:
        coefficients = [0] * (operand.total_degree() + 1)
        for (exponent,), coefficient in operand.terms():
            coefficients[exponent] = coefficient
        return flint.fmpz_poly(coefficients)

    left, right = map(dense, parse(lines, ["x"]))
    dividend, divisor = (flint.nmod_poly(operand, PRIME) for operand in (left, right))
    actions: dict[str, Callable[[], Any]] = {
        "dense-pow": lambda: left ** int(lines[1]),
        "dense-rem": lambda: dividend % divisor,
        "dense-subs": lambda: left(right),
    }
    return actions[operation]


def text_of(result: Any) -> str:
    """A result as library.rs writes it."""
    return str(flint.nmod_poly(result, PRIME) if isinstance(result, flint.fmpz_poly) else result)


def flint_action(operation: str, lines: Sequence[str]) -> Callable[[], Any]:
    """The operation on parsed operands. FLINT uses one thread."""
    if operation.startswith("dense-"):
        return dense_action(operation, lines)
    operands = parse(lines, variables_of(lines))
    left, right = operands[:2]
    exponent = int(lines[1]) if operation == "pow" else 0
    actions: dict[str, Callable[[], Any]] = {
        "add": lambda: balanced_sum(operands),
        "mul": lambda: left * right,
        "div": lambda: left / right,
        "pow": lambda: left**exponent,
    }
    return actions[operation]


def timed(action: Callable[[], Any], budget: float = BUDGET_SECONDS) -> tuple[Any, float]:
    """The result, and the best time."""
    start = time.perf_counter()
    result = action()
    best = time.perf_counter() - start
    deadline = start + budget
    while time.perf_counter() < deadline:
        del result
        runs = range(max(1, int(GROUP_SECONDS / best)))
        start = time.perf_counter()
        for _ in runs:
            result = action()
        best = min(best, (time.perf_counter() - start) / len(runs))
    return result, best


def form_program(lines: Sequence[str], result: Path) -> str:
    """A FORM program that adds the lines and writes the sum to a file."""
    summands = "\n".join(line if line.startswith("-") else f"+ {line}" for line in lines)
    return (
        f"Off statistics;\nFormat 255;\nSymbols {','.join(variables_of(lines))};\n"
        f'Local F =\n{summands};\n.sort\n#write <{result}> "%E;", F\n.end\n'
    )


if __name__ == "__main__":
    begun = time.perf_counter()
    total = balanced_sum(parse(Path(sys.argv[1]).read_text().splitlines(), sys.argv[3:]))
    Path(sys.argv[2]).write_text(str(total))
    print(time.perf_counter() - begun)
