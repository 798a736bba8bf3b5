"""Shapefile, GeoPackage, GPX and projected GeoJSON, for sites and for footprints."""

import json
import sqlite3
from contextlib import closing

import geopandas
import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from sgdc_core import InputError, evaluate_sites
from sgdc_core.io.footprints.reader import layout_from_bytes
from sgdc_core.io.map_files import gdal
from sgdc_core.io.map_files.projection import transformer_from
from sgdc_core.io.site_lists.step1_table.formats import read_table
from tests.helpers import gives_results_or_a_clear_error, points_of, sites_in, zipped
from tests.io.sample_files import PLACES, POLYCONIC, as_file, frame, new_formats, written

NAMES = [name for name, *_ in PLACES]
PARTS = written("shp", frame(POLYCONIC))
EXTENSIONS = ["geojson", "shp", "gpkg"]


def shapefile(**changed):
    parts = PARTS | {f"layer0.{extension}": part for extension, part in changed.items()}
    return zipped({name: part for name, part in parts.items() if part is not None})


def geopackage(script):
    with closing(sqlite3.connect(":memory:")) as database:
        database.deserialize(new_formats()["geopackage"])
        database.executescript(script)
        return database.serialize()


@given(
    st.floats(-30, 4),
    st.floats(-54, -42),
    st.sampled_from([31982, 31983, 29193, 22523, 4618, 3857, POLYCONIC]),
)
def test_any_point_in_any_system_comes_back(lat, lon, code):
    position = pyproj.Transformer.from_crs(4326, code, always_xy=True).transform(lon, lat)
    crs = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}
    sites = sites_in(json.dumps({"type": "Point", "coordinates": position, "crs": crs}))
    # Where two of an old datum's shifts meet, the way there and the way back may take different ones.
    np.testing.assert_allclose(
        points_of(sites), [(lat, lon)], atol=1e-7 if code in (31982, 31983, 3857) else 1e-3
    )


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_a_projected_file_with_no_system_is_refused(extension):
    content = as_file(extension, frame(POLYCONIC).set_crs(None, allow_override=True))
    for read in (sites_in, lambda data: layout_from_bytes(data, "beams")):
        with pytest.raises(InputError, match="states no coordinate system"):
            read(content)


def test_degrees_need_no_system_and_metres_cannot_pass_for_them():
    assert sites_in(as_file("shp", frame().set_crs(None, allow_override=True)))["lat_deg"][0] == -9.975
    with pytest.raises(InputError, match="in degrees, but its coordinates are projected"):
        sites_in(as_file("shp", frame(POLYCONIC).set_crs(4674, allow_override=True)))


@pytest.mark.parametrize(
    "system",
    [
        "+proj=longlat +ellps=GRS80 +nadgrids=grid.tif",
        '{"href": "crs.wkt", "type": "ogcwkt"}',
        pyproj.CRS("+proj=longlat +ellps=GRS80 +nadgrids=grid.tif").to_wkt(),
        "EPSG:999999",
        "EPSG:4978",
    ],
    ids=range(5),
)
def test_a_system_that_is_unknown_or_names_a_file_is_refused(system):
    with pytest.raises(InputError, match="unknown, or needs another file"):
        transformer_from(system)


@pytest.mark.parametrize("driver", ["GPX", "GPKG", "ESRI Shapefile"])
def test_gdal_has_only_the_named_driver(driver, tmp_path):
    frame().to_file(other := tmp_path / "other.geojson")
    pointer = f'<OGRVRTDataSource><OGRVRTLayer name="other"><SrcDataSource>{other}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>'
    assert geopandas.read_file(pointer.encode())["name"].tolist() == NAMES  # as it would be without
    with pytest.raises(InputError, match="not recognized"):
        gdal.gdal_layers(pointer.encode(), driver, "map")


def test_a_reading_that_hangs_is_given_up(monkeypatch):
    monkeypatch.setattr(gdal, "_PATIENCE_S", 0)
    with pytest.raises(InputError, match="given up"):
        sites_in(new_formats()["gpx"])


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        ({"dbf": None}, "lacks its .dbf"),
        ({"shx": None}, "lacks its .shx"),
        *(({part: PARTS[f"layer0.{part}"][:-9]}, "truncated") for part in ("shp", "shx", "dbf")),
        ({"shp": b""}, "truncated"),
        ({"dbf": written("shp", frame()[:1])["layer0.dbf"]}, "do not belong together"),
    ],
)
def test_a_shapefile_must_be_whole(changed, words):
    with pytest.raises(InputError, match=words):
        sites_in(shapefile(**changed))


def test_a_lone_shp_is_told_what_it_needs():
    with pytest.raises(InputError, match="Zip it together"):
        sites_in(PARTS["layer0.shp"])


@pytest.mark.parametrize(
    ("encoding", "stated"), [("UTF-8", b"UTF-8"), ("cp1252", None), ("cp1252", b"1252"), ("cp850", b"850")]
)
def test_a_shapefiles_accents(encoding, stated):
    table = written("shp", frame(POLYCONIC), encoding=encoding)["layer0.dbf"]
    assert sites_in(shapefile(dbf=table, cpg=stated))["name"].tolist() == NAMES


@pytest.mark.parametrize("extension", ["shp", "gpkg"])
def test_points_come_first_and_a_layer_can_be_chosen(extension):
    areas = frame(POLYCONIC).assign(name=["A", "B"], alunos=pd.array([7, None]))
    content = as_file(extension, areas.set_geometry(areas.buffer(500)), frame())
    assert read_table(content).sheets == ["layer1", "layer0"]
    assert read_table(content, "layer0").cells[[2, 3]].to_numpy().tolist() == [["A", "7"], ["B", ""]]


@pytest.mark.parametrize("extension", [*EXTENSIONS, "gpx"])
def test_a_map_with_no_features_is_refused(extension):
    content = '<gpx version="1.1"></gpx>' if extension == "gpx" else as_file(extension, frame()[:0])
    with pytest.raises(InputError, match="no sites"):
        sites_in(content)


def test_a_geopackage_as_qgis_leaves_it_and_with_an_endless_view():
    content = geopackage(
        "CREATE VIEW endless AS WITH RECURSIVE n(fid) AS (SELECT 1 UNION SELECT fid + 1 FROM n) SELECT fid, NULL geom FROM n;"
        "INSERT INTO gpkg_contents (table_name, data_type, srs_id) VALUES ('endless', 'features', 4326);"
        "INSERT INTO gpkg_geometry_columns VALUES ('endless', 'geom', 'POINT', 4326, 0, 0);"
    )
    assert sites_in(content[:18] + b"\2\2" + content[20:])["name"].tolist() == NAMES


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("ALTER TABLE layer0 ADD big TEXT AS (hex(zeroblob(100000000)))", "computed column"),
        ("DROP TABLE gpkg_contents", "a SQLite file"),
    ],
)
def test_a_database_that_is_no_plain_geopackage(script, words):
    with pytest.raises(InputError, match=words):
        sites_in(geopackage(script))


def test_a_geopackage_under_sqlites_defensive_mode(monkeypatch):
    content, connect = geopackage(""), sqlite3.connect

    class Defensive(sqlite3.Connection):
        serialize = deserialize = None

        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            self.set_authorizer(lambda _, name, *rest: sqlite3.SQLITE_DENY * (name == "writable_schema"))
            if hasattr(self, "setconfig"):  # from Python 3.12
                self.setconfig(sqlite3.SQLITE_DBCONFIG_DEFENSIVE)

    monkeypatch.setattr(
        sqlite3, "connect", lambda *given, **options: connect(*given, **options, factory=Defensive)
    )
    assert sites_in(content)["name"].tolist() == NAMES


def test_gpx_heights_and_entities():
    gpx = '<gpx version="1.1"><wpt lat="-3.1" lon="-60"><ele>88.5</ele><name>A</name><cmt>B</cmt></wpt></gpx>'
    assert sites_in(gpx).drop(columns="reader_remark").iloc[0].tolist() == ["A", -3.1, -60, 88.5, "B"]
    with pytest.raises(InputError, match="entities"):
        sites_in('<!DOCTYPE gpx [<!ENTITY a "b">]>' + gpx)


@settings(max_examples=15)  # each starts a process
@given(
    st.sampled_from(["shp", "shx", "dbf", "prj", "geopackage", "gpx"]),
    st.floats(0, 0.99),
    st.binary(min_size=1),
)
def test_any_damage(part, where, noise):
    whole = PARTS.get(f"layer0.{part}") or new_formats()[part]
    place = int(where * len(whole))
    damaged = whole[:place] + noise + whole[place + len(noise) :]
    assert gives_results_or_a_clear_error(damaged if part in new_formats() else shapefile(**{part: damaged}))


@pytest.mark.parametrize("extension", [*EXTENSIONS, "gpx"])
def test_footprints_are_the_same_in_every_format(extension):
    rings = [shapely.Point(-48, -15).buffer(radius) for radius in (1, 2, 3)]
    levels = geopandas.GeoDataFrame(
        {"name": ["K1 56 dBW", "K1 54 dBW", "K1 50 dBW"]}, geometry=rings, crs=4326
    )
    if extension == "gpx":
        routes = [shapely.LineString(ring.exterior) for ring in rings]
        content = as_file("gpx", levels.set_geometry(routes, crs=4326), driver="GPX")
    else:
        content = as_file(extension, levels.to_crs(POLYCONIC))
    sites = pd.DataFrame({"lat_deg": -15.0, "lon_deg": [-48, -46.5, -46, -44]})
    read, plain = (
        evaluate_sites(sites, beams=layout_from_bytes(data, "beams"))
        for data in (content, levels.to_json().encode())
    )
    assert read["status"].tolist() == ["covered"] * 3 + ["outside_footprint"]
    assert read["beam_id"][0] == "K1"
    np.testing.assert_allclose(read["beam_offset_db"], plain["beam_offset_db"], atol=1e-3)
