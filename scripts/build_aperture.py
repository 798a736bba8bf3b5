"""Build data/aperture.npz: a spot beam's pattern as a spline, which is quicker than the Bessel function."""

import numpy as np
from scipy.interpolate import CubicSpline

from scripts.sources import DATA
from sgdc_core.satellite.antenna import LAST_TABLED_U, PIECES_PER_U, aperture_field


def main() -> None:
    knots = np.arange(LAST_TABLED_U * PIECES_PER_U + 1)
    flat_peak = (1, 0.0)
    spline = CubicSpline(knots, aperture_field(knots / PIECES_PER_U), bc_type=(flat_peak, "not-a-knot"))
    np.savez_compressed(DATA / "aperture.npz", allow_pickle=False, pieces=spline.c)


if __name__ == "__main__":
    main()
