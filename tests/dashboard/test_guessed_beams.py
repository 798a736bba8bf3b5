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


def test_the_layouts_are_computed_on_request_and_a_stale_sentence_is_never_shown(user):
    assert "real beams fall" not in user.text("beside-terms")
    assert not [name for name in user.work.cache if "layout" in name]
    user.press("How sure")
    user.press("The sites")
    assert f"{(shares() >= 90).sum()} sites are served wherever the real beams fall" in user.text(
        "beside-terms"
    )
    user.type("Contention", "5")
    assert "real beams fall" not in user.text("beside-terms")


def test_the_groups_are_a_filter_and_a_part_of_the_download(user):
    uncertain = shares().between(10, 90, inclusive="neither")
    user.select("With the real beams", "Depends on the real beams")
    user.type("Add what depends on the real beams", True)
    table = user.brief()
    assert table["Site"].tolist() == sites_in(LIST)["name"][uncertain].tolist()
    assert set(table["With the real beams"]) == {"Depends on the real beams"}
    assert table["Grids that serve it (%)"].tolist() == shares()[uncertain].round().tolist()


def test_with_the_users_own_beams_none_of_it_appears(user):
    user.select("With the real beams", "Depends on the real beams")
    user.work.use_footprints(gxt().encode(), "beam.gxt")
    user.press("How sure")
    assert "real beams fall" not in user.text()
    assert "the real beams:" not in user.text()
    assert len(user.brief()) == 150 and "With the real beams" not in user.brief()
