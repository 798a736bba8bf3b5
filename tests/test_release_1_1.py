"""What was stored with release 1.1.0 keeps opening."""

from urllib.parse import parse_qsl

import pandas as pd
import pytest

from dashboard.work.query_params import work_from
from sgdc_core import Scenario, read_sites
from sgdc_core.io.scenario_file import load_scenario
from tests.helpers import FIXTURES
from tests.test_release_1_0 import header_of, starts_with

RELEASE = FIXTURES / "release-1.1"
SOURCE = FIXTURES / "release-1.0/sites.csv"
SETUP = Scenario(dish_m=1.2, itu_edition="p618-14"), ("Rio de Janeiro",)
EXPORTS = ["plan.csv", "plan.xlsx", "plan.geojson", "plan.kml"]


def assert_whole(sites):
    def plain(table):
        flags = [remark and remark.flag for remark in table["reader_remark"]]
        # An export fills in the altitudes, and XLSX keeps a number without its decimal comma.
        return table.assign(reader_remark=flags).drop(columns="altitude_m").replace("1,2", "1.2")

    pd.testing.assert_frame_equal(plain(sites), plain(read_sites(SOURCE)))


@pytest.mark.parametrize("name", EXPORTS)
def test_a_plan_opens_whole_and_keeps_its_columns(sgdc, tmp_path, name):
    assert_whole(read_sites(RELEASE / name))
    sgdc("plan", SOURCE, "-o", name, "--ranges")
    assert starts_with(header_of(tmp_path / name), header_of(RELEASE / name))


def test_a_scenario_opens_whole():
    saved = load_scenario((RELEASE / "scenario.toml").read_bytes())
    assert (saved.scenario, saved.gateways_down) == SETUP
    assert_whole(saved.sites)


def test_a_link_opens_whole():
    session = work_from(dict(parse_qsl((RELEASE / "link.txt").read_text().strip())), None)
    assert not session.flashes
    assert (session.scenario, session.gateways_down, session.view) == (*SETUP, (-9.5, -69, 7))
    assert_whole(session.sites)
