import io
import json

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sgdc_core import InputError, read_sites
from sgdc_core.io import files
from sgdc_core.io.site_lists.cells.headers import plain_roles
from sgdc_core.io.site_lists.findings import tally
from sgdc_core.io.site_lists.reader import sites_from_table
from sgdc_core.io.site_lists.step1_table.formats import read_table
from tests.helpers import gives_results_or_a_clear_error, results_of, sites_in, zipped
from tests.io.sample_files import CLEAN, PLACES

BRAZILIAN = CLEAN.replace(",", ";").replace(".", ",")
KML = "<?xml version='1.0' encoding='UTF-8'?><kml xmlns='http://www.opengis.net/kml/2.2'><Folder>{}</Folder></kml>"
PINS = KML.format(
    "".join(
        f"<Placemark><name>{n}</name><Point><coordinates> {x},{y},0 </coordinates></Point></Placemark>"
        for n, y, x in PLACES
    )
)


def workbook(*sheets, engine="openpyxl"):
    out = io.BytesIO()
    with pd.ExcelWriter(out, engine=engine) as writer:
        for number, rows in enumerate(sheets):
            pd.DataFrame([dict(enumerate(row)) for row in rows]).to_excel(
                writer, sheet_name=f"S{number}", header=False, index=False
            )
    return out.getvalue()


def geojson(*geometries):
    features = [
        {"type": "Feature", "properties": {"NOME": name}, "geometry": shape} for name, shape in geometries
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


SHEET = [("Nome", "Latitude", "Longitude"), *PLACES]
VARIANTS = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16 tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "windows-1252": BRAZILIAN.replace("\n", "\r\n").encode("cp1252"),
    "semicolons and points": CLEAN.replace(",", ";"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "sep line": "sep=;\n" + BRAZILIAN,
    "title and gaps": "Escolas, postos e afins;;\n;;\n" + BRAZILIAN.replace("\n", "\n;;\n\n"),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "quoted commas": '"' + BRAZILIAN.strip().replace(";", '","').replace("\n", '"\n"') + '"',
    "portal headers": CLEAN.replace("name,lat,lon", "NO_ENTIDADE,NU_LATITUDE,NU_LONGITUDE"),
    "units": CLEAN.replace("name,lat,lon", " Nome da Escola ,Latitude (graus),LNG"),
    "sexagesimal": "Escola;Lat;Long\nEscola Ipê;9°58'30\"S;67°49'30\"O\nPosto Maracá;0°3′N;−51,075\n",
    "one cell": "nome;Coordenadas\n" + "".join(f"{name};{lat}, {lon}\n" for name, lat, lon in PLACES),
    "xlsx": workbook(SHEET),
    "xlsx title and cover": workbook([("Leia-me",)], [("Lista",), (), SHEET[0], PLACES[0], (), PLACES[1]]),
    "xlsx text cells": workbook(
        [line.upper().split(";") if "lat" in line else line.split(";") for line in BRAZILIAN.splitlines()]
    ),
    "ods": workbook(SHEET, engine="odf"),
    "kml": PINS,
    "kmz": zipped({"doc.kml": PINS}),
    "geojson": geojson(*((name, {"type": "Point", "coordinates": [lon, lat]}) for name, lat, lon in PLACES)),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_variant_gives_the_clean_files_results(variant):
    pd.testing.assert_frame_equal(results_of(VARIANTS[variant]), results_of(CLEAN))


@pytest.mark.parametrize(
    ("row", "status", "words"),
    [
        (f"AC;Xapuri;;{' ' * 30};{' ' * 30}", "covered", "seat of Xapuri, AC"),
        (";xapuri;;;", "covered", "seat of Xapuri, AC"),
        ("Roraima;ALTO ALEGRE;;;", "covered", "seat of Alto Alegre, RR"),
        (";;1200708;;", "covered", "seat of Xapuri, AC"),
        (";;120070;;", "covered", "seat of Xapuri, AC"),
        (";Alto Alegre;;;", "invalid", "Line 2: Several .*RR.*SP.*RS"),
        ("SP;Xapuri;;;", "invalid", "Xapuri, SP"),
        ("SP;;1200708;;", "invalid", "the row says SP"),
        (";Manaus;1200708;;", "invalid", "Xapuri, AC, but the row says Manaus"),
        ("AM;Manaus;;-3,35;-64,7", "covered", "well outside Manaus, AM"),
        ("AP;Macapá;;-0,9;-50,8", "covered", "a minus sign too many"),
        (";Manaus;;-10,6;-50", "covered", "well outside Manaus, AM"),
        (";;9999999;;", "invalid", "9999999"),
        ("AC;;;;", "invalid", "neither"),
        ("AC;Xapuri;;-10,6;", "invalid", "longitude is missing"),
        (";;;-68,5;-10,6", "outside_footprint", "swapped"),
        (";;;-10,6;68,5", "below_horizon", "longitude seems to have lost its minus"),
        (";;;10,6;-68,5", "outside_footprint", "latitude seems to have lost its minus"),
        ("AM;;;3,1;-60", "covered", "latitude seems to have lost its minus"),
        ("RR;;;-2,82;-60,67", "covered", "a minus sign too many"),
        (";;;8251000;190000", "invalid", "UTM"),
        (";;;-106;-68,5", "invalid", "decimal mark"),
        (";;;0;0", "outside_footprint", "0, 0"),
        ("RS;;;-10,6;-68,5", "covered", "far outside RS"),
        (";;;-10;6;-68;5", "invalid", "7 cells"),
    ],
)
def test_a_rows_treatment(row, status, words):
    table = results_of(f"UF;Município;codigo_ibge;Latitude;Longitude\n{row}\nAC;;;-10,6;-68,5\n")
    assert table["status"].tolist() == [status, "covered"]
    assert table["note"].str.contains(words).tolist() == [True, False]


def test_a_slip_is_counted_and_not_mended():
    sites = sites_in("lat,lon,cidade\n-68.5,-10.6,\n,,Xapuri\nx,1,\n-10.6,-68.5,\n")
    assert sites.loc[0, ["lat_deg", "lon_deg"]].tolist() == [-68.5, -10.6]
    assert tally(sites) == (4, 1, 1, 1)


def test_line_numbers_are_the_files_own():
    assert results_of('Title\n\nname,lat,lon\n"two\nlines",1,-60\n\nbad,x,1\n')["note"][1].startswith(
        "Line 7:"
    )
    book = openpyxl.Workbook()
    book.active["B3"], book.active["C3"], book.active["B6"], book.active["C6"] = "lat", "lon", "x", 1
    book.save(out := io.BytesIO())
    assert results_of(out.getvalue())["note"][0].startswith("Line 6:")


def test_an_open_quote_spoils_one_row():
    table = results_of('name,lat,lon\n"A,-3,-60\nB,-4,-60\n"C,-5,-60\nD,-6,-60\n')
    assert table["status"].tolist() == ["invalid", "covered", "invalid", "covered"]


def test_own_columns_come_through():
    table = results_of("lat,lon,Código,status,x,x,\n-3,-60,007, aberta,NA,2,last\n")
    assert table.iloc[0, -5:].to_dict() == {
        "Código": "007",
        "status_input": "aberta",
        "x": "NA",
        "x_input": "2",
        "column_7": "last",
    }


@pytest.mark.parametrize(
    ("row", "metres"),
    [
        ("-3,1;-60,1;1.172", 1172),
        ("-3.1;-60.1;1.172", 1.172),
        ("-3,1;-60,1;88,5 m", 88.5),
        ("-3.1;-60.1;1,172.5", 1172.5),
    ],
)
def test_an_altitudes_mark_follows_the_coordinates(row, metres):
    assert sites_in(f"lat;lon;Altitude (m)\n{row}\n")["altitude_m"][0] == metres


def test_an_ambiguous_altitude_is_not_guessed():
    assert "thousands" in results_of("cidade;altitude\nBrasília;1.172\n")["note"][0]


def test_an_altitude_far_from_the_ground_is_suspect():
    assert results_of("lat,lon,alt\n-3.1,-60,5000\n-3.1,-60,90\n")["note"].str.contains(
        "Suspect: the altitude"
    ).tolist() == [True, False]


def test_a_workbooks_zero_padded_codes_keep_their_zeros():
    book = openpyxl.Workbook()
    for row in (("lat", "lon", "INEP", "alunos"), (-3, -60, 123, 123)):
        book.active.append(row)
    book.active["C2"].number_format = "00000000"
    book.save(out := io.BytesIO())
    assert sites_in(out.getvalue()).loc[0, ["INEP", "alunos"]].tolist() == ["00000123", "123"]


@pytest.mark.parametrize(
    ("header", "roles"),
    [
        (["NO_FANTASIA", "Município/UF"], {"name": 0, "city": 1}),
        (
            ["Latitude da sede", "Longitude da sede", "Lat. da escola", "Long. da escola"],
            {"lat_deg": 2, "lon_deg": 3},
        ),
    ],
)
def test_less_plain_headers(header, roles):
    assert plain_roles(header) == roles


def test_other_sheets_with_sites_are_named_and_can_be_chosen():
    book = workbook([["Leia-me"]], [["cidade"], ["Manaus"]], [["cidade"], ["Xapuri"]])
    first, chosen = read_table(book), read_table(book, "S2")
    assert (first.cells[0][0], chosen.cells[0][0]) == ("Manaus", "Xapuri")
    assert "were not read: “S2”." in str(first.notices)
    assert "were not read: “S1”." in str(chosen.notices)


def test_the_user_can_choose_the_columns():
    table = read_table(b"a;b;c\n-60;-3;Here\n")
    sites = sites_from_table(table, {"lat_deg": 1, "lon_deg": 0, "name": 2})
    assert sites.iloc[0, :3].tolist() == ["Here", -3, -60]


def test_a_feature_that_is_not_a_point_is_invalid():
    table = results_of(
        geojson(("Road", {"type": "LineString", "coordinates": [[0, 0], [1, 1]]}), ("None", None))
    )
    assert table["note"].tolist() == [
        "Feature 1: Its shape is neither a point nor an area: an open line has no one place.",
        "Feature 2: The row has neither coordinates nor a municipality.",
    ]


def far_corner():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "lat", 1
    book.save(out := io.BytesIO())
    return out.getvalue()


REFUSED = {
    "empty": lambda: b"",
    "no row": lambda: b"lat,lon\n",
    "PDF": lambda: b"%PDF-1.7\n1 0 obj",
    "truncated": lambda: workbook(SHEET)[:-200],
    "not valid XLS": lambda: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
    "not text": lambda: bytes(range(256)),
    "unpacks to more than the limit of 200 MB": lambda: zipped({"doc.kml": bytes(files.MAX_BYTES + 1)}),
    "1,000,000 rows": lambda: b"lat,lon\n" + b"1,1\n" * 1_000_100,
    "stray cell": far_corner,
    "entities": lambda: (
        b'<!DOCTYPE kml [<!ENTITY a "aa">]><kml><Placemark><name>&a;</name></Placemark></kml>'
    ),
    "not valid KML": lambda: PINS[:-9].encode(),
    "not valid JSON": lambda: b'{"type": ',
    "among: a, b": lambda: b"a,b\n1,2\n",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_file_is_refused_with_the_cause(cause):
    with pytest.raises(InputError, match=cause):
        sites_in(REFUSED[cause]())


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(50 * files.MAX_BYTES)
    with pytest.raises(InputError, match="200 MB"):
        read_sites(tmp_path / "big.csv")


@given(
    st.binary() | st.text('latonuf,;\t\n\r"-.0123 é', max_size=80).map(lambda text: "lat,lon,uf,alt\n" + text)
)
def test_any_table(content):
    assert gives_results_or_a_clear_error(content)


@given(st.sampled_from(sorted(VARIANTS)), st.floats(0, 1), st.integers(0, 12), st.binary(max_size=4))
def test_any_damage_to_a_good_file(variant, where, cut, inserted):
    content = VARIANTS[variant].encode() if isinstance(VARIANTS[variant], str) else VARIANTS[variant]
    place = int(where * len(content))
    assert gives_results_or_a_clear_error(content[:place] + inserted + content[place + cut :])


def test_a_point_just_over_its_municipalitys_coarse_boundary_is_not_suspect():
    table = results_of("cidade;lat;lon\nManaus;-3,19;-60,09\nMojuí dos Campos;-3,1;-54,5\n")
    assert table["note"].str.contains("Suspect").tolist() == [False, False]
