import csv
import io
import json
from functools import partial

import geopandas
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from streamlit.runtime.scriptrunner import RerunException

from sgdc_core import InputError, Scenario, evaluate_sites
from sgdc_core.io.exports.brief import write_brief
from sgdc_core.io.exports.workbook import write_workbook
from sgdc_core.io.exports.writer import FORMATS, write_export
from sgdc_core.io.files import replacing, size_notices
from sgdc_core.io.footprints.reader import layout_from_bytes
from sgdc_core.io.scenario_file import dump_scenario, load_scenario
from sgdc_core.planning.rules import PlanRequest, parse_rules
from sgdc_core.scenario import MONEY_SETTINGS, SETTINGS, changed_values
from sgdc_core.sites import chain
from sgdc_core.sites.evaluate import evaluate
from sgdc_core.sites.setup import Setup
from tests.helpers import DATE, FIXTURES, gxt, planned, sites_in, whole

NAMES = ["=1+1", "+55 61", "-2+3", "@SUM(A1)", "{=A1}", 'São "José"; <b>&', "http://example.test"]
SITES = pd.DataFrame({"name": NAMES, "lat_deg": -15.8, "lon_deg": -47.88, "=code": "007", "offset": "-3.5"})


def exported(sites, file_format):
    write_export(evaluate(sites, Setup(Scenario(dish_m=1.2), date=DATE)), out := io.BytesIO(), file_format)
    return out.getvalue()


@pytest.mark.parametrize(("file_format", "separator", "mark"), [("csv", ",", "."), ("csv-br", ";", ",")])
def test_csv_keeps_text_as_text_and_numbers_as_numbers(file_format, separator, mark):
    data = exported(SITES, file_format)
    assert data.startswith(b"\xef\xbb\xbf")
    rows = list(csv.DictReader(io.StringIO(data.decode("utf-8-sig")), delimiter=separator))
    assert [row["name"] for row in rows] == ["'" + name for name in NAMES[:4]] + NAMES[4:]
    shown = [
        rows[0][name] for name in ("lat_deg", "dish_m", "'=code", "offset", "note", "footprints", "date")
    ]
    assert shown == [f"-15{mark}8", f"1{mark}2", "007", "-3.5", "", "modelled", "2027-01-15"]
    assert set(SETTINGS) - set(rows[0]) == {"capacity_share_pct", *MONEY_SETTINGS}  # which appear once in use


@pytest.mark.parametrize("file_format", FORMATS)
def test_a_warning_comes_exactly_when_an_export_is_too_large_to_read_back(file_format, monkeypatch):
    monkeypatch.setattr("sgdc_core.io.files.MAX_BYTES", 100_000)
    small, large = exported(SITES, file_format), exported(pd.concat([SITES] * 60), file_format)
    assert size_notices(io.BytesIO(small)) == []
    assert len(sites_in(small)) == len(SITES)
    assert "too large" in str(size_notices(io.BytesIO(large)))
    with pytest.raises(InputError, match="200 MB"):
        sites_in(large)


def test_xlsx_has_no_formula_and_explains_itself():
    sites, about = openpyxl.load_workbook(io.BytesIO(exported(SITES, "xlsx")))
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in sites["A"][1:]] == [
        (name, "s", None) for name in NAMES
    ]
    assert sites["B2"].value == -15.8
    explained = {row[0]: row for row in about.iter_rows(values_only=True)}
    assert explained["dish_m"][1] == 1.2
    assert "shared by all" in explained["forward_clear_mbps"][2]
    assert "modelled" in explained["footprints"][2]


def own_cells(**columns):
    sheet = openpyxl.load_workbook(
        io.BytesIO(exported(pd.DataFrame({"lat_deg": -3, "lon_deg": -60, **columns}), "xlsx"))
    ).active
    return {name: list(values) for name, *values in sheet.iter_cols(values_only=True) if name in columns}


@pytest.mark.parametrize("character", ["x", "🛰"])
def test_xlsx_cuts_an_overlong_cell_alone_and_says_so(character):
    sites = pd.DataFrame(
        {"lat_deg": -3, "lon_deg": -60, "wkt": ["short", character * 40_000], "after": "kept"}
    )
    cells = own_cells(**sites[["wkt", "after"]])
    assert (cells["after"], cells["wkt"][0], cells["wkt"][1][-2:]) == (["kept"] * 2, "short", character + "…")
    assert len(cells["wkt"][1].encode("utf-16-le")) == 2 * 32_767
    assert "characters: 1 (AP3)" in str(write_export(evaluate(sites, Setup()), io.BytesIO(), "xlsx"))


@pytest.mark.parametrize(
    ("written", "read"),
    [
        (["120", "", "-3"], [120, None, -3]),
        (["1.000", "20"], [1000, 20]),
        (["2,5", "1.234,75", "1.000"], [2.5, 1234.75, 1000]),
        (["0.5", "1.234"], [0.5, 1.234]),
        (["12", "13", "unknown"], [12, 13, "unknown"]),
        *((text, text) for text in (["0033820", "2269311"], ["12E3", "5"], ["+5561", "1"])),
        (["12345678901234567"], ["12345678901234567"]),
        (["<r><t>x</t></r>", "<r>&</r>"], ["<r><t>x</t></r>", "<r>&</r>"]),
    ],
)
def test_xlsx_gives_a_users_numbers_back_as_numbers_and_codes_as_text(written, read):
    assert own_cells(mine=written)["mine"] == read


@pytest.mark.parametrize("file_format", ["geojson", "kml"])
def test_gdal_opens_the_map_formats(tmp_path, file_format):
    path = tmp_path / f"sites.{file_format}"
    path.write_bytes(exported(SITES, file_format))
    table = geopandas.read_file(path).rename(columns=str.lower)
    assert table[["name"]].iloc[:, 0].tolist() == NAMES
    assert (table.geometry.x[0], table.geometry.y[0]) == (-47.88, -15.8)


def test_an_invalid_row_stays_in_geojson_without_a_geometry():
    (feature,) = json.loads(exported(pd.DataFrame({"lat_deg": [99], "lon_deg": [0]}), "geojson"))["features"]
    assert (feature["geometry"], feature["properties"]["rain_db"]) == (None, None)


texts = st.text(st.sampled_from("=+-@'\",;<&_aã1 \n"), min_size=1, max_size=8).map(str.strip).filter(bool)
rows = st.tuples(
    texts,
    st.floats(-90, 90).map(lambda x: round(x, 7)),
    st.floats(-180, 180).map(lambda x: round(x, 7)),
    texts,
    texts,
)


@pytest.mark.parametrize("file_format", FORMATS)
@settings(max_examples=15)
@given(st.lists(rows, min_size=1, max_size=4))
def test_export_then_import_gives_the_same_sites(file_format, rows):
    sites = pd.DataFrame(rows, columns=["name", "lat_deg", "lon_deg", "status", "plan_mbps"]).assign(
        altitude_m=12.5
    )
    again = sites_in(exported(sites, file_format)).drop(columns="reader_remark")
    pd.testing.assert_frame_equal(again, sites, check_like=True, check_exact=True)


@pytest.mark.parametrize("file_format", FORMATS)
def test_an_export_read_back_keeps_its_invalid_placed_and_suspect_rows(file_format):
    sites = sites_in("lat,lon,cidade\n-10.6,x,Xapuri\n,,Xapuri\n-68.5,-10.6,Xapuri\n")
    assert sites["lat_deg"][0] == -10.6
    again = sites_in(exported(sites, file_format))
    assert [remark.flag for remark in again["reader_remark"]] == ["invalid", "placed", "suspect"]
    assert "longitude “x”" in str(again["reader_remark"][0])


def test_a_failed_write_leaves_the_good_file(tmp_path):
    path = tmp_path / "results.csv"
    path.write_text("good")
    with pytest.raises(KeyboardInterrupt), replacing(path) as out:
        out.write(b"half")
        raise KeyboardInterrupt
    assert [file.read_text() for file in tmp_path.iterdir()] == ["good"]


def test_a_version_1_scenario_file_opens_whole():
    scenario, sites, footprints, *_ = load_scenario((FIXTURES / "scenario-v1.toml").read_bytes())
    assert footprints == ("operator.gxt", None)
    assert set(changed_values(scenario)) == set(list(SETTINGS)[:20])
    assert (scenario.dish_m, scenario.rain_map, scenario.contention) == (1.2, "p837-6", 10)
    table = evaluate_sites(sites, scenario)
    assert table.iloc[0, :4].tolist() == ["Escola Ipê", -9.975, -67.825, 153]
    assert table["Código INEP"].tolist() == ["00120034", "00000002"]
    assert table.loc[1, ["status", "note"]].tolist() == [
        "invalid",
        "Line 3: The row has neither coordinates nor a municipality.",
    ]


@pytest.mark.parametrize("lang", ["en", "pt"])
def test_a_scenario_round_trip_keeps_sites_columns_and_notes(lang):
    sites = sites_in('nome,lat,lon,cidade,cod\n"a ""b""",-68.5,-10.6,,01\n,,,Xapuri,02\nc,x,1,,\n')
    setup = Setup(Scenario.preset("study"), gateways_down=("Rio de Janeiro", "Brasília"))
    request = PlanRequest(parse_rules(["is:cod=0|1", "spread"]), "cod", 'Um "título"')
    scenario, again, _, *rest = load_scenario(dump_scenario(setup, sites, request))
    assert rest[:2] == [setup.gateways_down, request]
    assert scenario == Scenario.preset("study")
    pd.testing.assert_frame_equal(
        *(evaluate(each, Setup(date=DATE), lang).table() for each in (again, sites))
    )
    with_beams = load_scenario(
        dump_scenario(Setup().with_layout(layout_from_bytes(gxt().encode(), "mine.gxt")))
    )
    assert (with_beams.sites, with_beams.footprints.name, with_beams.gateways_down) == (None, "mine.gxt", ())
    assert load_scenario(dump_scenario(setup, sites[:0])).sites.empty


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("format_version = 99", "Update the program"),
        ('format_version = "3"', "whole number"),
        ("first = ['remot']", "Did you mean remote"),
        ("title = 3", "title"),
        ("dish_m = 1,2", "not valid TOML"),
        ("dish = 1.2", "dish_m"),
        ("dish_m = nan", "dish_m must be"),
        ("gateways_down = ['Recife']", "Recife"),
        ("sites = 3", "sites"),
        ("[[sites]]\nlat = 3", "Site 1 .* lat"),
        ("[[sites]]\nlat_deg = 'x'", "lat_deg"),
    ],
)
def test_a_bad_scenario_file_names_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        load_scenario(text.encode())


LISTED = (FIXTURES / "release-1.0/sites.csv").read_bytes()


@pytest.mark.parametrize("file_format", [*FORMATS, "workbook"])
def test_a_plans_export_reads_back_as_its_list(file_format):
    """The list has columns of its own that are called like the plan's."""
    sites, out = sites_in(LISTED), io.BytesIO()
    if file_format == "workbook":
        write_workbook(whole(sites), out, "pt")
    else:
        write_export(planned(sites).evaluation(), out, file_format)
    again = sites_in(out.getvalue())
    assert again.columns.tolist() == sites.columns.tolist()
    pd.testing.assert_frame_equal(
        again[["name", "lat_deg", "Código INEP", "plan_outcome"]],
        sites[["name", "lat_deg", "Código INEP", "plan_outcome"]],
    )
    assert whole(again).counts == whole(sites).counts


def test_the_workbook_for_people():
    write_workbook(whole(sites_in(LISTED)), out := io.BytesIO(), "pt")
    book = openpyxl.load_workbook(out)
    summary, sites, beams = ([*sheet.iter_rows(values_only=True)] for sheet in book)
    assert book.sheetnames == ["Resumo", "Locais", "Feixes"]
    assert summary[0][0].startswith("3 de 5 locais podem ser atendidos")
    assert {
        ("Pode ser atendido", 3),
        ("Total", 5),
        ("Acre", 4),
        ("Distrito Federal", 1),
    } <= {row[:2] for row in summary}
    assert sites[1][-7:] == ("Rio Branco, AC", "Pode ser atendido", 0.8, 40, 2, 40, None)
    assert sites[1][6:8] == ("00120034", 120)
    assert sum(row[beams[0].index("Atendidos")] for row in beams[1:]) == 3


def test_a_workbook_shows_its_progress_and_loses_no_row_between_blocks(monkeypatch):
    evaluation, shown = evaluate(SITES, Setup()), []
    monkeypatch.setattr(chain, "_BLOCK_ROWS", 3)
    write_export(evaluation, out := io.BytesIO(), "xlsx", progress=lambda *step: shown.append(step))
    assert shown == [(3, 7), (6, 7), (7, 7)]
    sheet = openpyxl.load_workbook(out).worksheets[0]
    assert [cell.value for cell in sheet["A"]] == ["name", *NAMES]
    assert sheet.auto_filter.ref == sheet.dimensions


@pytest.mark.parametrize("stop", [KeyboardInterrupt, RerunException])
@pytest.mark.parametrize("file_format", FORMATS)
def test_an_export_that_is_interrupted_stops_for_that_cause(file_format, stop):
    def interrupt(done, total):
        raise stop(None)

    with pytest.raises(stop):
        write_export(evaluate(SITES, Setup()), io.BytesIO(), file_format, progress=interrupt)


@pytest.mark.parametrize("write", [write_workbook, partial(write_brief, file_format="csv")])
def test_a_table_that_is_computed_and_then_written_has_one_bar_that_only_advances(monkeypatch, write):
    chosen, shown = whole(SITES), []
    monkeypatch.setattr(chain, "_BLOCK_ROWS", 3)
    write(chosen, io.BytesIO(), lang="en", progress=lambda *step: shown.append(step))
    assert [done for done, total in shown if total == 7] == [1, 3, 3, 5, 6, 7]


def test_the_bar_counts_every_row_once_when_the_sites_take_different_dishes():
    sites, shown = sites_in("Município;UF\nBelém;PA\nXapuri;AC\nAlegrete;RS\n"), []
    chosen = whole(sites, Scenario(max_dish_m=1.8, availability_pct=99.6))
    assert len(chosen.dishes) > 1
    write_brief(chosen, io.BytesIO(), "csv", "en", lambda *step: shown.append(step))
    assert shown == sorted(shown)
    assert {total for _, total in shown} == {3}
