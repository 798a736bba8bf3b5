"""What depends on the guessed beams, on the Sites page."""

import pytest

from sgdc_core import Scenario, plan_sites
from tests.helpers import gxt, schools, sites_in

LIST = schools(150)
TERMS = "sites?plan_mbps=300&contention=2"


@pytest.fixture
def user(screen):
    user = screen(TERMS)
    user.import_list(LIST)
    return user


def shares(**settings):
    scenario = Scenario(plan_mbps=300, contention=2).replace(**settings)
    return plan_sites(sites_in(LIST), scenario, layouts=True)["plan_layouts_pct"]


def test_the_layouts_are_computed_on_request_and_said_once(user):
    user.press("Who is served")
    user.brief()
    assert not [name for name in user.work.cache if "layout" in name]
    user.press("How sure")
    table = plan_sites(sites_in(LIST), Scenario(plan_mbps=300, contention=2), layouts=True)
    served = table["plan_layouts_pct"][table["plan_outcome"] == "connected"]
    user.sees(f"Of the {len(served)} served, {(served < 90).sum()} depend on where the real beams fall.")
    user.press("The sites")
    assert "real beams fall" not in user.text()


def test_the_groups_are_a_filter_and_a_part_of_the_download(user):
    is_served = (
        plan_sites(sites_in(LIST), Scenario(plan_mbps=300, contention=2))["plan_outcome"] == "connected"
    )
    uncertain = (shares() > 10) & ~(is_served & (shares() >= 90))
    user.select("With the real beams", "Served on some grids")
    user.type("Add what depends on the real beams", True)
    table = user.brief()
    assert table["Site"].tolist() == sites_in(LIST)["name"][uncertain].tolist()
    assert set(table["With the real beams"]) == {"Served on some grids"}
    assert table["Grids that serve it (%)"].tolist() == shares()[uncertain].round().tolist()


def test_with_the_users_own_beams_none_of_it_appears(user):
    user.select("With the real beams", "Served on some grids")
    user.work.use_footprints(gxt().encode(), "beam.gxt")
    user.press("How sure")
    assert "real beams fall" not in user.text()
    assert "nearly all grids:" not in user.text()
    assert len(user.brief()) == 150 and "With the real beams" not in user.brief()
