"""The operands of every benchmark, as text that all the systems read."""

import itertools
import math
import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

Powers = Iterable[tuple[str, int]]
Term = tuple[str, Powers]

SIX = "tuwxyz"


def text_of(terms: Iterable[Term]) -> str:
    """Join terms whose coefficients are signed numerals."""
    parts = []
    for coefficient, powers in terms:
        factors = (name if e == 1 else f"{name}^{e}" for name, e in powers if e > 0)
        sign = "-" if coefficient.startswith("-") else "+"
        parts.append(f"{sign} " + "*".join((coefficient.lstrip("-"), *factors)))
    return " ".join(parts).removeprefix("+ ")


def signed(rng: random.Random, bits: int = 20) -> str:
    return str(rng.choice((-1, 1)) * rng.randrange(1, 2**bits))


def up_to_degree(variables: int, degree: int) -> Iterator[tuple[int, ...]]:
    """Every exponent vector of at most this total degree, in descending order."""
    if variables == 0:
        yield ()
        return
    for first in range(degree, -1, -1):
        for rest in up_to_degree(variables - 1, degree - first):
            yield (first, *rest)


def full(names: Iterable[str], degree: int, coefficient: Callable[[], str]) -> str:
    names = list(names)
    vectors = up_to_degree(len(names), degree)
    return text_of((coefficient(), zip(names, vector, strict=True)) for vector in vectors)


def scattered(
    rng: random.Random, terms: int, names: Iterable[str], below: int, bits: int = 20
) -> str:
    names = list(names)
    return text_of(
        (signed(rng, bits), [(name, rng.randrange(below)) for name in names]) for _ in range(terms)
    )


def few_of_a_thousand(rng: random.Random, terms: int) -> str:
    def term() -> Term:
        indices = sorted(rng.sample(range(1000), rng.choice((1, 2, 2, 3))))
        return signed(rng), [(f"x{index}", rng.choice((1, 1, 2))) for index in indices]

    return text_of(term() for _ in range(terms))


def sum_operands(name: str, scale: float) -> list[str]:
    """The polynomials of a sum workload, with `scale` times the usual number of terms."""
    rng = random.Random(1)
    degree = next(d for d in itertools.count() if math.comb(d + 4, 4) >= 135_751 * scale)
    operand: dict[str, Callable[[], str]] = {
        "dense": lambda: full("txyz", degree, lambda: signed(rng)),
        "bigcoef": lambda: full("txyz", degree, lambda: signed(rng, 200)),
        "sparse": lambda: scattered(rng, int(200_000 * scale), SIX, 20),
        "wide": lambda: few_of_a_thousand(rng, int(50_000 * scale)),
        "many": lambda: scattered(rng, 10, SIX, 8),
        "decimal": lambda: full("txyz", degree, lambda: f"{int(signed(rng)) / 10_000:.4f}"),
    }
    return [operand[name]() for _ in range(int(20_000 * scale) if name == "many" else 2)]


SUMS = ("dense", "bigcoef", "sparse", "wide", "many", "decimal")


@dataclass(frozen=True)
class Algebra:
    """An operation of library.rs and the expressions for its two operands."""

    operation: str
    left: str
    right: str


def algebra_cases() -> dict[str, Algebra]:
    rng = random.Random(1)
    base = "(1+x+y+z+t)"
    pearce = "(1+x+y+2*z^2+3*t^3+5*u^5)^12", "(1+u+t+2*z^2+3*y^3+5*x^5)^12"

    def numbered(count: int) -> list[str]:
        return [f"x{index}" for index in range(count)]

    def product_of_two(operand: Callable[[], str]) -> Algebra:
        return Algebra("mul", operand(), operand())

    return {
        "fateman-20": Algebra("mul", f"{base}^20", f"{base}^20+1"),
        "fateman-30": Algebra("mul", f"{base}^30", f"{base}^30+1"),
        "pearce-12": Algebra("mul", *pearce),
        "fateman-20-divided": Algebra("div", f"{base}^20*({base}^20+1)", f"{base}^20"),
        "pearce-12-divided": Algebra("div", "*".join(pearce), pearce[0]),
        "power-40": Algebra("pow", base, "40"),
        "8-variables-dense": product_of_two(lambda: full(numbered(8), 7, lambda: signed(rng))),
        "10-variables-dense": product_of_two(lambda: full(numbered(10), 5, lambda: signed(rng))),
        "10-variables-sparse": product_of_two(lambda: scattered(rng, 1500, numbered(10), 5)),
        "1000-variables": product_of_two(lambda: few_of_a_thousand(rng, 700)),
        "huge-exponents": product_of_two(lambda: scattered(rng, 1500, "xyz", 10**9)),
        "signed-60-bit": product_of_two(lambda: full("txyz", 16, lambda: signed(rng, 60))),
        "200-bit-dense": product_of_two(lambda: full("txyz", 16, lambda: signed(rng, 200))),
        "200-bit-sparse": product_of_two(lambda: scattered(rng, 1500, SIX, 20, 200)),
        "10-by-10-terms": product_of_two(lambda: scattered(rng, 10, SIX, 8)),
        "10-by-100000-terms": Algebra(
            "mul", scattered(rng, 10, SIX, 8), scattered(rng, 100_000, SIX, 20)
        ),
        "univariate-10000": product_of_two(lambda: full("x", 10_000, lambda: signed(rng))),
        "univariate-100000": product_of_two(lambda: full("x", 100_000, lambda: signed(rng))),
        "univariate-300": product_of_two(lambda: full("x", 300, lambda: signed(rng))),
        "univariate-3000-bit": product_of_two(lambda: full("x", 1000, lambda: signed(rng, 3000))),
        "bivariate-200": product_of_two(lambda: full("xy", 200, lambda: signed(rng))),
        "univariate-power": Algebra("dense-pow", "1+x+x^2", "20000"),
        "univariate-remainder": Algebra(
            "dense-rem",
            *(full("x", degree, lambda: signed(rng, 19)) for degree in (400_000, 200_000)),
        ),
        "univariate-shift": Algebra("dense-subs", "(x+2)^6000+x^7", "x-2"),
    }
