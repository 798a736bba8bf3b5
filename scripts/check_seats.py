"""Count the bundled seats that are far from IBGE's own coordinates.

    python -m scripts.check_seats FILE.csv

The file has `ibge_code`, `lat_deg` and `lon_deg` for the seats of IBGE's Localidades 2010.
"""

import sys

import pandas as pd
from pyproj import Geod

from sgdc_core.geo.places import cities

FAR_KM, MOST_FAR = 10, 4


def main() -> None:
    seats = cities().merge(pd.read_csv(sys.argv[1]), on="ibge_code", suffixes=("", "_ibge"))
    ends = seats[["lon_deg", "lat_deg", "lon_deg_ibge", "lat_deg_ibge"]].to_numpy().T
    seats["km"] = Geod(ellps="WGS84").inv(*ends)[2] / 1000
    far = seats[seats["km"] > FAR_KM]
    print(f"{len(far)} of {len(seats)} seats are over {FAR_KM} km from IBGE's")
    print(far[["label", "km"]].round(1).to_string(index=False))
    sys.exit(len(far) > MOST_FAR)


if __name__ == "__main__":
    main()
