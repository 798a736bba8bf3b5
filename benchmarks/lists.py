"""The national list that the benchmarks use."""

import os
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from sgdc_core.geo.places import cities


def national_list(count: int | None = None) -> bytes:
    """$SGDC_BENCH_LIST, such as the Ministry of Health's posts; else 40,218 made-up ones of the same shape.

    With a `count`, that many of its rows, evenly spread.
    """
    if path := os.environ.get("SGDC_BENCH_LIST"):
        content = Path(path).read_bytes()
    else:
        random = np.random.default_rng(3)
        weights = np.sqrt(cities()["population"].fillna(1e4))
        seats = cities().sample(40_218, replace=True, weights=weights, random_state=random)
        lat_deg, lon_deg = seats[["lat_deg", "lon_deg"]].to_numpy().T + random.normal(
            0, 0.04, (2, len(seats))
        )
        posts = {"CNES": [f"{n:07}" for n in range(len(seats))], "IBGE": seats["ibge_code"].to_numpy() // 10}
        table = pd.DataFrame(posts | {"LATITUDE": lat_deg.round(5), "LONGITUDE": lon_deg.round(5)})
        content = table.to_csv(index=False, sep=";", decimal=",").encode()
    header, *rows = content.splitlines(keepends=True)
    return header + b"".join(rows if count is None else rows[:: len(rows) // count][:count])


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(national_list())
