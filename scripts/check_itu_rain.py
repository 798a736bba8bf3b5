"""Compare with ITU-R Study Group 3's rain examples, which this project may not redistribute.

    python -m scripts.check_itu_rain FILE.csv

The file is the P.618 table of validation examples from ITU-Rpy's tests: Latin-1, with units in row 2.
"""

import sys

import numpy as np
import pandas as pd

from sgdc_core.propagation import rain_attenuation_db

TOLERANCE_DB = 0.001


def main() -> None:
    examples = pd.read_csv(sys.argv[1], encoding="latin-1", skiprows=[1])
    ours_db = rain_attenuation_db(
        lat_deg=examples["lat"],
        altitude_km=examples["hs"],
        rain_height_km=examples["hs"] + examples["Ls"] * np.sin(np.radians(examples["el"])),
        r001_mm_h=examples["R001"],
        freq_ghz=examples["f"],
        elevation_deg=examples["el"],
        tilt_deg=examples["tau"],
        percent_time=examples["p"],
    )
    worst_db = np.abs(ours_db - examples["A_rain"].to_numpy()).max()
    print(f"{len(examples)} examples; the largest difference is {worst_db:.1e} dB")
    sys.exit(0 if worst_db <= TOLERANCE_DB else 1)


if __name__ == "__main__":
    main()
