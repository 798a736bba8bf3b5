"""Files that could be read wrongly without a word."""

import csv
import io
import json
from xml.etree import ElementTree

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sgdc_core import InputError, plan_sites, read_sites
from sgdc_core.io.exports.workbook import write_workbook
from sgdc_core.io.exports.writer import write_export
from sgdc_core.planning.demand import demand_of
from sgdc_core.selection.selection import Selection
from sgdc_core.words.column_warnings import role_warnings
from tests.helpers import COMMON_NAMES, COMMON_POINTS, FIXTURES, notices_of, planned, points_of, sites_in

REPORTED = FIXTURES / "reported"


def kml(*positions):
    marks = (f"<Placemark><Point><coordinates>{each}</coordinates></Point></Placemark>" for each in positions)
    return f"<kml>{''.join(marks)}</kml>"


def exported(sites, file_format, lang="en"):
    out, plan = io.BytesIO(), planned(sites)
    if file_format == "workbook":
        write_workbook(Selection.whole(plan), out, lang)
    else:
        write_export(plan.evaluation(lang), out, file_format, lang)
    return out.getvalue()


def exported_cells(sites, file_format, column):
    """As another program sees them."""
    content = exported(sites, file_format)
    if file_format in ("xlsx", "workbook"):
        header, *rows = openpyxl.load_workbook(io.BytesIO(content))["Sites"].values
        return [row[header.index(column)] for row in rows]
    if file_format == "geojson":
        return [each["properties"][column] for each in json.loads(content)["features"]]
    if file_format == "kml":
        return [each.text for each in ElementTree.fromstring(content).iterfind(f".//*[@name='{column}']/*")]
    text = io.StringIO(content.decode("utf-8-sig"), newline="")
    return [row[column] for row in csv.DictReader(text, delimiter=";" if file_format == "csv-br" else ",")]


@pytest.mark.parametrize(
    "name",
    [
        "two_stray_quotes.csv",
        "name_district_over_locality.csv",
        "name_land_over_village.csv",
        "name_street_over_establishment.csv",
    ],
)
def test_the_common_sites(name):
    sites = read_sites(REPORTED / name)
    assert (sites["name"].tolist(), points_of(sites).tolist()) == (COMMON_NAMES, COMMON_POINTS)


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("Localidade;Escola;lat;lon\nVila Um;Escola Ipê;-3,1;-60\nVila Dois;Escola Sol;-3,2;-60\n", "Escola"),
        ("Aldeia;Tem escola;lat;lon\nAldeia Um;Sim;-3,1;-60\nAldeia Dois;Não;-3,2;-60\n", "Aldeia"),
        ("Distrito;Nome;lat;lon\nCentro;Posto Um;-3,1;-60\nNorte;Posto Dois;-3,2;-60\n", "Posto"),
    ],
)
def test_the_most_specific_place_gives_the_name(content, names):
    assert sites_in(content)["name"].str.startswith(names).all()


def test_stray_quotes_are_named_and_a_real_cell_of_several_lines_stays_one():
    assert "lines 2, 4" in notices_of((REPORTED / "two_stray_quotes.csv").read_bytes())
    real = 'nome,endereco,lat,lon\nA,"Rua X, 10, Centro\nManaus",-3.1,-60.02\nB,"um\n\ndois",-3.2,-60.03\n'
    assert sites_in(real)["endereco"].tolist() == ["Rua X, 10, Centro\nManaus", "um\n\ndois"]
    assert notices_of(real) == ""


LISTS = [
    "nome;lat;lon\nAlfa;-3.10;-60.02\nBeta;-9.97;-67.81\nGama;-15.60;-56.09\nDelta;-2.44;-54.70\n",
    'lat,lon,nome,obs\n-3.10,-60.02,Alfa,"a, b"\n-9.97,-67.81,Beta,\n-15.60,-56.09,Gama,c\n-2.44,-54.70,Delta,d\n',
    "nome;cidade;uf\nAlfa;Manaus;AM\nBeta;Xapuri;AC\nGama;Nenhures;MT\nDelta;Belém;PA\n",
]


@settings(max_examples=300)
@given(st.sampled_from(LISTS), st.data())
def test_a_stray_quote_anywhere_never_loses_a_row_silently(text, data):
    borders = [n + side for n, mark in enumerate(text) if mark in ";,\n" for side in (0, 1)]
    places = st.sampled_from([0, *borders]) | st.integers(0, len(text))
    for place in sorted(data.draw(st.lists(places, min_size=1, max_size=3)), reverse=True):
        text = f'{text[:place]}"{text[place:]}'
    try:
        sites = sites_in(text)
    except InputError:
        return
    remarks = " ".join(map(str, sites["reader_remark"].dropna()))
    assert len(sites) >= 4 or "quot" in notices_of(text) + remarks


def test_decimal_commas_in_a_map():
    sites = read_sites(REPORTED / "kml_decimal_comma.kml")
    assert points_of(sites).tolist() == [[-3.1, -60.02], [-3.12, -60.01], [-2.44, -54.7]]
    sites = sites_in(
        kml("-60,67,2,82,0", "-60,-3,1,0", "-60,02,-3", "-60,67,2,82", "-60.5,-3.5,0", "-60,3,1,0")
    )
    assert points_of(sites)[:5].tolist() == [
        [2.82, -60.67],
        [-3.1, -60],
        [-3, -60.02],
        [2.82, -60.67],
        [-3.5, -60.5],
    ]
    assert "decimal commas" in str(sites["reader_remark"][5])
    assert points_of(sites_in(kml("-60,-3,12"))).tolist() == [[-3, -60]]
    assert points_of(sites_in('<gpx version="1.1"><wpt lat="-3,1" lon="-60,02"/></gpx>')).tolist() == [
        [-3.1, -60.02]
    ]
    assert "decimal commas" in str(
        sites_in('{"type": "Point", "coordinates": [-60,2,-3,1]}')["reader_remark"][0]
    )


@pytest.mark.parametrize(
    ("name", "speeds", "priorities"),
    [
        ("plan_headers.csv", [60, 40], [2, 1]),
        ("plan_cut_header.zip", [60, 40], [2, 1]),
        ("plan_mega.csv", [60, 60], None),
    ],
)
def test_a_sites_own_speed_and_priority(name, speeds, priorities):
    sites = read_sites(REPORTED / name)
    assert (20 * plan_sites(sites)["plan_guaranteed_mbps"]).tolist() == speeds
    assert priorities is None or demand_of(sites).priority.tolist() == priorities
    assert role_warnings(demand_of(sites).columns, sites["name"]) == []


def test_a_speed_in_other_units():
    speeds = pd.DataFrame({"plan_mbps": ["512 kbps", "1 Giga", "20M", "30 megas"]})
    assert demand_of(speeds).own_sold_mbps.tolist() == [0.512, 1000, 20, 30]


@pytest.mark.parametrize("header", ["Plano", "Download", "Velocidade", "Ranking"])
def test_a_column_that_may_be_a_speed_or_a_priority_gets_a_notice(header, tmp_path):
    (tmp_path / "a.csv").write_text(f"Nome;lat;lon;{header}\nA;-15,8;-47,9;60\n", encoding="utf-8")
    assert f"were not used: “{header}”" in notices_of((tmp_path / "a.csv").read_bytes())
    with pytest.warns(UserWarning, match="were not used"):
        assert plan_sites(read_sites(tmp_path / "a.csv"))["plan_guaranteed_mbps"][0] == 1


@pytest.mark.parametrize(
    ("name", "last"), [("shapefile_1252.zip", "Creche “NOVO AMANHÃ”"), ("shapefile_850.zip", "Piraí")]
)
def test_a_shapefiles_code_page(name, last):
    assert read_sites(REPORTED / name)["name"].tolist() == ["Escola São José", "Conceição", last]


@pytest.mark.parametrize("file_format", ["xlsx", "workbook"])
def test_codes_with_dots_stay_text(file_format):
    sites = read_sites(REPORTED / "codes_with_dots.csv")
    assert exported_cells(sites, file_format, "IP") == ["10.100.200.123", "10.100.200.124"]
    assert exported_cells(sites, file_format, "Versão") == ["1.10", "1.1"]


FIGURES = st.from_regex(r" ?-?[01]{1,3}([.,][01]{1,3}){0,2}", fullmatch=True) | st.sampled_from(
    ["0.12345678901234567", "0.12345678901234568", "1", "1.0"]
)


@settings(max_examples=30)
@given(
    st.lists(FIGURES, min_size=2, max_size=4, unique=True)
    | st.lists(st.text("='-1a \x01\x02\"", min_size=1, max_size=3), min_size=2, max_size=6, unique=True)
)
def test_cells_that_differ_in_a_list_differ_in_every_export(cells):
    sites = pd.DataFrame({"lat_deg": -15.8, "lon_deg": -47.9, "own": pd.Series(cells, dtype="str")})
    for file_format in ("csv", "csv-br", "xlsx", "workbook", "geojson", "kml"):
        assert len(set(exported_cells(sites, file_format, "own"))) == len(cells), file_format


@pytest.mark.parametrize(("file_format", "lang"), [("csv", "en"), ("kml", "pt"), ("workbook", "pt")])
def test_only_a_row_that_had_no_coordinates_comes_back_as_placed(file_format, lang):
    sites = sites_in((REPORTED / "at_seat.csv").read_bytes() + b"Outro,,,270010\n")
    assert points_of(sites)[0].tolist() == points_of(sites)[1].tolist()
    given_one, placed = sites_in(exported(sites, file_format, lang))["reader_remark"]
    assert (given_one, placed.flag) == (None, "placed")
