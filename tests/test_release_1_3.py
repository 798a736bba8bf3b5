"""What was stored with release 1.3.0 keeps opening."""

from urllib.parse import parse_qsl

import pytest

from dashboard.work.query_params import work_from
from dashboard.work.state import Work
from sgdc_core import Scenario, read_beams, read_sites
from sgdc_core.io.scenario_file import load_scenario
from tests import test_release_1_2
from tests.helpers import FIXTURES
from tests.test_release_1_0 import header_of, starts_with
from tests.test_release_1_1 import assert_whole

RELEASE = FIXTURES / "release-1.3"
SCENARIO = Scenario(dish_m=1.2, capacity_share_pct=42, budget_brl=50_000, install_brl=2_500)


def assert_set_up(work, edition="p618-14"):
    assert work.scenario == SCENARIO.replace(itu_edition=edition)
    assert work.gateways_down == ("Rio de Janeiro",)
    assert list(map(str, work.request.first)) == ["is:status=aberta", "spread"]
    assert (work.request.count, work.request.title) == ("alunos", "Escolas do Acre")
    assert_whole(work.sites)


def assert_has_existing_sites_and_beams(work):
    assert work.existing.sites["name"].tolist() == ["Posto Juruá", "Posto Purus"]
    assert work.existing.sites["lat_deg"].tolist() == [-7.63, -9.07]
    assert work.layout.source == "beams.csv"
    assert work.footprint_file == (RELEASE / "beams.csv").read_bytes()


@pytest.mark.parametrize(
    ("name", "options"), [("plan.csv", []), ("brief-pt.csv", ["--brief", "--lang", "pt"])]
)
def test_an_export_keeps_its_columns(sgdc, tmp_path, name, options):
    source = test_release_1_2.RELEASE / "scenario.toml"
    sgdc("plan", source, "--layouts", "--set", "budget_brl=50000", "-o", name, *options)
    assert starts_with(header_of(tmp_path / name), header_of(RELEASE / name))


def test_a_plan_opens_whole():
    assert_whole(read_sites(RELEASE / "plan.csv"))


@pytest.mark.parametrize("name", ["brief-pt.csv", "workbook-pt.xlsx"])
def test_a_ranked_table_opens_whole(name):
    ranked = read_sites(RELEASE / name)
    as_listed = ranked.iloc[[1, 0, 2, 3, 4]]  # the list's second site has the first priority
    assert_whole(as_listed.reset_index(drop=True))


def test_a_table_of_beams_opens_whole():
    assert len(read_beams(RELEASE / "beams.csv").beams) == 67


def test_a_link_opens_whole():
    query = (RELEASE / "link.txt").read_text().strip()
    assert_set_up(work_from(dict(parse_qsl(query)), None))


def test_a_scenario_opens_whole():
    work = Work("en")
    work.open_scenario(load_scenario((RELEASE / "scenario.toml").read_bytes()))
    assert_set_up(work, edition="p618-13")
    assert_has_existing_sites_and_beams(work)


def test_a_browser_record_opens_whole():
    work = test_release_1_2.restored(RELEASE)
    assert [notice.key for _, notice in work.flashes["page"]] == ["saved.new_edition"]
    assert_set_up(work)
    assert_has_existing_sites_and_beams(work)
    assert work.filters.states == ("AC",)
    assert work.filters.ranges == (("alunos", 5, 200),)
    assert work.ticked_rows.tolist() == [0, 2]
