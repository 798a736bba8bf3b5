"""From a list to a report, with one verdict all the way."""

import re

import pytest
from playwright.sync_api import expect

from sgdc_core import Scenario, plan_sites
from sgdc_core.language import CORE_TEXTS
from tests.dashboard.test_glance import BY_STATE
from tests.dashboard.test_sites_page import LIST
from tests.helpers import sites_in


def label(outcome):
    return CORE_TEXTS.text(f"outcome.{outcome}", "en")


def test_the_maps_dots_and_the_printed_report_give_the_plans_counts(visit, tmp_path):
    scenario, down = Scenario(plan_mbps=100, contention=2), ("Rio de Janeiro", "Florianópolis")
    expected = plan_sites(sites_in(LIST), scenario, gateways_down=down)
    counts = expected["plan_outcome"].value_counts().to_dict()
    user = visit("sites?plan_mbps=100&contention=2&gateway_down=rio,florianopolis")
    user.import_list(LIST)
    (tmp_path / "report.html").write_bytes(user.from_the_menu("Report"))

    user.go("Map")
    user.has_dots(903)
    alone = expected[~expected.duplicated(["lat_deg", "lon_deg"])]
    for outcome in counts.keys() - {"invalid"}:
        expect(user.map.locator(".legend")).to_contain_text(f"{label(outcome)}: {counts[outcome]}")
        site = alone[alone["plan_outcome"] == outcome].iloc[-1]
        user.set_view(site["lat_deg"], site["lon_deg"], 10)
        user.hover_at(site["lat_deg"], site["lon_deg"])
        expect(user.map.locator(".tip")).to_contain_text(f"{site['name']}\n{label(outcome)}")
        user.click_at(site["lat_deg"], site["lon_deg"])
        expect(user.title).to_have_text(site["name"])

    user.page.goto((tmp_path / "report.html").as_uri())
    expect(user.page.locator(".figures")).to_contain_text(f"{counts['connected']} sites served, of 904")
    parts = user.page.locator(".shares span").evaluate_all("parts => parts.map(part => +part.style.flexGrow)")
    assert (parts[0], sum(parts)) == (counts["connected"], 904)
    assert len(re.findall(rb"/Type /Page\b", user.page.pdf(prefer_css_page_size=True))) == 2


@pytest.mark.parametrize("lang", ["en", "pt"])
def test_the_plan_is_on_the_first_screen_and_a_click_on_a_state_filters_to_it(visit, lang):
    path = f"sites?budget_brl=2233200&first=share:uf&lang={lang}"
    user = visit(path, viewport={"width": 1366, "height": 768})
    user.import_list(BY_STATE)
    user.open_tab(re.compile("Who is served|Quem é atendido"))
    for part in (".glance", ".shares", ".st-key-terms", ".st-key-selection", ".js-plotly-plot"):
        expect(user.page.locator(part)).to_be_in_viewport(ratio=1)

    for _ in range(2):  # the same state again, once the filter is cleared
        expect(user.page.locator(".textpoint text", has_text="SP ")).to_be_visible()
        user.page.wait_for_timeout(1000)  # plotly draws again once it knows its width
        box = user.page.locator(".textpoint text", has_text="MG ").bounding_box()
        centre = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        user.page.mouse.move(*centre, steps=5)
        user.page.wait_for_timeout(400)  # plotly selects the point that it last saw the pointer on
        with user.running():
            user.page.mouse.click(*centre, delay=100)
        expect(user.page.locator(".st-key-scope")).to_contain_text("Minas Gerais")
        with user.running():
            user.click(user.page.locator(".st-key-clear button"))
