"""--where, --brief, --first and --count."""

import csv
import io
import json

import openpyxl
import pandas as pd
import pytest

from sgdc_core import Scenario, plan_sites
from tests.helpers import schools, sites_in

TIGHT = ("--set", "plan_mbps=100", "--set", "contention=2")


@pytest.fixture
def expected(sgdc, tmp_path):
    (tmp_path / "schools.csv").write_text(listed := schools(900), encoding="utf-8")
    return plan_sites(sites_in(listed), Scenario(plan_mbps=100, contention=2))


@pytest.mark.parametrize(
    ("conditions", "query"),
    [
        (["UF=MG"], "UF == 'MG'"),
        (["uf=minas gerais", "uf=PA"], "UF in ('MG', 'PA')"),
        (
            ["localizacao=RURAL", "plan_outcome=connected"],
            "Localização == 'Rural' and plan_outcome == 'connected'",
        ),
        (["Resultado=Feixe lotado"], "plan_outcome == 'beam_full'"),
        (["gateway=brasilia"], "gateway == 'Brasília'"),
        (["beam_id=24"], "beam_id == 24"),
    ],
)
def test_where_chooses_rows_and_changes_no_outcome(sgdc, expected, conditions, query):
    where = [part for each in conditions for part in ("--where", each)]
    rows = expected[expected.eval(query, engine="python").fillna(False).astype(bool)]
    document = json.loads(
        sgdc("plan", "schools.csv", *TIGHT, *where, "--count", "Matrículas", "--json", "-o", "o.csv").out
    )
    table = pd.read_csv("o.csv")
    assert 0 < len(rows) == document["sites"] < len(expected)
    assert (
        table[["name", "plan_outcome"]].to_numpy().tolist()
        == rows[["name", "plan_outcome"]].to_numpy().tolist()
    )
    served = rows[rows["plan_outcome"] == "connected"]
    assert (
        document["outcomes"]["connected"] == sum(each["count"] for each in document["dishes"]) == len(served)
    )
    assert {each["uf"]: each["sites"] for each in document["states"]} == rows["UF"].value_counts().to_dict()
    assert document["counted"]["connected"] == served["Matrículas"].astype(int).sum()


def test_a_remedy_is_counted_before_the_filter_on_the_outcome(sgdc, expected):
    def remedies(*where):
        return json.loads(sgdc("plan", "schools.csv", *TIGHT, "--where", "UF=MG", *where, "--json").out)[
            "remedies"
        ]

    assert remedies() == remedies("--where", "plan_outcome=connected") != []


def test_a_misspelt_column_is_an_error_and_a_value_that_matches_nothing_is_said(sgdc, expected):
    assert (
        "Did you mean “Localização”"
        in sgdc("plan", "schools.csv", "--where", "Localisação=Rural", code=2).err
    )
    assert "COLUMN=VALUE" in sgdc("plan", "schools.csv", "--where", "Rural", code=2).err
    assert (
        "Você quis dizer" in sgdc("plan", "schools.csv", "--count", "matricula", "--lang", "pt", code=2).err
    )
    said = sgdc("plan", "schools.csv", "--where", "Localização=Rurais").err
    assert "No row has “Rurais” in the column “Localização”. The nearest is “Rural”" in said
    assert "nothing to show" in sgdc("report", "schools.csv", "--where", "UF=XX", "-o", "s.pptx", code=2).err


def test_a_sum_of_codes_is_questioned(sgdc, tmp_path):
    (tmp_path / "coded.csv").write_text("name,lat,lon,INEP,pupils\nA,-3,-60,0123,40\nB,-9,-67,0456,25\n")
    assert "“INEP” looks like codes" in sgdc("plan", "coded.csv", "--count", "INEP").err
    assert "codes" not in sgdc("plan", "coded.csv", "--count", "pupils").err


def test_new_columns_come_last_and_only_when_asked_for(sgdc, expected):
    plain, ruled = (
        pd.read_csv(io.StringIO(sgdc("plan", "schools.csv", *more).out))
        for more in (
            (),
            ("--first", "spread", "--first", "most:Matrículas", "--set", "capacity_share_pct=42"),
        )
    )
    assert plain.columns[-3:].tolist() == ["gateways_down", "overhead_pct", "upload_mbps"]
    assert ruled.columns.tolist() == [*plain.columns[:-2], "capacity_share_pct", "first", *plain.columns[-2:]]
    assert ruled["first"][0] == "spread|most:Matrículas"
    assert "counted" not in json.loads(sgdc("plan", "schools.csv", "--json").out)


def test_a_scenario_file_carries_the_rules_and_an_option_overrides_them(sgdc, expected, tmp_path):
    (tmp_path / "s.toml").write_text(
        'format_version = 3\nfirst = ["remote"]\ncount = "Matrículas"\n', encoding="utf-8"
    )

    def planned(*more):
        return json.loads(sgdc("plan", "schools.csv", *TIGHT, "--json", *more).out)

    assert planned("--scenario", "s.toml") == planned("--first", "remote", "--count", "Matrículas")
    assert planned("--scenario", "s.toml", "--first", "spread") == planned(
        "--first", "spread", "--count", "Matrículas"
    )


HOSTILE = """Nome;lat;lon;Cidade;UF;Código;=Obs
=1+1;-3,1;-60,02;Manaus;AM;007;@SUM(A1)
"Ipê; ""Roxo"" <b>";;;Xapuri;AC;012;+55 61
Belém;-1,4554;-48,4898;Belém;PA;3;
Ruim;x;1;;;4;-2+3
"""


@pytest.mark.parametrize("lang", ["en", "pt"])
@pytest.mark.parametrize("name", ["brief.csv", "brief.xlsx"])
def test_the_brief_table_reads_back_as_its_list(sgdc, tmp_path, lang, name):
    (tmp_path / "list.csv").write_text(HOSTILE, encoding="utf-8")
    sgdc("plan", "list.csv", "--brief", "--lang", lang, "-o", name)
    sites, again = sites_in(HOSTILE), sites_in((tmp_path / name).read_bytes())
    same = [column for column in sites if column not in ("altitude_m", "reader_remark", "lat_deg", "lon_deg")]
    assert again.columns.tolist() == sites.columns.tolist()
    pd.testing.assert_frame_equal(again[same], sites[same])
    before, after = (plan_sites(each)[["lat_deg", "plan_outcome"]] for each in (sites, again))
    pd.testing.assert_frame_equal(after[:3], before[:3])
    assert [remark and remark.flag for remark in again["reader_remark"]] == [
        None,
        "placed",
        None,
        "invalid",
    ]


def test_the_brief_table_is_in_words_and_text_stays_text(sgdc, tmp_path):
    (tmp_path / "list.csv").write_text(HOSTILE, encoding="utf-8")
    printed = sgdc("plan", "list.csv", "--brief", "--lang", "pt", "--set", "availability_pct=99.58").out
    rows = list(csv.DictReader(io.StringIO(printed), delimiter=";"))
    assert list(rows[0])[:7] == ["Local", "Cidade", "UF", "Código", "'=Obs", "Latitude (°)", "Longitude (°)"]
    assert [rows[0][name] for name in ("Local", "'=Obs", "Latitude (°)", "Resultado")] == [
        *("'=1+1", "'@SUM(A1)", "-3,1", "Pode ser atendido")
    ]
    assert "antena de 1 m" in rows[2]["Motivo"]
    assert len(rows[0]) < 30
    sgdc("plan", "list.csv", "--brief", "-o", "brief.xlsx")
    cell = openpyxl.load_workbook("brief.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_a_site_that_does_not_fit_is_told_its_place_in_the_queue(sgdc, tmp_path):
    (tmp_path / "list.csv").write_text("city,plan_mbps\n" + "Manaus,400\n" * 41, encoding="utf-8")
    last = sgdc("plan", "list.csv", "--brief").out.splitlines()[-1]
    assert "number 41 in its queue, which is served up to number 36" in last


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["plan", "sites.csv", "--brief", "--ranges"], "goes with neither --workbook nor --ranges"),
        (["plan", "sites.csv", "--where", "uf=Narnia"], "“Narnia” is not a Brazilian state"),
        (["plan", "sites.csv", "--where", "plan_outcome=conected"], "Did you mean connected?"),
        (["plan", "sites.csv", *(f"--first=is:a={n}" for n in range(21))], "the limit of 20 rules"),
        (["plan", "bare.toml"], "The scenario file has no sites"),
        (["plan", "bare.toml", "--sheet", "A"], "not a scenario file"),
        (["report", "sites.csv", "-o", "out.pdf"], "one of: .html, .pptx"),
        (["report", "sites.csv", "-o", "out.html", "--title", "x" * 301], "the limit of 300 characters"),
        (["report", "sites.csv", "-o", "out.html", "--baseline", "bad.toml"], "bad.toml: dish_m"),
    ],
)
def test_options_that_cannot_be_met_name_the_cause(sgdc, tmp_path, arguments, cause):
    (tmp_path / "bare.toml").write_text("dish_m = 1.2\n")
    (tmp_path / "bad.toml").write_text("dish_m = 99\n")
    assert cause in sgdc(*arguments, code=2).err


def test_cells_that_are_no_numbers_are_named_where_they_are_counted(sgdc, tmp_path):
    (tmp_path / "pupils.csv").write_text("name,lat,lon,pupils\nA,-3,-60,40\nB,-9,-67,many\n")
    said = sgdc("plan", "pupils.csv", "--count", "pupils", "--json")
    assert "other than a number in “pupils”, and counts as having none: B" in said.err
    assert sum(json.loads(said.out)["counted"].values()) == 40


def test_a_baseline_with_other_gateways_says_so(sgdc, tmp_path):
    (tmp_path / "before.toml").write_text('gateways_down = ["Salvador"]\n')
    sgdc("report", "sites.csv", "-o", "out.html", "--baseline", "before.toml")
    assert "Gateways switched off: from Salvador to none." in (tmp_path / "out.html").read_text(
        encoding="utf-8"
    )


def test_a_baselines_own_sites_are_said_to_be_unused_in_the_chosen_language(sgdc, tmp_path):
    (tmp_path / "before.toml").write_text("[[sites]]\nlat_deg = -3.1\nlon_deg = -60.0\n")
    said = sgdc("report", "sites.csv", "-o", "out.html", "--baseline", "before.toml", "--lang", "pt").err
    assert "Os locais do cenário de referência não são usados" in said
