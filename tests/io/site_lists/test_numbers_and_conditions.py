"""Numbers are read as they were meant, or with a notice, and stay so through saved work and exports."""

import io
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sgdc_core import plan_sites, read_sites
from sgdc_core.io.exports.brief import write_brief
from sgdc_core.io.exports.workbook import write_workbook
from sgdc_core.io.exports.writer import FORMATS, write_export
from sgdc_core.io.packed_list import pack_sites, unpack_sites
from sgdc_core.io.scenario_file import dump_scenario, load_scenario
from sgdc_core.language import number
from sgdc_core.sites.setup import Setup
from sgdc_core.words.rule_warnings import plan_warnings
from tests.helpers import FIXTURES, sites_in, whole

REPORTED = FIXTURES / "reported"


@pytest.mark.parametrize(
    ("name", "column", "total", "notice"),
    [
        ("three_decimals.xlsx", "km", 43.5, None),
        ("three_decimals.geojson", "km", 43.5, None),
        ("en_thousands.csv", "alunos", 4630, "“1,250” can be read in two ways, and was read as 1250."),
        ("one_slip.csv", "alunos", 1018.65, "“1.250” can be read in two ways, and was read as a number with"),
        (
            "spaces.csv",
            "alunos",
            1244,
            "something other than a number in “alunos”, and counts as having none: E1",
        ),
        ("count_88888.csv", "QT_DESKTOP_ALUNO", 25, "1 site has 88888"),
        ("dup.csv", "alunos", 3, "more than one column called “alunos”"),
        ("kml_table_in_description.kml", "MATRICULAS", 195, None),
    ],
)
def test_a_columns_sum(sgdc, name, column, total, notice):
    output = sgdc("plan", REPORTED / name, "--count", column, "--json")
    assert sum(json.loads(output.out)["counted"].values()) == pytest.approx(total)
    assert notice in output.err if notice else "two ways" not in output.err


def test_a_stored_number_is_ranked_as_that_number():
    sites = read_sites(REPORTED / "three_decimals.xlsx")
    assert sites["km"].tolist() == ["1.125", "2.375", "40"]
    assert whole(sites, first=["most:km"]).plan.allocation.place.tolist() == [3, 2, 1]


def test_speeds_and_priorities_follow_the_same_policy():
    sites = sites_in("lat;lon;Plano (Mbps);Prioridade\n-15,8;-47,9;1.000 kbps;1.000\n-15,8;-47,9;2,5;2\n")
    with pytest.warns(UserWarning, match="two ways"):
        assert plan_sites(sites)["plan_guaranteed_mbps"].tolist() == [0.05, 0.125]
    assert whole(sites).plan.allocation.place.tolist() == [2, 1]


@pytest.mark.parametrize(("lang", "separator", "first"), [("pt", ";", "1,125"), ("en", ",", "1.125")])
def test_the_brief_table_has_the_readers_decimal_mark(sgdc, lang, separator, first):
    text = sgdc("plan", REPORTED / "br_own_decimals.xlsx", "--brief", "--lang", lang).out
    cells = pd.read_csv(io.StringIO(text), sep=separator, dtype="str")["Distância (km)"]
    assert cells[0] == first
    assert cells.str.replace(",", ".").astype(float).sum() == pytest.approx(64.85)


@pytest.mark.parametrize("name", ["en_thousands.csv", "one_slip.csv", "spaces.csv", "count_88888.csv"])
def test_a_counted_column_adds_up_to_the_pages_sum_in_a_spreadsheet(name):
    sites = sites_in((REPORTED / name).read_bytes())
    chosen = whole(sites, count=sites.columns[-1])
    for file_format, separator, mark in (("csv", ",", "."), ("csv-br", ";", ",")):
        write_brief(chosen, out := io.BytesIO(), file_format, "en")
        cells = pd.read_csv(io.BytesIO(out.getvalue()), sep=separator, dtype="str")[sites.columns[-1]]
        numbers = cells[cells.str.fullmatch(rf"\d+(?:[{mark}]\d+)?")].str.replace(",", ".").astype(float)
        assert numbers.sum() == pytest.approx(sum(chosen.count_sums.values()))
    write_workbook(chosen, out := io.BytesIO(), "pt")
    columns = {
        name: cells for name, *cells in openpyxl.load_workbook(out).worksheets[1].iter_cols(values_only=True)
    }
    numbers = [cell for cell in columns[sites.columns[-1]] if not isinstance(cell, str)]
    assert sum(numbers) == pytest.approx(sum(chosen.count_sums.values()))


def names_where(sgdc, name, *conditions):
    options = [part for condition in conditions for part in ("--where", condition)]
    return pd.read_csv(io.StringIO(sgdc("plan", REPORTED / name, *options).out))["name"].tolist()


@pytest.mark.parametrize(
    ("name", "conditions", "names"),
    [
        ("ufs.csv", ["uf!=PA"], ["Manaus", "Palmas"]),
        ("ufs.csv", ["uf != Pará", "uf!=TO"], ["Manaus"]),
        ("ufs.csv", ["alunos>=100"], ["Belém", "Manaus", "Palmas"]),
        ("ufs.csv", ["alunos>100", "alunos<=500"], ["Manaus"]),
        ("ufs.csv", ["alunos<1.000", "zona!=rural"], ["Manaus", "Palmas"]),
        ("ufs.csv", ["lat_deg<-3.125"], ["Palmas"]),
        ("ufs.csv", ["outcome!=below_target"], ["Belém", "Manaus", "Palmas"]),
        ("where_zero_point_zero.csv", ["IN_INTERNET=0"], ["EMEF BOA LUZ", "EMEF SERRA FRIA"]),
        ("hdr.csv", ["Rural (1=sim)=1"], ["E0"]),
        ("hdr.csv", ["tipo=a=b"], ["E0"]),
        ("hdr.csv", ["Meta: 2025>3"], ["E1"]),
        ("three_decimals.xlsx", ["km>1.125"], ["E1", "E2"]),
    ],
)
def test_conditions(sgdc, name, conditions, names):
    assert names_where(sgdc, name, *conditions) == names


@pytest.mark.parametrize(
    ("name", "rule", "first"),
    [
        ("ufs.csv", "is:zona!=Rural", [1, 2]),
        ("ufs.csv", "is:alunos>500", [2]),
        ("where_zero_point_zero.csv", "is:IN_INTERNET=0", [1, 3]),
        ("hdr.csv", "is:Rural (1=sim)=0", [1]),
    ],
)
def test_a_rule_takes_the_same_conditions(name, rule, first):
    plan = whole(sites_in((REPORTED / name).read_bytes()), first=[rule]).plan
    in_order = plan.requirements.queue.in_order(np.arange(len(plan.listing)))
    assert sorted(in_order[: len(first)]) == first


@pytest.mark.parametrize("option", ["--where", "--first"])
@pytest.mark.parametrize(
    "condition",
    ["zona==Rural", "zona~Rural", "zona~=Rural", "alunos<>5", "alunos=>5", "alunos≥5", "zona=!Rural"],
)
def test_an_operator_that_is_not_understood_is_an_error(sgdc, option, condition):
    given = condition if option == "--where" else f"is:{condition}"
    assert "is not a condition" in sgdc("plan", REPORTED / "ufs.csv", option, given, code=2).err


@pytest.mark.parametrize(
    ("condition", "cause"),
    [
        ("uf==PA", "not a condition"),
        ("uf>PA", "no numbers"),
        ("zona>3", "no numbers"),
        ("alunos>x", "not a number"),
    ],
)
def test_a_comparison_that_cannot_be_made_is_an_error(sgdc, condition, cause):
    assert cause in sgdc("plan", REPORTED / "ufs.csv", "--where", condition, code=2).err


def file_with(values, form):
    rows = [[f"E{n}", -15.8, -47.88, value] for n, value in enumerate(values)]
    table = pd.DataFrame(rows, columns=["nome", "lat", "lon", "km"])
    if form == "json":
        return table.to_json(orient="records").encode()
    if form == "xlsx":
        table.to_excel(out := io.BytesIO(), index=False)
        return out.getvalue()
    lang, grouping = form
    table["km"] = [number(value, f"{grouping}.12g", lang) for value in values]
    return table.to_csv(index=False, sep=";" if lang == "pt" else ",", decimal="," if lang == "pt" else ".")


def copies_of(sites):
    """After a reload and a scenario file, and then after each export."""
    yield unpack_sites(pack_sites(sites))
    yield load_scenario(dump_scenario(Setup(), sites)).sites
    chosen = whole(sites, count="km")
    for file_format in ("csv", "csv-br", "xlsx"):
        write_brief(chosen, out := io.BytesIO(), file_format, "pt")
        yield sites_in(out.getvalue())
    for file_format in FORMATS:
        write_export(chosen.plan.evaluation(), out := io.BytesIO(), file_format)
        yield sites_in(out.getvalue())


@settings(max_examples=25)
@given(
    st.lists(
        st.integers(1, 30_000).flatmap(lambda n: st.sampled_from([n, n / 1000, n / 10])),
        min_size=1,
        max_size=4,
    ),
    st.sampled_from(["json", "xlsx", ("pt", ","), ("pt", ""), ("en", ","), ("en", "")]),
)
def test_numbers_sum_to_their_true_total(values, form):
    sites = sites_in(file_with(values, form))
    for place, copy in enumerate([sites, *copies_of(sites)]):
        chosen = whole(copy, count="km")
        is_right = sum(chosen.count_sums.values()) == pytest.approx(sum(values))
        # A full export keeps text as it was written, and so loses what only its file showed.
        may_be_in_doubt = place > 5 and form[0] == "en"
        assert is_right or (may_be_in_doubt and "two ways" in str(plan_warnings(chosen.plan))), place
