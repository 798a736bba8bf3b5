import io
import json
import math
import re

import pandas as pd
import pytest

from sgdc_core import InputError, Scenario, evaluate_sites, plan_sites
from sgdc_core.io.exports.beam_table import write_beams_csv, write_beams_workbook
from sgdc_core.io.exports.xlsx_cells import Book
from sgdc_core.io.footprints.reader import layout_from_bytes
from sgdc_core.satellite.beams import MODELLED, MODELLED_FIELDS, modelled_layout
from tests.helpers import DATE, ROOT, ellipse, gxt, in_brazil
from tests.io.sample_files import xls

HEADER = "Feixe;Latitude do centro;Longitude do centro;Largura (°);Portadoras;Cor;Gateway;EIRP (dBW);G/T\n"
TABLE = HEADER + "Norte;-3,1;-60;1,250;2;1;Rio;62,5;−1,5\nCentro;-15,8;-47,9;0,65;4;2;Brasília;;\n"
CENTRE = {"center_lat_deg": -15.8, "center_lon_deg": -47.9, "beamwidth_deg": 0.65}


def read(content):
    return layout_from_bytes(content.encode() if isinstance(content, str) else content, "mine")


def said(content):
    return " ".join(map(str, read(content).notices))


def described(layout):
    return pd.DataFrame({name: layout.values(name) for name in (*MODELLED_FIELDS, "eirp_dbw", "gt_db_k")})


def written(layout, form):
    out = io.BytesIO()
    if form == "xlsx":
        write_beams_workbook(layout, out, "pt")
    else:
        write_beams_csv(layout, out, brazilian=form == "br")
    return out.getvalue()


def feature(properties, geometry=None):
    return json.dumps({"type": "Feature", "geometry": geometry, "properties": properties})


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        "Feixes do SGDC\n\n" + TABLE.replace("dBW", "dBw"),
        "Beam ID,Centre latitude,Centre longitude,3 dB beamwidth (deg),No. of carriers,Colour,Gateway,"
        "Peak EIRP,G/T (dB/K)\nNorte,3°06'S,60 W,1.250°,2,1.0,rio,62.5 dBW,-1.5 dB/K\n"
        "Centro,-15.8,312.1,0.65,4,2,Brasilia,-,\n",
    ],
    ids=range(3),
)
def test_a_table_as_people_write_it(text):
    assert described(read(text)).to_numpy().tolist() == [
        ["Norte", -3.1, -60, 1.25, 2, 1, "Rio de Janeiro", 62.5, -1.5],
        pytest.approx(["Centro", -15.8, -47.9, 0.65, 4, 2, "Brasília", math.nan, math.nan], nan_ok=True),
    ]
    assert "not used" not in said(text)


def test_the_manuals_example_is_read():
    page = (ROOT / "docs/beams.md").read_text(encoding="utf-8")
    assert read(re.search(r"```csv\n(Feixe.*?)```", page, re.DOTALL)[1]).beams[0].eirp_dbw == 62.5


def test_the_beams_are_found_behind_a_sheet_of_sites():
    out = io.BytesIO()
    with Book(out) as book:
        book.add_table("Locais", pd.DataFrame({"Nome": ["A"], "Latitude": [-3.0], "Longitude": [-60.0]}))
        book.add_table("Feixes", pd.DataFrame([CENTRE]))
    assert read(out.getvalue()).beams[0].center_lat_deg == -15.8
    assert "“Feixes” was read" in said(out.getvalue())
    assert "numbered in the order of the rows" in said(out.getvalue())


def test_an_old_workbook():
    assert read(xls([list(CENTRE), list(CENTRE.values())])).beams[0].beamwidth_deg == 0.65


REFUSED = {
    "Line 3: “Largura .°.” must be a number from 0.05 to 18, not “650”": TABLE.replace("0,65", "650"),
    "Line 2: “EIRP .dBW.” must be .* not “alta”": TABLE.replace("62,5", "alta"),
    "Line 2: “Portadoras” must be a whole number": TABLE.replace(";2;1;", ";2,5;1;"),
    "Line 3: The cell under “Latitude do centro” is empty": TABLE.replace("-15,8", ""),
    "Line 3: The satellite cannot see": TABLE.replace("-47,9", "47,9"),
    "Line 3: Beam “Norte” is already on line 2": TABLE.replace("Centro;", "Norte;"),
    "Line 2: .*Recife": TABLE.replace("Rio", "Recife"),
    "Line 3: The row has 5 cells": "beam,lat,lon,width\n1,-3,-60,1\n2,-9,-50,0,65\n",
    "No column was found with the beam's width": TABLE.replace("(°)", "(km)"),
    "No column was found with the centre's longitude": TABLE.replace(
        "Longitude do centro", "Longitude (rad)"
    ),
    "Both “EIRP .dBW.” and “PIRE”": TABLE.replace("G/T", "PIRE"),
    "list of sites": "Escola;Latitude;Longitude\nIpê;-15,8;-47,9\n",
    "looks like a list": "Escola;Município;UF\nIpê;Xapuri;AC\n",
    "no header": "Norte,-3.1234,-60.2345,0.65\nSul,-29.5432,-50.1234,0.65\n",
    "No beams were found": HEADER,
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals(cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(REFUSED[cause])
    assert refusal.value.message.text("pt") != str(refusal.value)


def test_notices():
    assert "own EIRP: 1 of 2. For them it replaces the setting" in said(TABLE)
    assert "own G/T: 1 of 2" in said(TABLE)
    assert "quarter of the EIRP" not in said(TABLE)
    assert "quarter of the EIRP" in said(TABLE.replace("0,65;4", "0,65;5"))
    assert "“azul” = 1." in said(TABLE.replace(";1;Rio", ";Azul;Rio").replace(";2;Bras", ";AZUL;Bras"))
    at_edge = TABLE.replace("EIRP (dBW)", "EIRP na borda")
    assert "not used: “EIRP na borda”" in said(at_edge)
    assert not read(at_edge).has_own_eirp


def test_a_beams_own_power_stands_for_the_settings_in_any_format():
    own = CENTRE | {"eirp_dbw": 58, "gt_db_k": 12}
    data = "".join(f"<Data name='{name}'><value>{value}</value></Data>" for name, value in own.items())
    kml = f"<kml><Placemark><ExtendedData>{data}</ExtendedData></Placemark></kml>"
    site = pd.DataFrame({"lat_deg": [-15.0], "lon_deg": [-47.0]})
    plain = read(feature(CENTRE))
    forward = evaluate_sites(site, Scenario(eirp_dbw=58), beams=plain, date=DATE).iloc[0]
    back = evaluate_sites(site, Scenario(satellite_gt_db_k=12), beams=plain, date=DATE).iloc[0]
    for content in (feature(own), kml, pd.DataFrame([own]).to_csv(index=False)):
        found = evaluate_sites(site, beams=read(content), date=DATE).iloc[0]
        assert found["forward_clear_cnir_db"] == forward["forward_clear_cnir_db"]
        assert found["return_clear_mbps"] == back["return_clear_mbps"]
        assert found["study_cn_db"] == back["study_cn_db"] != forward["study_cn_db"]


def test_a_map_files_unused_properties_are_named():
    assert "not used: “polarização”." in said(feature(CENTRE | {"Polarização": "RHCP", "eirp_dbw": 60}))
    outline = {"type": "Polygon", "coordinates": [ellipse(-48, -15, 2)]}
    assert "not used: “eirp_dbw”, “gt_db_k”." in said(feature({"eirp_dbw": 60, "gt_db_k": 9}, outline))
    assert "not used" not in said(feature({"name": "K1", "level": -3}, outline))


@pytest.mark.parametrize("form", ["intl", "br", "xlsx"])
def test_the_model_written_and_read_back_is_the_model(form):
    layout = read(written(modelled_layout(), form))
    assert layout.source == MODELLED
    assert "unchanged copy of the modelled beams" in str(layout.notices)
    pd.testing.assert_frame_equal(described(layout), described(modelled_layout()), check_exact=True)


def test_a_copy_gives_the_same_plan_even_when_it_is_not_known_for_one():
    text = written(modelled_layout(), "intl").decode()
    layout = read(text.replace(",,,modelled", f",{Scenario().eirp_dbw},,modelled", 1))
    assert layout.source == "mine"
    assert "all of its footprints are modelled" in str(layout.notices)
    assert layout.values("color").tolist() == modelled_layout().values("color").tolist()
    sites = in_brazil(600)
    scenario = Scenario(contention=1)
    expected = plan_sites(sites, scenario, date=DATE)
    pd.testing.assert_frame_equal(plan_sites(sites, scenario, beams=layout, date=DATE), expected)


@pytest.mark.parametrize("form", ["intl", "br", "xlsx"])
def test_a_users_own_beams_come_back_as_they_were(form):
    rows = [f"=K{n};{-n},125;-50;1,125;3;{n};Rio;{50 + n},125;\n" for n in range(1, 13)]
    layout = read(HEADER + "".join(rows))
    content = written(layout, form)
    assert b"\n=K" not in content
    assert layout.values("color").tolist() == list(range(1, 13))
    pd.testing.assert_frame_equal(described(read(content)), described(layout), check_exact=True)


def test_contours_are_no_table():
    with pytest.raises(InputError, match="given by contours cannot be written as a table"):
        written(read(gxt()), "intl")
