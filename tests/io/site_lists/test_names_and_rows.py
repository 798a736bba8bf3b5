"""Lost decimal marks, the column that names the sites, and rows that are hidden or only look like totals."""

import io

import numpy as np
import pandas as pd
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

from sgdc_core import evaluate_sites, read_beams, read_sites
from sgdc_core.geo.places import cities
from sgdc_core.io.packed_list import pack_sites, unpack_sites
from sgdc_core.io.site_lists.findings import tally
from sgdc_core.io.site_lists.step1_table.formats import read_table
from sgdc_core.io.site_lists.step4_checks.mending import likely_slips, mended
from tests.helpers import FIXTURES, notices_of, points_of, sites_in

REPORTED = FIXTURES / "reported"
POINTS = [
    (-3.4127, -64.8031),
    (-10.6012, -68.4519),
    (-2.3018, -49.5524),
    (-12.1034, -45.1017),
    (-7.6021, -46.1043),
    (-16.1025, -57.7012),
]


def content(name):
    return (REPORTED / name).read_bytes()


def seats(*labels):
    return points_of(cities().set_index("label").loc[list(labels)])


def table_from(sgdc, *arguments):
    output = sgdc(*arguments)
    return pd.read_csv(io.StringIO(output.out)), output.err


@pytest.mark.parametrize("command", ["batch", "plan"])
def test_a_lost_mark_is_put_back_only_on_request(sgdc, command):
    table, said = table_from(sgdc, command, REPORTED / "lost_decimal_integers.xlsx")
    assert (table["status"] == "invalid").all() and table["note"].str.contains("--mend").all()
    assert "--mend would correct: 6" in said
    table, said = table_from(sgdc, command, REPORTED / "lost_decimal_integers.xlsx", "--mend")
    np.testing.assert_allclose(points_of(table), POINTS, atol=1e-4)
    assert table["note"].str.startswith("Corrected on request").all() and "Invalid: 0" in said


def test_mend_also_undoes_swaps_and_signs(sgdc, tmp_path):
    (tmp_path / "l.csv").write_text("UF,lat,lon\nDF,-47.88,-15.8\nBA,-12.13,45.01\nRR,-25.5,-50.25\n")
    table, _ = table_from(sgdc, "batch", "l.csv", "--mend")
    assert points_of(table).tolist() == [[-15.8, -47.88], [-12.13, -45.01], [-25.5, -50.25]]
    assert table["note"].str.split().str[0].tolist() == ["Corrected", "Corrected", "Suspect:"]


@pytest.mark.parametrize(
    ("cells", "meant"),
    [
        ("Tefé;AM;-3.412.710;-64.803.110", (-3.41271, -64.80311)),
        ("Tefé;AM;-34.127;-648.031", (-3.4127, -64.8031)),
        ("Tefé;AM;-3,4127;-648031", (-3.4127, -64.8031)),
        (";BA;-121034;-451017", (-12.1034, -45.1017)),
        (";PA;-23018;-495524", None),  # −2.3 and −0.23 are both in Pará
        ("Macapá;AP;3456;-510700", None),
        ("Tefé;AM;-121034;-451017", None),
        (";;-121034;-451017", None),
    ],
)
def test_the_mark_must_fit_in_just_one_place(cells, meant):
    sites = unpack_sites(
        pack_sites(sites_in(f"Município;UF;Latitude;Longitude\n{cells}\nXapuri;AC;-10,6;-68,45\n"))
    )
    assert likely_slips(sites).get(0) == meant


@settings(max_examples=15)
@given(st.integers(0, 10**6), st.integers(3, 8), st.booleans(), st.sampled_from(["ibge_code", "uf"]))
def test_a_position_without_its_marks_is_restored_or_left_and_never_put_elsewhere(
    seed, decimals, grouped, column
):
    towns = cities().sample(150, random_state=seed)
    true = points_of(towns).round(decimals)
    whole = pd.DataFrame((true * 10**decimals).round().astype(int), columns=["Latitude", "Longitude"])
    table = whole.map(lambda each: f"{each:,}".replace(",", "." if grouped else ""))
    sites = sites_in(table.assign(**{column: towns[column].to_numpy()}).to_csv(index=False, sep=";"))
    slips = likely_slips(sites)
    np.testing.assert_allclose(points_of(mended(sites, slips))[list(slips)], true[list(slips)])
    assert len(slips) > 100 or (grouped and decimals == 3)  # those are read rightly as they are


@pytest.mark.parametrize(
    ("name", "first", "is_a_guess"),
    [("name_coded_street.csv", "CENTRO POP", True), ("name_survey_answer.csv", "Ipê Roxo", False)],
)
def test_the_names_are_the_sites(name, first, is_a_guess):
    assert sites_in(content(name))["name"][0] == first
    assert ("is a guess" in notices_of(content(name))) == is_a_guess


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("nome_tecnico", "Fulano A,Beltrano B,Sicrano C"),
        ("NM_PROVEDOR", "Rede Alfa,Rede Beta,Rede Gama"),
        ("q7", "Maria Fictícia,José Fictício,Ana Fictícia"),
        ("nome_q9", "Alfa Telecom,Beta Telecom,Gama Net"),
    ],
)
def test_no_person_or_provider_names_a_site(header, cells):
    rows = "".join(
        f"{cell},{lat},{lon}\n" for cell, (lat, lon) in zip(cells.split(","), POINTS, strict=False)
    )
    assert sites_in(f"{header},lat,lon\n{rows}")["name"].isna().all()


def test_a_list_whose_only_names_are_its_staffs():
    assert not sites_in(content("name_is_a_person.csv"))["name"].str.contains("Pessoa").any()
    assert "No column of names was found" in notices_of(content("name_is_a_person.csv"))


def test_hidden_rows_of_the_other_workbooks():
    rows = [["lat", "lon"], *POINTS[:3]]
    old, spreadsheet = xlwt.Workbook(), OpenDocumentSpreadsheet()
    sheet = old.add_sheet("a")
    spreadsheet.spreadsheet.addElement(table := Table(name="a"))
    for number, cells in enumerate(rows):
        table.addElement(row := TableRow(visibility="filter" if number == 2 else "visible"))
        for column, cell in enumerate(cells):
            sheet.write(number, column, cell)
            row.addElement(element := TableCell(valuetype="string"))
            element.addElement(P(text=str(cell)))
    sheet.row(2).hidden = True
    for save in (old.save, spreadsheet.write):
        save(out := io.BytesIO())
        assert read_table(out.getvalue()).hidden_rows == (1,)


def test_a_descriptions_table_gives_the_names():
    assert sites_in(content("kml_table_in_description.kml"))["name"][0] == "Escola Ipê Roxo"


@pytest.mark.parametrize(
    ("name", "points"),
    [
        (
            "ibge6_unusual_header.csv",
            seats(
                "Alto Alegre, RR", "Tabatinga, AM", "Tefé, AM", "Iracema, RR", "Xapuri, AC", "Bom Jardim, MA"
            ),
        ),
        (
            "kml_address_only.kml",
            seats("Tefé, AM", "Xapuri, AC", "Cametá, PA", "Barreiras, BA", "Balsas, MA", "Cáceres, MT"),
        ),
        ("geometry_single_quotes.csv", POINTS),
        ("dms_stray_marks.csv", [(-18.58625, -43.42), (-6.72236, -44.15292), (-12.5, -41.25)]),
    ],
)
def test_positions(name, points):
    np.testing.assert_allclose(points_of(sites_in(content(name))), points, atol=1e-5)


def test_an_address_places_a_tables_row_too():
    sites = sites_in(
        'Escola,Endereço\nA,"Rua Um, 1 - Centro, Tefé - AM, 69470-000"\nB,"Av. Dois, Xapuri/AC"\n'
    )
    np.testing.assert_allclose(points_of(sites), seats("Tefé, AM", "Xapuri, AC"))


@pytest.mark.parametrize(
    ("name", "count"), [("site_named_soma.csv", 6), ("suspect_totals_municipality.csv", 7)]
)
def test_a_village_is_not_a_row_of_totals(name, count):
    sites = sites_in(content(name))
    assert (tally(sites).suspect, (evaluate_sites(sites)["status"] == "covered").sum()) == (0, count)


def test_a_flag_is_not_offered_as_the_speed():
    assert "speed" not in notices_of(content("flag_offered_as_speed.csv"))


def test_the_newest_municipality_is_placed_at_its_town():
    site = evaluate_sites(sites_in(content("new_municipality.csv"))).iloc[0]
    assert (site["status"], site["uf"]) == ("covered", "MT")
    assert (site["lat_deg"], site["lon_deg"]) == pytest.approx((-13.51, -55.15), abs=0.01)


def test_a_spot_that_skips_a_level_is_part_of_the_one_beam():
    beams = read_beams(REPORTED / "fp_spot_skips_a_level.kml")
    peak, between, rim, outside = evaluate_sites(read_sites(REPORTED / "fp_spot_sites.csv"), beams=beams)[
        "beam_offset_db"
    ]
    assert len(beams.beams) == 1
    assert (
        peak == pytest.approx(0, abs=0.01) and -3 <= between <= -2 and -4 <= rim <= -3 and np.isnan(outside)
    )
