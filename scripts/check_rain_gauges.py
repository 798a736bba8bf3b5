"""Compare P.837's rain rates with those measured at rain gauges. It reports, and has no pass mark.

    python -m scripts.check_rain_gauges FILE.csv

The file has a row for each gauge: `network`, `lat_deg`, `lon_deg`, `step_min`, `years`, `mm_yr`, and the rate
exceeded for each percentage of the time, as in `mm_h_at_0.5_pct`.
"""

import sys

import numpy as np
import pandas as pd

from sgdc_core.propagation.p837 import r001_mm_h
from sgdc_core.propagation.p837_months import DAYS, months_at

PERCENTAGES = (1, 0.5, 0.3, 0.1, 0.03, 0.01)
HOURLY_MIN = 60
RAREST_HOURLY_PCT = 0.5  # an hour's mean flattens the showers that make any rarer rate
RAIN_MAPS = ("p837-7", "p837-6")


def points_of(gauges: pd.DataFrame) -> pd.DataFrame:
    """A row for each position. Gauges that share one count once, with their median."""
    by_position = gauges.groupby(["network", "step_min", "lat_deg", "lon_deg"], as_index=False, sort=False)
    return by_position.median(numeric_only=True)


def pairs_at(point: pd.Series) -> list[tuple[str, float, float]]:
    """Each quantity that a point's step can test, with its measured and its predicted value."""
    months = months_at(point["lat_deg"], point["lon_deg"])
    yearly_mm = np.sum(24 * DAYS * months.raining_pct / 100 * months.mean_rate_mm_h)
    pairs = [("mm a year", point["mm_yr"], yearly_mm)]
    is_hourly = point["step_min"] >= HOURLY_MIN
    for percent in PERCENTAGES:
        if percent >= RAREST_HOURLY_PCT or not is_hourly:
            pairs.append((f"{percent}%", point[f"mm_h_at_{percent}_pct"], months.rate_mm_h(percent)))
    if not is_hourly:
        for rain_map in RAIN_MAPS:
            mapped_mm_h = r001_mm_h(np.array([point["lat_deg"]]), np.array([point["lon_deg"]]), rain_map)
            pairs.append((f"0.01%, map {rain_map}", point["mm_h_at_0.01_pct"], mapped_mm_h.item()))
    return pairs


def differences(points: pd.DataFrame) -> pd.DataFrame:
    """For each quantity: the points' medians, and how far the prediction is above the gauge, in percent."""
    rows = [pair for _, point in points.iterrows() for pair in pairs_at(point)]
    pairs = pd.DataFrame(rows, columns=["quantity", "measured", "predicted"])
    pairs["above_pct"] = 100 * (pairs["predicted"] / pairs["measured"] - 1)
    return pairs.groupby("quantity", sort=False).agg(
        measured=("measured", "median"),
        predicted=("predicted", "median"),
        median_pct=("above_pct", "median"),
        lowest_pct=("above_pct", "min"),
        highest_pct=("above_pct", "max"),
    )


def main() -> None:
    for (network, step_min), gauges in pd.read_csv(sys.argv[1]).groupby(["network", "step_min"], sort=False):
        points = points_of(gauges)
        years = f"{gauges['years'].min()} to {gauges['years'].max()} years"
        print(f"\n{network}: {len(gauges)} gauges at {len(points)} points, every {step_min} min, for {years}")
        print(differences(points).round(1).to_string())


if __name__ == "__main__":
    main()
