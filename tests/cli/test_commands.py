import io
import json
import re
import socket
import subprocess
import sys

import pandas as pd
import pytest

from sgdc_core.columns import DETAIL_COLUMNS, RESULT_COLUMNS
from tests.helpers import FIXTURES, at, gxt, in_brazil, schools
from tests.io.sample_files import xls


def test_site_json_is_the_librarys_row(sgdc):
    site = json.loads(
        sgdc("site", "--lat", -15.8, "--lon", 312.12, "--alt-m", 882, "--date", "2027-01-15", "--json").out
    )
    assert tuple(site) == RESULT_COLUMNS + DETAIL_COLUMNS
    row = at(-15.8, -47.88, 882)
    assert site.items() >= {name: None if pd.isna(value) else value for name, value in row.items()}.items()


def test_detail_comes_last_in_every_table_and_is_not_read_back_as_the_users(sgdc, tmp_path):
    (tmp_path / "a.csv").write_text("name,lat,lon,obs\nBelém,-1.4554,-48.4898,x\n", encoding="utf-8")
    for command in ("batch", "plan"):
        sgdc(command, "a.csv", "--detail", "--ranges", "-o", "b.csv")
        table = pd.read_csv("b.csv")
        assert tuple(table.columns[-11:]) == DETAIL_COLUMNS and table["weaker_link"].item() == "return"
        assert "spare_db" not in sgdc("batch", "b.csv").out
    assert "--detail" in sgdc("plan", "a.csv", "--detail", "--brief", code=2).err


def test_the_budget_is_the_same_in_words_in_json_and_in_one_sites_report(sgdc, tmp_path):
    (tmp_path / "a.csv").write_text("city,uf\nBelém,PA\n", encoding="utf-8")
    site = json.loads(sgdc("site", "Belém, PA", "--json", "--budget").out)
    assert site["budget"]["cnir"]["forward_faded"] == site["forward_faded_cnir_db"]
    sgdc("report", "a.csv", "-o", "a.html")
    for text in (
        sgdc("site", "Belém, PA", "--budget").out,
        (tmp_path / "a.html").read_text(encoding="utf-8"),
    ):
        assert "Rain height" in text and all(f"{db:.2f}" in text for db in site["budget"]["cnir"].values())


def test_site_in_words(sgdc):
    text = " ".join(sgdc("site", "alegrete, rs").out.split())
    for words in (
        "Alegrete, RS Can be served, on a 20 Mb/s plan",
        "about 8.6 h down",
        "worst month",
        "shared by all",
        "sun outages",
        "modelled",
    ):
        assert words in text
    assert "below the horizon" in sgdc("site", "--lat", 35, "--lon", 139).out


def test_set_overrides_the_file_which_overrides_the_preset(sgdc, tmp_path):
    (tmp_path / "s.toml").write_text("dish_m = 1.5\navailability_pct = 99.7\n")
    output = sgdc("batch", "sites.csv", "--preset", "study", "--scenario", "s.toml", "--set", "dish_m=1,2")
    table = pd.read_csv(io.StringIO(output.out))
    assert table.loc[0, ["name", "rain_map", "availability_pct", "dish_m"]].tolist() == [
        "Ipê",
        "p837-6",
        99.7,
        1.2,
    ]
    assert table["status"].tolist() == ["covered", "invalid"]
    assert "Invalid: 1" in output.err


def test_a_saved_scenario_is_a_list_of_sites_too(sgdc):
    table = pd.read_csv(io.StringIO(sgdc("batch", FIXTURES / "scenario-v1.toml").out))
    assert table.loc[0, ["name", "dish_m"]].tolist() == ["Escola Ipê", 1.2]


@pytest.mark.parametrize(
    ("name", "start"),
    [("o.csv", b"\xef\xbb\xbfname;"), ("o.XLSX", b"PK"), ("o.geojson", b"{"), ("o.kml", b"<?xml")],
)
def test_the_extension_picks_the_format(sgdc, tmp_path, name, start):
    sgdc("batch", "sites.csv", "-o", name, "--dialect", "br")
    assert (tmp_path / name).read_bytes().startswith(start)


def test_long_work_shows_progress(sgdc):
    in_brazil(25_000).to_csv("many.csv", index=False)
    assert "Computing: 25,000 of 25,000 rows" in sgdc("batch", "many.csv", "-o", "out.csv").err
    assert len(pd.read_csv("out.csv")) == 25_000
    assert (
        "Gravando: 25.000 de 25.000 linhas" in sgdc("batch", "many.csv", "-o", "out.csv", "--lang", "pt").err
    )


def test_the_version(sgdc):
    assert re.fullmatch(r"sgdc \d+\.\d+\.\d+\n", sgdc("--version").out)


def test_study(sgdc):
    document = json.loads(sgdc("study", "--json").out)
    assert len(document["figures"]) == 60
    assert {figure["reason"] for figure in document["figures"]} - {None} <= set(document["errata"])
    assert "22.54" in sgdc("study").out


def test_network(sgdc):
    down = "--gateway-down", "brasilia", "--gateway-down", "Campo Grande"
    network = json.loads(sgdc("network", "--sites", "sites.csv", *down, "--json").out)
    assert list(network) == ["forward_gbps", "return_gbps", "beams"]
    beams = pd.DataFrame(network["beams"]).set_index("beam_id")
    assert beams.columns.tolist() == ["gateway", "forward_mbps", "sites", "load"]
    assert network["forward_gbps"] == pytest.approx(beams["forward_mbps"].sum() / 1000)
    assert beams.at[24, "load"] == pytest.approx(1 / at(-15.8, -47.88)["forward_clear_mbps"])
    assert "Salvador takes over the beams of Brasília" in sgdc("network", *down).out


def test_footprints_reach_every_command(sgdc, tmp_path):
    (tmp_path / "real.gxt").write_text(gxt())
    assert json.loads(sgdc("site", "Brasília", "--beams", "real.gxt", "--json").out)["beam_id"] == "T1"
    assert (
        pd.read_csv(io.StringIO(sgdc("batch", "sites.csv", "--beams", "real.gxt").out))["footprints"][0]
        == "real.gxt"
    )
    assert [
        b["beam_id"] for b in json.loads(sgdc("network", "--beams", "real.gxt", "--json").out)["beams"]
    ] == ["T1"]
    sgdc("report", "sites.csv", "-o", "r.html", "--beams", "real.gxt")
    report = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "real.gxt" in report
    assert "modelled" not in report


@pytest.mark.parametrize(("count", "cards", "rows"), [(50, 50, 0), (51, 0, 51)])
def test_a_report_has_cards_up_to_fifty_sites_and_a_table_beyond(sgdc, tmp_path, count, cards, rows):
    in_brazil(count).assign(name="Escola").to_csv("list.csv", index=False)
    sgdc("report", "list.csv", "-o", "r.html", "--lang", "pt")
    report = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert (report.count("<article"), report.count("<tr><td>Escola")) == (cards, rows)
    assert "são um modelo" in report
    assert "Nenhum feixe está lotado" in report


# Manaus's beam carries 791 Mb/s there, so 39 guarantees of 20 Mb/s fit, and all 60 at a contention of 31.
CROWDED = "city,plan_mbps\n" + "Manaus,400\n" * 60 + "Xapuri,20\nBelém/PA,20\n"


def test_a_report_says_when_sites_meet_the_target_but_do_not_fit(sgdc, tmp_path):
    (tmp_path / "list.csv").write_text(CROWDED, encoding="utf-8")
    sgdc("report", "list.csv", "-o", "r.html", "--no-appendix")
    report = (tmp_path / "r.html").read_text(encoding="utf-8")
    for words in (
        "38 of 62 sites can be served",
        "62 sites have no coordinates",
        "around Manaus (24)",
        "<td>Amazonas</td><td>60</td><td>36</td><td>60%</td><td>Full beams</td>",
        "<td>Pará</td><td>1</td><td>1</td><td>100%</td>",
    ):
        assert words in report
    assert "Appendix" not in report


def test_plan(sgdc, tmp_path):
    (tmp_path / "list.csv").write_text(CROWDED, encoding="utf-8")
    printed = sgdc("plan", "list.csv")
    table = pd.read_csv(io.StringIO(printed.out))
    assert "38 of 62 sites can be served" in printed.err
    assert table.columns[table.columns.get_loc("date") + 1] == "plan_outcome"
    document = json.loads(sgdc("plan", "list.csv", "--json", "-o", "out.xlsx", "--workbook").out)
    assert {name: count for name, count in document["outcomes"].items() if count} == table[
        "plan_outcome"
    ].value_counts().to_dict()
    assert document["beams"][0]["short_mbps"] == 24 * 20
    assert {
        "setting": "contention",
        "value": 33,
        "added": 24,
        "dishes": [{"dish_m": 0.8, "count": 62}],
    } in document["remedies"]
    assert pd.ExcelFile("out.xlsx", engine="openpyxl").sheet_names == ["Summary", "Sites", "Beams"]
    assert "20 of 62" in sgdc("plan", "list.csv", "--preset", "gesac", "-o", "out.csv").out


def test_a_saved_scenario_keeps_its_gateways_off_until_others_are_named(sgdc, tmp_path):
    (tmp_path / "s.toml").write_text('gateways_down = ["Salvador", "Rio de Janeiro"]')
    for more, down in (((), 1), (("--gateway-down", "Rio"), 0)):
        document = json.loads(sgdc("plan", "sites.csv", "--scenario", "s.toml", *more, "--json").out)
        assert document["outcomes"]["gateway_down"] == down


def test_a_scenario_warns_until_the_footprints_that_it_names_are_given(sgdc, tmp_path):
    (tmp_path / "operator.gxt").write_text(gxt())
    saved = FIXTURES / "scenario-v1.toml"
    assert "“operator.gxt”" in sgdc("batch", saved).err
    assert "“operator.gxt”" in sgdc("site", "Manaus", "--scenario", saved).err
    (tmp_path / "dish.toml").write_text("dish_m = 1.5")
    assert "“operator.gxt”" in sgdc("batch", saved, "--scenario", "dish.toml").err
    assert sgdc("batch", saved, "--scenario", saved).err.count("“operator.gxt”") == 1
    assert "“operator.gxt”" not in sgdc("batch", saved, "--beams", "operator.gxt").err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("site", "a place"),
        ("site --bogus", "No such option"),
        ("site Atlantis", "Atlantis"),
        ("site Manaus --lat 1", "either"),
        ("site --lat 91 --lon 0", "91"),
        ("site --lat nan --lon 0", "nan"),
        ("site Manaus --alt-m nan", "altitude_m"),
        ("site Manaus --set dish_m=99", "dish_m must be a number from 0.3 to 15"),
        ("site Manaus --set dish_m=inf", "dish_m"),
        ("site Manaus --set dsh_m=1", "dish_m"),
        ("site Manaus --set dish_m", "FIELD=VALUE"),
        ("site Manaus --preset x", "study"),
        ("site Manaus --date 31/12", "YYYY-MM-DD"),
        ("site Manaus --scenario sites.csv", "TOML"),
        ("site Manaus --beams sites.csv", "list of sites"),
        ("site Manaus --wrong", "--wrong"),
        ("batch missing.csv", "missing.csv"),
        ("batch .", "Cannot read"),
        ("batch sites.csv -o out.pdf", ".xlsx"),
        ("batch sites.csv -o sites.csv", "overwrite the input file sites.csv"),
        ("batch sites.csv -o nowhere/out.csv", "Cannot write"),
        ("plan sites.csv --workbook", ".xlsx"),
        ("plan sites.csv --gateway-down Recife", "Recife"),
        ("report sites.csv", "--output"),
        ("network --gateway-down Recife", "Recife"),
        ("dashboard --port 0", "--port"),
        ("fly", "fly"),
    ],
)
def test_bad_input_is_one_line_and_exit_code_2(sgdc, arguments, cause):
    output = sgdc(*arguments.split(), code=2)
    assert output.out == ""
    assert len(output.err.splitlines()) == 1
    assert cause in output.err


def test_a_port_in_use_is_named(sgdc):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}" in sgdc("dashboard", "--port", port, code=2).err


def test_the_sheet_the_columns_and_the_zone_can_be_chosen(sgdc, tmp_path):
    rows = [("Nome", "Apelido", "lat", "lon", "a", "b"), ("Um", "Aurora", -3, -60, 442900, 9409400)]
    (tmp_path / "a.xls").write_bytes(xls([("cidade",), ("Manaus",)], rows))

    def first(*options):
        return sgdc("batch", "a.xls", *options).out.splitlines()[1]

    assert first().startswith("Manaus,")
    assert first("--sheet", "S1").startswith("Um,-3,-60,")
    chosen = ["--sheet", "S1", "--column", "name=apelido", "--column", "utm_e=a", "--column", "utm_n=6"]
    assert first(*chosen, "--utm-zone", "24S").startswith("Aurora,-5.34297")
    assert "--utm-zone" in sgdc("plan", "a.xls", *chosen, code=2).err
    assert (
        "sites have none" in sgdc("report", "a.xls", "-o", "a.html", "--sheet", "S1", "--column", "name=").err
    )
    for options, words in (
        (["--sheet", "S2"], "It has: “S0”, “S1”"),
        (["--column", "lat=1"], "roles are: name, lat_deg"),
        (["--column", "name=Escola"], "no column “Escola”"),
        (["--utm-zone", "7"], "18 to 26"),
    ):
        assert words in sgdc("network", "--sites", "a.xls", *options, code=2).err


def test_one_site_does_not_wait_for_scipy():
    command = [sys.executable, "-X", "importtime", "-m", "sgdc_core", "site", "Alegrete, RS"]
    log = subprocess.run(command, capture_output=True, text=True, encoding="utf-8", check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "pandas" in imported
    assert "scipy" not in imported


@pytest.mark.parametrize(
    ("typed", "lat_deg", "said"),
    [("-3.5, -62.3", -3.5, ""), ("Maturacá", 0.6, "indigenous village in"), ("Belo Monte", -9.8, "")],
)
def test_site_takes_what_the_search_box_does(sgdc, typed, lat_deg, said):
    output = sgdc("site", typed, "--json")
    assert json.loads(output.out)["lat_deg"] == pytest.approx(lat_deg, abs=0.1) and said in output.err


def test_a_reports_table_stops_where_a_browser_would_and_says_so(sgdc, tmp_path, monkeypatch):
    monkeypatch.setattr("sgdc_core.report.page.MOST_APPENDIX_ROWS", 55)
    (tmp_path / "long.csv").write_text(schools(60), encoding="utf-8")
    assert "the first 55 of the 60 sites" in sgdc("report", "long.csv", "-o", "r.html").err
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "the first 55 of the 60 sites" in page and "Escola 54<" in page and "Escola 55<" not in page
