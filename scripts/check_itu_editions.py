"""Compare with ITU-R Study Group 3's validation workbook (version 8.3), which we may not redistribute.

python -m scripts.check_itu_editions FILE.xlsx
"""

import sys
from collections.abc import Iterator

import numpy as np
import pandas as pd
from python_calamine import CalamineWorkbook

from sgdc_core.arrays import FloatArray
from sgdc_core.propagation import p840
from sgdc_core.propagation.p618 import Fade
from sgdc_core.propagation.p837_months import DAYS, months_from


def examples(sheet: str, columns: slice) -> FloatArray:
    """The rows that have numbers in all these columns, counted from A as 0."""
    cells = CalamineWorkbook.from_path(sys.argv[1]).get_sheet_by_name(sheet).to_python(skip_empty_area=False)
    return pd.DataFrame(cells).iloc[:, columns].apply(pd.to_numeric, errors="coerce").dropna().to_numpy()


def differences() -> Iterator[tuple[str, FloatArray, float]]:
    """What is compared, ours less theirs, and the tolerance."""
    freq_ghz, elevation_deg, *_, coefficient, liquid, cloud_db = examples("P.840-9 A_Clouds", slice(5, 13)).T
    ours = np.array([p840.absorption_9_db_kg_m2(each) for each in freq_ghz])
    yield "P.840-9 K_L, dB/(kg/m²)", ours - coefficient, 1e-4
    yield "P.840-9 cloud from ITU's L, dB", ours * liquid / np.sin(np.radians(elevation_deg)) - cloud_db, 1e-3

    total = pd.DataFrame(examples("P.618-14 Att_Tot", slice(2, 19)), columns=range(2, 19))
    gas, cloud, rain, scintillation, total_db = total[[14, 15, 16, 17, 18]].to_numpy().T
    yield "P.618-14 total, dB", Fade(gas, rain, cloud, scintillation).total_db - total_db, 1e-3
    paths = total[total[11] <= 5].groupby([2, 3, 6])
    yield (
        "P.618-14 gas and cloud, spread under 5%, dB",
        (paths[[14, 15]].max() - paths[[14, 15]].min()).to_numpy(),
        1e-9,
    )

    rows = examples("P.837-7 Rp", slice(4, 43))
    months = [months_from(row[1:13], row[13:25]) for row in rows]
    yield "P.837-7 monthly r, mm/h", np.array([each.mean_rate_mm_h for each in months]) - rows[:, 25:37], 1e-3
    yield (
        "P.837-7 annual P₀, %",
        np.array([np.average(each.raining_pct, weights=DAYS) for each in months]) - rows[:, 37],
        1e-3,
    )
    rates = [each.rate_mm_h(percent) for each, percent in zip(months, rows[:, 0], strict=True)]
    yield "P.837-7 rain rate, mm/h", np.array(rates) - rows[:, 38], 0.01


def main() -> None:
    failed = False
    for name, difference, tolerance in differences():
        worst = np.abs(difference).max()
        print(f"{name}: {len(difference)} examples, largest difference {worst:.1e}")
        failed |= not worst <= tolerance
    sys.exit(failed)


if __name__ == "__main__":
    main()
