"""A site on several rows counts once, and one that is connected already is not paid for again."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from sgdc_core import InputError, Scenario, plan_sites, read_sites
from sgdc_core.sites.listing import Listing
from tests.helpers import FIXTURES, sites_in

REPORTED = FIXTURES / "reported"
STAGES = """Escola;INEP;Latitude;Longitude;Etapa;Alunos
Ipê;12000001;-9,97;-67,81;Fundamental;60
Buriti;12000002;-9,97;-67,81;Fundamental;100
Ipê;12000001;-9,97;-67,81;Médio;70
"""


def first_rows(text):
    return Listing.of(sites_in(text)).identities.first_row.tolist()


def summary(sgdc, *arguments):
    return json.loads(sgdc("plan", *arguments, "--json").out)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Nome;CNES;Lat;Lon\nA;0012;-9,9;-67,8\nOutro nome;12;-9,9;-67,8\n", [0, 0]),
        ("Nome;CNES;Lat;Lon\nA;12;-9,9;-67,8\nA;13;-9,9;-67,8\n", [0, 1]),
        ("Nome;CNES;Lat;Lon\nA;12;-9,9;-67,8\nA;12;-9,8;-67,8\n", [0, 1]),
        ("Nome;CNES;Lat;Lon\nA;0;-9,9;-67,8\nB;0;-9,9;-67,8\nB;;-9,9;-67,8\n", [0, 1, 1]),
        ("Nome;id;Lat;Lon\nA;1;-9,9;-67,8\nA;2;-9,9;-67,8\n", [0, 1]),
        ("Nome;Lat;Lon\nSão José;-9,9;-67,8\n SAO  JOSE;-9,9;-67,8\nB;-9,9;-67,8\n", [0, 0, 2]),
        ("Lat;Lon\n-9,9;-67,8\n-9,9;-67,8\n", [0, 1]),
        ("Nome;Lat;Lon\nUBS;-9,9;-67,8\nUBS;-9,9;-67,8\nUBS;-9,8;-67,8\n", [0, 1, 2]),
        ("Nome;Município;UF\nA;Xapuri;AC\nA;Xapuri;AC\n", [0, 1]),
        ("Nome;INEP;Município;UF\nA;7;Xapuri;AC\nA;7;Xapuri;AC\n", [0, 0]),
        ("Município;UF;Lat;Lon\nXapuri;AC;-10,65;-68,5\nXapuri;AC;-10,65;-68,5\n", [0, 1]),
        ("CO_MUNICIPIO;Lat;Lon\n1200708;-10,65;-68,5\n1200708;-10,65;-68,5\n", [0, 1]),
        ("Código;Lat;Lon\n1200708;-10,65;-68,5\n1200708;-10,65;-68,5\n", [0, 1]),
        ("Nome;CO_TIPO;Lat;Lon\nA;2;-9,9;-67,8\nB;2;-9,9;-67,8\nC;2;-9,8;-67,8\n", [0, 1, 2]),
    ],
)
def test_which_rows_are_one_site(text, expected):
    assert first_rows(text) == expected


@pytest.mark.parametrize(
    ("listed", "connected", "expected"),
    [
        (
            "CO_ENTIDADE;Lat;Lon\n01;-9,9;-67,8\n2;-9,9;-67,8\n",
            "Código INEP;Lat;Lon\n1;-9,5;-67,5\n",
            [True, False],
        ),
        ("Nome;INEP;Lat;Lon\nA;1;-9,9;-67,8\n", "Nome;INEP;Lat;Lon\nA;2;-9,9;-67,8\n", [False]),
        (
            "Nome;INEP;Lat;Lon\nA;1;-9,9;-67,8\nB;2;-9,9;-67,8\n",
            "Nome;Lat;Lon\nA;-9,9;-67,8\n",
            [True, False],
        ),
        ("Nome;INEP;Lat;Lon\nA;1;-9,9;-67,8\n", "Nome;CNES;Lat;Lon\nB;1;-9,9;-67,8\n", [False]),
        (
            "Nome;id;Lat;Lon\nA;1;-9,9;-67,8\nB;2;-9,8;-67,8\n",
            "Nome;id;Lat;Lon\nB;1;-9,8;-67,8\n",
            [False, True],
        ),
    ],
)
def test_which_listed_sites_are_connected_already(listed, connected, expected):
    found = Listing.of(sites_in(listed)).identities.found_in(Listing.of(sites_in(connected)).identities)
    assert found.tolist() == expected


def test_a_site_that_is_only_near_a_connected_one_says_so():
    with pytest.warns(UserWarning) as warned:
        plan = plan_sites(sites_in(STAGES), existing=sites_in(STAGES).iloc[:1])
    assert plan["plan_outcome"].tolist() == ["already_connected", "connected", "repeated"]
    assert plan["note"].fillna("").str.contains("Within 100 m").tolist() == [False, True, False]
    assert len(warned) == 2


def test_a_tower_is_paid_for_once(sgdc):
    options = REPORTED / "row_per_transmitter.csv", "--set", "budget_brl=100000"
    document = summary(sgdc, *options)
    assert (document["sites"], document["outcomes"]["connected"], document["cost_brl"]) == (4, 4, 89_328)
    assert sum(beam["sites"] for beam in document["beams"]) == 4
    full = pd.read_csv(io.StringIO(sgdc("plan", *options).out))
    assert full["plan_outcome"].value_counts().to_dict() == {"repeated": 20, "connected": 4}
    assert len(pd.read_csv(io.StringIO(sgdc("plan", *options, "--brief").out))) == 4
    assert summary(sgdc, *options, "--repeats", "separate")["sites"] == 24


@pytest.mark.parametrize(
    "option", [("--count", "Alunos"), ("--first", "most:Alunos"), ("--first", "is:Etapa=Médio")]
)
def test_a_column_of_such_a_list_needs_an_answer(sgdc, option):
    Path("stages.csv").write_text(STAGES, encoding="utf-8")
    assert "--repeats" in sgdc("plan", "stages.csv", *option, code=2).err


@pytest.mark.parametrize(
    ("repeats", "pupils"), [("first", [60, 100]), ("add", [130, 100]), ("separate", [60, 100, 70])]
)
def test_the_answer_decides_the_count_and_the_brief_table(sgdc, repeats, pupils):
    Path("stages.csv").write_text(STAGES, encoding="utf-8")
    options = "stages.csv", "--count", "Alunos", "--repeats", repeats
    assert summary(sgdc, *options)["counted"]["connected"] == sum(pupils)
    assert pd.read_csv(io.StringIO(sgdc("plan", *options, "--brief").out))["Alunos"].tolist() == pupils


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("rule", ["most:Alunos", "is:Alunos>=100"])
def test_the_answer_decides_the_queue(rule):
    def served(repeats):
        plan = plan_sites(sites_in(STAGES), Scenario(budget_brl=25_000), first=[rule], repeats=repeats)
        return plan.loc[plan["plan_outcome"] == "connected", "name"].tolist()

    assert (served("first"), served("add")) == (["Buriti"], ["Ipê"])
    with pytest.raises(InputError, match="first, add, separate"):
        served("sum")


def test_a_filter_keeps_a_site_if_any_of_its_rows_passes(sgdc):
    Path("stages.csv").write_text(STAGES, encoding="utf-8")
    full = pd.read_csv(io.StringIO(sgdc("plan", "stages.csv", "--where", "Etapa=Médio").out))
    assert full[["name", "plan_outcome"]].to_numpy().tolist() == [["Ipê", "connected"], ["Ipê", "repeated"]]
    assert summary(sgdc, "stages.csv", "--where", "plan_outcome!=connected")["sites"] == 0


def test_a_log_of_readings_gives_each_sites_median(sgdc):
    log = REPORTED / "readings_log.csv"
    document = json.loads(sgdc("check", log, "--json").out)
    assert (document["sites"], round(document["median_db"], 1)) == (6, -0.3)
    assert "Escola Alfa" in sgdc("check", log).out
    assert json.loads(sgdc("check", log, "--json", "--repeats", "separate").out)["sites"] == 34


# A plan that was signed

SIGNED = (
    "--set",
    "plan_mbps=200",
    "--set",
    "contention=8",
    "--set",
    "max_dish_m=1.2",
    "--set",
    "availability_pct=99.58",
)


def crowd():
    """More sites around Belém than its beam holds, some of which need larger dishes."""
    random = np.random.default_rng(0)
    points = {"lat": random.uniform(-1.7, -1.3, 40).round(4), "lon": random.uniform(-48.4, -48, 40).round(4)}
    pd.DataFrame({"name": [f"Posto {n}" for n in range(40)], **points}).to_csv("crowd.csv", index=False)
    Path("one.csv").write_text("name,lat,lon\nNovo,-1.5,-48.2\n")


def loads(document):
    return {beam["beam_id"]: beam["load"] for beam in document["beams"]}


@pytest.mark.parametrize(
    "export",
    [
        "a.csv",
        "a.csv --dialect br",
        "a.xlsx",
        "a.geojson",
        "a.kml",
        "a.csv --brief --lang pt",
        "a.xlsx --brief",
        "a.xlsx --workbook",
        "a.toml",
    ],
)
def test_a_signed_plan_loads_the_beams_as_it_was_signed(sgdc, export):
    crowd()
    name, *options = export.split()
    signed = summary(sgdc, "crowd.csv", *SIGNED)
    assert 0 < signed["outcomes"]["connected"] < 40
    assert max(dish["dish_m"] for dish in signed["dishes"]) > 0.8
    if name.endswith(".toml"):
        sites = [
            f'[[sites]]\nname = "{n}"\nlat_deg = {y}\nlon_deg = {x}'
            for n, y, x in pd.read_csv("crowd.csv").to_numpy()
        ]
        Path(name).write_text("\n".join([*SIGNED[1::2], *sites]))
    else:
        sgdc("plan", "crowd.csv", *SIGNED, "-o", name, *options)
    later = "one.csv", "--existing", name, "--set", "availability_pct=99.99"  # which the new site misses
    output = sgdc("plan", *later, "--set", "contention=8", "--json")
    document = json.loads(output.out)
    assert document["existing"]["sites"] == signed["outcomes"]["connected"]
    ((beam_id, load),) = loads(document).items()
    assert load == pytest.approx(loads(signed)[beam_id])
    assert "were not served in it" in output.err
    assert "contention" not in output.err
    assert "planned at a contention of 1:8" in sgdc("plan", *later).err


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_signed_plan_keeps_its_terms_in_python(sgdc):
    crowd()
    sgdc("plan", "crowd.csv", *SIGNED, "-o", "signed.csv")
    signed = plan_sites(
        read_sites("crowd.csv"), Scenario(plan_mbps=200, contention=8, max_dish_m=1.2, availability_pct=99.58)
    )
    later = Scenario(contention=8, availability_pct=99.99)
    demands = [
        plan_sites(read_sites("one.csv"), later, existing=existing)["plan_beam_demand"].item()
        for existing in (signed, read_sites("signed.csv"), read_sites("signed.csv")[::-1])
    ]
    assert demands == pytest.approx([max(loads(summary(sgdc, "crowd.csv", *SIGNED)).values())] * 3)
    with pytest.raises(InputError, match="index has changed"):
        plan_sites(signed, existing=read_sites("signed.csv")[::-1].reset_index(drop=True))


def test_rows_that_were_signed_as_separate_sites_stay_so(sgdc):
    Path("stages.csv").write_text(STAGES, encoding="utf-8")
    for repeats, sites in (("separate", 3), ("first", 2)):
        sgdc("plan", "stages.csv", "--repeats", repeats, "-o", "signed.csv")
        assert summary(sgdc, "sites.csv", "--existing", "signed.csv")["existing"]["sites"] == sites
