"""From a list to a report, with one verdict all the way."""

import re

from playwright.sync_api import expect

from sgdc_core import Scenario, plan_sites
from sgdc_core.language import CORE_TEXTS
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
    rows = user.page.locator(".outcomes tr").evaluate_all(
        "rows => rows.map(row => [row.cells[0].innerText, +row.cells[1].innerText])"
    )
    assert dict(rows) == {label(outcome): count for outcome, count in counts.items()}
    assert len(re.findall(rb"/Type /Page\b", user.page.pdf(prefer_css_page_size=True))) == 2
