"""One small list, and some footprints, in every format."""

import gzip
import io
import json
import tempfile
import warnings
from functools import cache
from pathlib import Path

import geopandas
import xlwt

from tests.helpers import zipped

PLACES = [("Escola Ipê", -9.975, -67.825), ("Posto Maracá", 0.05, -51.075)]
CLEAN = "name,lat,lon\n" + "".join(f"{name},{lat},{lon}\n" for name, lat, lon in PLACES)
RECORDS = [{"nome": name, "latitude": lat, "longitude": lon} for name, lat, lon in PLACES]
POLYCONIC = 5880  # Brazil's own projection


def frame(crs=4674):
    names, lats, lons = zip(*PLACES, strict=True)
    return geopandas.GeoDataFrame(
        {"name": names}, geometry=geopandas.points_from_xy(lons, lats), crs=4674
    ).to_crs(crs)


def written(extension, *tables, **options):
    """The files that GDAL writes, by name. Several tables are layers."""
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        for number, table in enumerate(tables):
            stem = number if extension == "shp" else 0
            layer = {"layer": f"layer{number}"} if extension == "gpkg" else {}
            table.to_file(Path(folder, f"layer{stem}.{extension}"), **layer, **options)
        return {file.name: file.read_bytes() for file in Path(folder).iterdir()}


def as_file(extension, *tables, **options):
    files = written(extension, *tables, **options)
    return zipped(files) if extension == "shp" else files.popitem()[1]


def xls(*sheets, hidden=(), formats=None):
    book = xlwt.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.add_sheet(f"S{number}")
        sheet.visibility = int(number in hidden)
        for line, row in enumerate(rows):
            for column, value in enumerate(row):
                shown = (formats or {}).get(column, "General")
                sheet.write(line, column, value, xlwt.easyxf(num_format_str=shown))
    book.save(out := io.BytesIO())
    return out.getvalue()


@cache
def new_formats():
    return {
        "xls": xls([("Nome", "Latitude", "Longitude"), *PLACES]),
        "zip": zipped({"dados/lista.csv": CLEAN}),
        "gzip": gzip.compress(CLEAN.encode(), mtime=0),
        "json": json.dumps(RECORDS).encode(),
        "projected geojson": as_file("geojson", frame(POLYCONIC)),
        "shapefile": as_file("shp", frame(POLYCONIC)),
        "geopackage": as_file("gpkg", frame(POLYCONIC)),
        "gpx": as_file("gpx", frame(4326), driver="GPX"),
    }
