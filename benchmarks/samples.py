"""Made-up schools in every format, and other files that the features take."""

import io
import zipfile
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd

from sgdc_core.geo.places import cities
from sgdc_core.satellite.beams import modelled_layout

SMALL, LARGE = 12, 60_000
FORMATS = (
    "xlsx",
    "json",
    "html",
    "geojson",
    "kml",
    "gpkg",
    "zip",
    "towns.csv",
    "dms.csv",
    "utm.csv",
    "high.csv",
)


def schools(count: int) -> pd.DataFrame:
    """Around municipal seats, with names, places and figures as a census has them."""
    random = np.random.default_rng(count)
    seats = cities().sample(count, replace=True, random_state=random).reset_index(drop=True)
    lat_deg, lon_deg = seats[["lat_deg", "lon_deg"]].to_numpy().T + random.normal(0, 0.02, (2, count))
    columns = {
        "Escola": [f"Escola São José {n}" for n in range(count)],
        "Município": seats["name"],
        "UF": seats["uf"],
        "Alunos": random.integers(10, 900, count),
        "SNR": random.normal(11, 2, count).round(1),
        "Latitude": lat_deg.round(5),
        "Longitude": lon_deg.round(5),
    }
    return pd.DataFrame(columns)


def _sexagesimal(degrees: pd.Series, sides: str) -> list[str]:
    seconds = (degrees.abs() * 3600).round().astype(int)
    return [
        f"{s // 3600}°{s // 60 % 60}'{s % 60}\"{sides[int(each > 0)]}"
        for s, each in zip(seconds, degrees, strict=True)
    ]


def _write_maps(table: pd.DataFrame, folder: Path) -> None:
    rest = table.drop(columns=["Latitude", "Longitude"])
    points = geopandas.points_from_xy(table["Longitude"], table["Latitude"])
    layer = geopandas.GeoDataFrame(rest, geometry=points, crs=4326)
    layer.to_file(folder / "list.geojson")
    layer.to_file(folder / "list.gpkg")
    layer.to_file(folder / "list.kml", driver="KML")
    layer.to_file(folder / "shape.shp")
    with zipfile.ZipFile(folder / "list.zip", "w") as archive:
        for part in folder.glob("shape.*"):
            archive.write(part, part.name)
    metres = layer.to_crs(32722).geometry
    rest.assign(UTM_E=metres.x.round(), UTM_N=metres.y.round(), Fuso=22).to_csv(
        folder / "list.utm.csv", index=False
    )


def _contours() -> str:
    """The modelled beams as an operator might draw them, in GXT: three levels each."""
    text = io.StringIO()
    turn = np.linspace(0, 2 * np.pi, 60, endpoint=False)
    beams = modelled_layout().beams
    print(
        "[FormatInfo]",
        "format_ver=1",
        "[GeoMain]",
        "long_nom=-75",
        f"n_diag={len(beams)}",
        sep="\n",
        file=text,
    )
    for beam in beams:
        lon, lat = beam.center_lon_deg, beam.center_lat_deg
        print(
            "[COHeader]",
            f"beam_id=B{beam.beam_id}",
            "n_cont=3",
            "[B1]",
            "gain=0",
            f"p={lon};{lat}",
            sep="\n",
            file=text,
        )
        for number, (gain, radius) in enumerate(((-2, 1.7), (-4, 2.4), (-10, 3.6)), 1):
            print(f"[C{number}]", f"gain={gain}", f"n_point={len(turn)}", sep="\n", file=text)
            for n, angle in enumerate(turn, 1):
                print(
                    f"p{n}={lon + radius * np.cos(angle):.4f};{lat + radius * np.sin(angle):.4f}", file=text
                )
    return text.getvalue()


def write_samples(count: int, folder: Path) -> None:
    """Write `list.csv`, a `list.…` for each of `FORMATS`, and the other files that the commands name."""
    table = schools(count)
    table.to_csv(folder / "list.csv", index=False)
    table.to_excel(folder / "list.xlsx", index=False)
    table.to_json(folder / "list.json", orient="records")
    table.to_html(folder / "list.html", index=False)
    table.drop(columns=["Latitude", "Longitude"]).to_csv(folder / "list.towns.csv", index=False)
    angles = {
        "Latitude": _sexagesimal(table["Latitude"], "SN"),
        "Longitude": _sexagesimal(table["Longitude"], "WE"),
    }
    table.assign(**angles).to_csv(folder / "list.dms.csv", index=False)
    table.assign(Altitude=300).to_csv(folder / "list.high.csv", index=False)
    _write_maps(table, folder)
    wide = table[: max(SMALL, count // 50)]
    counts = pd.DataFrame(np.random.default_rng(0).integers(0, 90, (len(wide), 400))).add_prefix("QT_")
    wide.join(counts).to_csv(folder / "wide.csv", index=False)
    schools(count // 4).replace("José", "João", regex=True).to_csv(folder / "old.csv", index=False)
    (folder / "beams.gxt").write_text(_contours())
    (folder / "then.toml").write_text("dish_m = 1.2\n")
