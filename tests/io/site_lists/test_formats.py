import datetime as dt
import gzip
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sgdc_core import InputError
from sgdc_core.io import files
from sgdc_core.io.site_lists.step1_table.formats import read_table
from sgdc_core.io.site_lists.step1_table.workbook import code_mask, masked
from tests.helpers import gives_results_or_a_clear_error, notices_of, points_of, sites_in, zipped
from tests.io.sample_files import CLEAN, PLACES, RECORDS, new_formats, xls

FORMATS = new_formats()
AS_JSON = json.dumps(RECORDS, ensure_ascii=False, indent=1)
NESTED = [{"nome": name, "endereco": {"local": {"lat": lat, "lng": lon}}} for name, lat, lon in PLACES]
VARIANTS = FORMATS | {
    "json with a bom and crlf": AS_JSON.replace("\n", "\r\n").encode("utf-8-sig"),
    "json in utf-16": AS_JSON.encode("utf-16"),
    "json in windows-1252": AS_JSON.encode("cp1252"),
    "json lines": "\n".join(map(json.dumps, RECORDS)),
    "json envelope": json.dumps({"type": "ok", "result": {"fields": [{}] * 3, "records": RECORDS}}),
    "json nested": json.dumps(NESTED),
    "json keyed": json.dumps(dict(enumerate(RECORDS))),
    "json rows": json.dumps([["nome", "lat", "lon"], *PLACES]),
    "json with decimal commas": json.dumps(
        [{k: str(v).replace(".", ",") for k, v in r.items()} for r in RECORDS]
    ),
    "json with a geometry": json.dumps(
        [{"nome": n, "g": {"type": "Point", "coordinates": [x, y]}} for n, y, x in PLACES]
    ),
    "json in a script": f"// escolas\nconst escolas = {AS_JSON};\n",
    "json in a callback": f"show({AS_JSON});",
    "csv with brackets": CLEAN.replace("name,lat,lon", "[name],[lat],[lon]"),
    "gzipped geopackage": gzip.compress(FORMATS["geopackage"]),
    "zipped xls": zipped({"LISTA.XLS": FORMATS["xls"], "leia-me.pdf": b"%PDF"}),
    "zip with documents": zipped(
        {"a.txt": "Leia-me\n" * 99, "b.csv": CLEAN, "c.csv": "", "__MACOSX/._b.csv": "\0"}
    ),
    "xls with a cover and a hidden sheet": xls(
        [("Leia-me",)],
        [("cidade",), ("Manaus",)],
        [("Lista",), (), ("Nome", "Lat", "Long"), *PLACES],
        hidden=[1],
    ),
    "gpx in latin-1": FORMATS["gpx"]
    .decode()
    .replace('"1.0"', '"1.0" encoding="ISO-8859-1"', 1)
    .encode("latin-1"),
    "gpx in utf-16": FORMATS["gpx"].decode().encode("utf-16"),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_variant_gives_the_clean_files_sites(variant):
    sites, clean = sites_in(VARIANTS[variant]), sites_in(CLEAN)
    assert sites["name"].tolist() == clean["name"].tolist()
    np.testing.assert_allclose(points_of(sites), points_of(clean), atol=1e-7, rtol=0)
    assert sites["reader_remark"].isna().all()


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("kept", [0.05, 0.5, 0.9])
def test_a_truncated_file_is_refused(name, kept):
    with pytest.raises(InputError, match=r"truncated|not valid|not text"):
        sites_in(FORMATS[name][: max(int(kept * len(FORMATS[name])), 4)])


@pytest.mark.parametrize(
    "content",
    [
        xls([]),
        xls([("lat", "lon")]),
        zipped({}),
        zipped({"a.csv": ""}),
        gzip.compress(b""),
        "[]",
        "{}",
        "var a = [];",
    ],
    ids=range(8),
)
def test_an_empty_file_is_refused(content):
    with pytest.raises(InputError, match=r"is empty|no sites|holds no table"):
        sites_in(content)


@pytest.mark.parametrize("name", FORMATS)
def test_the_limit_of_rows_holds(name, monkeypatch):
    monkeypatch.setattr(files, "MAX_ROWS", 1)
    with pytest.raises(InputError, match="limit of 1 rows"):
        sites_in(FORMATS[name])


@pytest.mark.parametrize("name", FORMATS)
def test_the_limit_of_bytes_holds(name, monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 50)
    with pytest.raises(InputError, match="limit of 200 MB"):
        sites_in(FORMATS[name])


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        lambda data: zipped({"a.shp": data}),
        lambda data: zipped({"a.csv.gz": gzip.compress(data)}),
    ],
    ids=["gzip", "zip", "both"],
)
def test_the_limit_holds_unpacked(pack, monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 10_000)
    with pytest.raises(InputError, match="unpacks to more than"):
        sites_in(pack(b"1" * 10_001))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (zipped({"a.pdf": b"%PDF"}), "It holds: a.pdf"),
        (zipped({"a.gz": FORMATS["zip"]}), "archive inside an archive"),
        (zipped({"a.json": "[{", "b.csv": "x"}), "a.json: The file is not valid JSON"),
        (gzip.compress(bytes(257) + b"ustar\0"), "a tar file"),
        ('{"type": "Topology"}', "TopoJSON"),
        (AS_JSON + " alert(1)", "not valid JSON"),
        ("[" * 100_000, "not valid JSON"),
        (json.dumps([dict.fromkeys(range(1001), 1)]), "1,000 columns"),
        (FORMATS["xls"].replace("Workbook".encode("utf-16-le"), "Document".encode("utf-16-le")), "password"),
    ],
    ids=range(9),
)
def test_a_refusal_names_its_cause(content, words):
    with pytest.raises(InputError, match=words):
        sites_in(content)


def test_an_archives_other_lists_are_named_and_can_be_chosen():
    archive = zipped({"ac.csv": "cidade\nXapuri\n", "am.csv": "cidade\nManaus\nCoari\n"})
    assert "were not read: “ac.csv”" in notices_of(archive)
    assert read_table(archive, "AC.csv").cells[0].tolist() == ["Xapuri"]
    with pytest.raises(InputError, match=r"It has: “am.csv”, “ac.csv”"):
        read_table(archive, "pa.csv")
    with pytest.raises(InputError, match="single table"):
        read_table(CLEAN.encode(), "Plan1")


def test_an_old_workbooks_cells_are_as_excel_shows_them():
    rows = [
        ("cidade", "CEP", "desde", "ativa", "alunos"),
        ("Xapuri", 1310100, dt.date(2024, 3, 1), True, 12.5),
    ]
    sites = sites_in(xls(rows, formats={1: "00000\\-000", 2: "dd/mm/yyyy", 4: "0.00"}))
    assert sites.iloc[0, -4:].tolist() == ["01310-100", "2024-03-01", "True", "12.5"]


@given(
    st.integers(0, 10**15), st.sampled_from(["00000-000", '000"."000"."000"-"00', r"00\.000\/0000", "0000"])
)
def test_a_mask_keeps_every_digit(number, shown):
    digits = "".join(filter(str.isdigit, masked(str(number), code_mask(shown))))
    assert digits == str(number).zfill(shown.count("0"))


@pytest.mark.parametrize("shown", ["0", "0.00", "#,##0", "0,000", '00"°"', "0%", "dd/mm/yyyy"])
def test_a_numbers_own_format_is_no_mask(shown):
    assert code_mask(shown) is None


@given(st.sampled_from(["xls", "zip", "gzip", "json", "projected geojson"]), st.data())
def test_any_damage(name, data):
    content = bytearray(FORMATS[name])
    for _ in range(data.draw(st.integers(1, 4))):
        content[data.draw(st.integers(0, min(len(content), 2000) - 1))] = data.draw(st.integers(0, 255))
    assert gives_results_or_a_clear_error(bytes(content))


KEYS = st.sampled_from(
    ["type", "features", "geometry", "coordinates", "properties", "crs", "name", "id", "lat", "lon"]
)
LEAVES = st.sampled_from(
    ["Feature", "FeatureCollection", "Point", "Polygon", "EPSG:31983", "\ud800", None, True]
)


@given(
    st.recursive(
        LEAVES | st.floats() | st.integers(),
        lambda inner: st.lists(inner, max_size=4) | st.dictionaries(KEYS, inner),
    )
)
def test_any_json(document):
    assert gives_results_or_a_clear_error(json.dumps({"data": document}))
    assert gives_results_or_a_clear_error(
        json.dumps([{"type": "Feature", "geometry": document, "crs": document}])
    )
    for kind in ("Point", "Polygon", "MultiPolygon"):
        for crs in (None, "EPSG:31983"):
            assert gives_results_or_a_clear_error(
                json.dumps({"type": kind, "coordinates": document, "crs": crs})
            )
