"""From a list to a report, with one verdict all the way."""

import io
import re

import openpyxl
import pandas as pd
from playwright.sync_api import expect

from sgdc_core import Scenario, plan_sites
from sgdc_core.io.scenario_file import load_scenario
from sgdc_core.language import CORE_TEXTS
from tests.helpers import in_brazil, sites_in

ODD_ROWS = "Troca,-47.88,-15.8,a,\nMar,-30,-30,a,\nRuim,x,1,b,\nVeloz,-16.5,-48.5,b,5000\n"
SPREAD = in_brazil(900).round(4).assign(kind=["a", "b", "c"] * 300, plan_mbps=None)
LIST = SPREAD.set_axis([f"Escola {n}" for n in range(900)]).to_csv(index_label="name") + ODD_ROWS
SMALL = (
    "Nome;lat;lon;UF;Tipo\nIpê;-3,1;-60;AM;rural\nTroca;-47,88;-15,8;DF;rural\nPampa;-29,79;-55,8;RS;urbana\n"
)


def label(outcome):
    return CORE_TEXTS.text(f"outcome.{outcome}", "en")


def test_every_page_the_exports_and_the_report_give_the_same_counts(visit, tmp_path):
    scenario, down = Scenario(plan_mbps=100, contention=2), ("Rio de Janeiro", "Florianópolis")
    expected = plan_sites(sites_in(LIST), scenario, gateways_down=down)
    counts = expected["plan_outcome"].value_counts().to_dict()
    assert (len(counts), sum(counts.values())) == (7, 904)
    headline = f"{counts['connected']} of 904 sites fit, on a 100 Mb/s plan with 50 Mb/s guaranteed."

    user = visit("sites")
    user.import_list(LIST)
    user.type("Plan speed (Mb/s)", "100")
    user.type("Contention", "2")
    user.go("Network")
    for gateway in down:
        user.press(gateway)
    expect(user.verdict).to_contain_text(headline)
    for outcome, count in counts.items():
        expect(user.page.locator(".sgdc.outcomes")).to_contain_text(f"{label(outcome)}: {count}")

    user.go("Map")
    user.sees("gateways are switched off")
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
        expect(user.verdict).to_contain_class(outcome)
        user.settle()

    user.go("Sites")
    expect(user.verdict).to_contain_text(headline)
    chart = user.page.locator(".st-key-outcomes")
    expect(chart.locator(".bartext")).to_have_count(7)
    bars = zip(*(user.from_the_top(chart.locator(part)) for part in (".ytick", ".bartext")), strict=True)
    assert dict(bars) == {label(outcome): str(count) for outcome, count in counts.items()}
    assert (
        pd.read_csv(io.BytesIO(user.download("Download")))["plan_outcome"].tolist()
        == expected["plan_outcome"].tolist()
    )
    assert load_scenario(user.download("Save the scenario")).gateways_down == down
    user.choose("File format", "Workbook for people")
    summary = openpyxl.load_workbook(io.BytesIO(user.download("Download"))).worksheets[0]
    assert {(label(outcome), count) for outcome, count in counts.items()} <= {
        row[:2] for row in summary.values
    }

    (tmp_path / "report.html").write_bytes(user.download("Report"))
    user.page.goto((tmp_path / "report.html").as_uri())
    user.sees(headline)
    rows = user.page.locator(".outcomes tr").evaluate_all(
        "rows => rows.map(row => [row.cells[0].innerText, +row.cells[1].innerText])"
    )
    assert dict(rows) == {label(outcome): count for outcome, count in counts.items()}
    assert len(re.findall(rb"/Type /Page\b", user.page.pdf(prefer_css_page_size=True))) == 2


def test_a_region_in_one_click_and_a_remedy_in_another(visit):
    user = visit("sites?contention=5")
    user.page.get_by_role("button", name="South", exact=True).click()
    expect(user.verdict).to_contain_text("of 1,191 sites fit")
    user.sees("around Londrina")
    before = int(user.verdict.inner_text().split()[0])
    remedy = user.page.locator(".st-key-remedy-max_dish_m")
    added = int(remedy.locator(".strong").inner_text().split()[0])
    remedy.get_by_role("button").click()
    expect(user.verdict).to_contain_text(f"{before + added} of 1,191")
    user.page.locator(".st-key-remedy-contention").get_by_role("button").click()
    expect(user.page.locator(".verdict.success")).to_contain_text("1,191 of 1,191")
    expect(user.page.get_by_text("What would help")).to_have_count(0)


def test_filter_correct_and_export_rows(visit):
    user = visit("sites")
    user.import_list(SMALL)
    user.sees("2 of 3 sites fit")
    user.type("Search the list", "IPE manaus")
    user.has_sites("Ipê")
    user.press("Clear the filters")
    user.choose("One of your columns", "Tipo")
    user.choose("Its values", "rural")
    user.page.keyboard.press("Escape")
    user.has_sites("Ipê", "Troca")
    assert pd.read_csv(io.BytesIO(user.download("Export these")))["name"].tolist() == ["Ipê", "Troca"]
    user.press("Show them")
    user.has_sites("Troca")
    user.press("Swap them")
    user.sees("3 of 3 sites fit")
    user.press("Undo")
    user.type("Latitude; longitude", "95; 1")
    user.sees("is not a latitude")
    user.press("Correct the likely slips (1)")
    user.sees("3 of 3 sites fit")
    user.press("Clear the filters")
    user.tick(0)
    user.tick(2)
    user.press("Show on the map")
    expect(user.map.locator("#map_div")).to_have_attribute("data-picked", "2")


def test_adding_a_place_twice_says_so(visit):
    user = visit()
    user.search("Xapuri")
    expect(user.title).to_have_text("Xapuri, AC")
    user.press("Add to list")
    user.press("In the list")
    user.sees("already in the list, as site 5")
    user.has_dots(5)


def test_figures_say_which_dish_and_gateway_they_count_on(visit):
    user = visit("?max_dish_m=1.8")
    expect(user.verdict).to_contain_text("That counts on 1.8 m dishes")
    user.go("Sites")
    user.table.scroll_into_view_if_needed()
    expect(user.table).to_contain_text("Availability (%), 0.8 m dish")
    assert b"dishes of 0.8 to 1.8 m" in user.download("Report")
    user = visit("?lat=-8.76&lon=-63.9&gateway_down=brasilia,campo+grande")
    expect(user.figures.last).to_have_text("0 Mb/s")
    user.go("Brazil")
    user.sees("the beams reach 100.0% of the area")
