"""Values in floating point, at one point or at NumPy arrays of them."""

from collections.abc import Sequence
from typing import Any

from ._errors import Error
from ._native import Expression

# Points go to the library in blocks, so that Ctrl-C gets in: about this many over its bytes.
BLOCK_WORK = 1 << 33


def evaluate(expression: Expression, point: Sequence[tuple[str, Any]]) -> Any:
    names, values = [name for name, _ in point], [value for _, value in point]
    if any(isinstance(value, str | bytes | complex) or value is None for value in values):
        raise TypeError("a value must be a real number, a polynomial or an array")
    if all(getattr(value, "ndim", 0) == 0 and hasattr(value, "__float__") for value in values):
        return expression._float(names, values)

    import numpy as np

    arrays = np.broadcast_arrays(*map(np.asarray, values))
    if any(own.dtype.kind not in "biufO" for own in arrays):
        raise TypeError("an array must hold real numbers")
    if all(own.dtype.kind in "iuO" for own in arrays) and any(
        own.dtype == object for own in arrays
    ):
        exact = np.frompyfunc(
            lambda *own: expression(dict(zip(names, own, strict=True))), len(names), 1
        )
        return exact(*arrays)
    if missing := set(expression.variables) - set(names):
        raise Error(f"`{min(missing)}` is given no value")
    columns = [np.require(own, np.float64, ["C", "A"]).reshape(-1) for own in arrays]
    result = np.empty(arrays[0].size)
    length = max(BLOCK_WORK // expression.__sizeof__(), 64)
    for start in range(0, result.size, length):
        block = slice(start, start + length)
        named = [(name, own[block]) for name, own in zip(names, columns, strict=True)]
        expression._floats(named, result[block])
    return result.reshape(arrays[0].shape)
