"""What was stored with release 1.4.0 keeps opening."""

from urllib.parse import parse_qsl

import pytest

from dashboard.work.query_params import work_from
from dashboard.work.state import Work
from sgdc_core import read_sites
from sgdc_core.io.scenario_file import load_scenario
from tests.helpers import FIXTURES
from tests.test_release_1_0 import header_of, starts_with
from tests.test_release_1_1 import assert_whole
from tests.test_release_1_2 import restored
from tests.test_release_1_3 import SCENARIO, assert_has_existing_sites_and_beams

RELEASE = FIXTURES / "release-1.4"


def assert_set_up(work):
    assert work.scenario == SCENARIO.replace(upload_mbps=2, overhead_pct=5)
    assert work.gateways_down == ("Rio de Janeiro",)
    assert list(map(str, work.request.first)) == ["is:status=aberta", "share:uf"]
    assert (work.request.count, work.request.repeats) == ("alunos", "add")


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("plan.csv", ["--detail"]),
        ("plan.xlsx", []),
        ("plan.kml", []),
        ("brief-pt.csv", ["--brief", "--lang", "pt"]),
        ("workbook-pt.xlsx", None),
    ],
)
def test_an_export_opens_whole_and_keeps_its_columns(sgdc, tmp_path, name, options):
    assert_whole(read_sites(RELEASE / name))
    if options is not None:
        sgdc("plan", RELEASE / "scenario.toml", "-o", name, *options)
        assert starts_with(header_of(tmp_path / name), header_of(RELEASE / name))


def test_a_scenario_and_a_browser_record_open_whole():
    opened, stored = Work("en"), restored(RELEASE)
    opened.open_scenario(load_scenario((RELEASE / "scenario.toml").read_bytes()))
    for work in (opened, stored):
        assert_set_up(work)
        assert_whole(work.sites)
        assert_has_existing_sites_and_beams(work)
    assert (stored.filters.states, stored.ticked_rows.tolist()) == (("AC",), [0, 2])


def test_a_link_opens_with_the_columns_that_its_plan_uses():
    work = work_from(dict(parse_qsl((RELEASE / "link.txt").read_text().strip())), None)
    assert_set_up(work)
    columns = ["name", "lat_deg", "lon_deg", "status", "alunos"]
    assert work.sites[columns].equals(restored(RELEASE).sites[columns])
