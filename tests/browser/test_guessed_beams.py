from playwright.sync_api import expect

from sgdc_core import Scenario, plan_sites
from tests.helpers import schools, sites_in


def sure_at(contention):
    plan = plan_sites(sites_in(schools(300)), Scenario(plan_mbps=300, contention=contention), layouts=True)
    return (plan["plan_layouts_pct"] >= 90).sum()


def test_the_sentence_on_the_beams_follows_each_plan_and_moves_nothing(visit):
    user = visit("sites?plan_mbps=300&contention=4")
    user.import_list(schools(300))
    top = user.table.bounding_box()["y"]
    sentence = user.page.locator(".st-key-beside-terms")
    expect(sentence).to_contain_text(f"{sure_at(4)} sites are served wherever", timeout=60_000)
    assert abs(user.table.bounding_box()["y"] - top) < 1
    user.open_panel("300 Mb/s")
    user.type("Contention (1 to how many)", "9")
    assert sure_at(9) != sure_at(4)
    assert not sentence.inner_text().startswith(f"{sure_at(4)} sites")
    expect(sentence).to_contain_text(f"{sure_at(9)} sites are served wherever", timeout=60_000)
