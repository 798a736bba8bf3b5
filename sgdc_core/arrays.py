"""Array types and decibel arithmetic."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
BoolArray = NDArray[np.bool_]
IntArray = NDArray[np.intp]
Floats = float | FloatArray
Columns = dict[str, NDArray[Any]]

_NEPERS_PER_DB = float(np.log(10) / 10)


def to_db(ratio: Floats) -> FloatArray:
    """A power ratio in decibels; a ratio of zero is −∞."""
    with np.errstate(divide="ignore"):
        return 10 * np.log10(ratio)


def from_db(decibels: Floats) -> FloatArray:
    """Decibels as a power ratio."""
    return np.exp(np.multiply(decibels, _NEPERS_PER_DB))


def combine_db(*ratios_db: Floats) -> FloatArray:
    """Carrier over the sum of several noise and interference powers, each given as C/N or C/I."""
    return -to_db(sum(from_db(-ratio) for ratio in ratios_db))


def steps_reached(steps: FloatArray, values: FloatArray) -> IntArray:
    """How many of up to 255 steps each value reaches. For so few, counting is quicker than searching."""
    return np.less_equal.outer(steps, values).sum(axis=0, dtype=np.uint8).astype(np.intp)
