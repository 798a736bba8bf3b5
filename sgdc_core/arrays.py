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


def on_even_nodes(at: FloatArray, nodes: FloatArray, values: FloatArray) -> FloatArray:
    """Linear interpolation, continued past the ends. A division finds what `np.interp` would search for."""
    place = (at - nodes[0]) / (nodes[1] - nodes[0])
    below = np.fmin(np.fmax(place, 0), len(values) - 2).astype(np.intp)
    return values[below] + (place - below) * np.diff(values)[below]


def sin_and_cos(angle_deg: Floats) -> tuple[FloatArray, FloatArray]:
    """Both from one tangent of the half angle, which NumPy takes several times as fast as either."""
    half = np.tan(np.multiply(angle_deg, np.pi / 360))
    scale = 2 / (1 + half**2)
    return half * scale, scale - 1
