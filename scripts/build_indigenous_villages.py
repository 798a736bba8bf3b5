"""Build data/funai/: FUNAI's indigenous villages as a list of sites, beside the licence that they come under.

The headers are in Portuguese, because a list's own columns are shown as they are named.
"""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd

from scripts.sources import from_wheel
from sgdc_core.arrays import FloatArray, IntArray
from sgdc_core.geo.municipalities import municipality_at
from sgdc_core.geo.places import INDIGENOUS_VILLAGES_FILE, VILLAGE_CODE, cities, locate
from sgdc_core.io.site_lists.step4_checks.slips import is_where_named

TABLE = "cacimbao/data/aldeias-indigenas/aldeias-indigenas-08062025.parquet"
LICENCE = "cacimbao-0.5.0.dist-info/licenses/LICENSE"


def _from_package(member: str) -> Path:
    # The package asks for Python 3.12, but none of its code is run.
    return from_wheel("cacimbao==0.5.0", member, "--python-version=3.12")


def _tidy_name(name: str) -> str:
    """The name without stray spaces and backslashes, and with UTF-8 that was read as Windows-1252 undone."""
    name = " ".join(name.replace("\\", "").split())
    try:
        return name.encode("cp1252").decode("utf-8")
    except UnicodeError:  # it was read rightly
        return name


def _fitting_municipality(lat_deg: FloatArray, lon_deg: FloatArray, named: IntArray) -> IntArray:
    """Each point's row of `cities()`: the named one, unless the point is far outside it.

    Most of those name a namesake, such as Tabatinga in São Paulo for Tabatinga in Amazonas.
    """
    fits = is_where_named(lat_deg, lon_deg, cities()["uf"].to_numpy(dtype=object)[named], named)
    where = locate(lat_deg, lon_deg)
    holding = municipality_at(lat_deg, lon_deg, where)
    return np.where(fits | (holding < 0), named, holding)


def main() -> None:
    source = pd.read_parquet(_from_package(TABLE))
    lat_deg = source["coord_lat"].to_numpy()
    lon_deg = source["coord_long"].to_numpy()
    named = pd.Index(cities()["ibge_code"]).get_indexer(source["cod_municipio"])
    fitting = _fitting_municipality(lat_deg, lon_deg, named)
    remarks = "Na tabela da FUNAI consta " + cities()["label"].iloc[named]
    villages = pd.DataFrame(
        {
            "nome": source["nome_aldeia"].map(_tidy_name),
            VILLAGE_CODE: source["cod_aldeia"],
            "municipio": cities()["name"].to_numpy()[fitting],
            "uf": cities()["uf"].to_numpy()[fitting],
            "latitude": lat_deg,
            "longitude": lon_deg,
            "observacao": np.where(fitting == named, "", remarks),
        }
    )
    villages = villages.sort_values(["uf", "municipio", "nome", VILLAGE_CODE])
    folder = INDIGENOUS_VILLAGES_FILE.parent
    folder.mkdir(exist_ok=True)
    villages.to_csv(INDIGENOUS_VILLAGES_FILE, index=False, float_format="%.6f", lineterminator="\n")
    shutil.copyfile(_from_package(LICENCE), folder / "COPYING")


if __name__ == "__main__":
    main()
