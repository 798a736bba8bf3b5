"""What was stored with release 1.2.0 keeps opening, and so do 1.1.0's workbooks and browser records."""

import json
from urllib.parse import parse_qsl

import pytest

from dashboard.work.query_params import work_from
from dashboard.work.restoring import take_back
from dashboard.work.saving import Autosave
from dashboard.work.state import Work
from sgdc_core import Scenario, read_sites
from sgdc_core.io.scenario_file import load_scenario
from tests import test_release_1_1
from tests.helpers import FIXTURES
from tests.test_release_1_0 import header_of, starts_with
from tests.test_release_1_1 import assert_whole

RELEASE = FIXTURES / "release-1.2"


def assert_set_up(saved, edition="p618-14"):
    assert (saved.scenario, saved.gateways_down) == (
        Scenario(dish_m=1.2, capacity_share_pct=42, itu_edition=edition),
        ("Rio de Janeiro",),
    )
    assert list(map(str, saved.request.first)) == ["is:status=aberta", "spread"]
    assert (saved.request.count, saved.request.title) == ("alunos", "Escolas do Acre")
    assert_whole(saved.sites)


def restored(folder):
    record = json.loads((folder / "record.json").read_text(encoding="utf-8"))
    work = Work("en")
    take_back(
        {"record": record},
        {file.name: file.read_bytes() for file in folder.iterdir()},
        work,
        Autosave.of(work),
    )
    assert {notice.key for _, notice in work.flashes["page"]} <= {"saved.new_edition"}
    return work


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("plan.csv", []),
        ("plan.xlsx", []),
        ("brief-en.csv", ["--brief"]),
        ("brief-pt.csv", ["--brief", "--lang", "pt"]),
    ],
)
def test_an_export_opens_whole_and_keeps_its_columns(sgdc, tmp_path, name, options):
    assert_whole(read_sites(RELEASE / name))
    sgdc("plan", RELEASE / "scenario.toml", "-o", name, *options)
    assert starts_with(header_of(tmp_path / name), header_of(RELEASE / name))


@pytest.mark.parametrize(
    "name", ["release-1.1/workbook-en.xlsx", "release-1.1/workbook-pt.xlsx", "release-1.2/workbook-pt.xlsx"]
)
def test_a_workbook_opens_whole(name):
    assert_whole(read_sites(FIXTURES / name))


def test_a_scenario_and_a_link_open_whole():
    assert_set_up(load_scenario((RELEASE / "scenario.toml").read_bytes()), edition="p618-13")
    assert_set_up(work_from(dict(parse_qsl((RELEASE / "link.txt").read_text().strip())), None))


def test_browser_records_open_whole():
    assert_set_up(work := restored(RELEASE))
    assert (work.filters.states, work.ticked_rows.tolist()) == (("AC",), [0, 2])
    earlier = restored(test_release_1_1.RELEASE)
    assert (earlier.scenario, earlier.gateways_down) == test_release_1_1.SETUP
    assert_whole(earlier.sites)
