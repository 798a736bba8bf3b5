import re

import numpy as np
from playwright.sync_api import expect

from sgdc_core import Scenario
from sgdc_core.io.scenario_file import load_scenario
from tests.helpers import in_brazil

STUDY = "Brasília, DF", "Alegrete, RS", "Alto Alegre, RR", "Barreiras, BA"
MARKUP = "<script>alert(1)</script><b>{{7*7}} **x** {% if"


def test_rename_remove_and_undo(visit):
    user = visit("sites").with_examples()
    user.sees("These sites are only examples")
    user.has_sites(*STUDY)
    user.rename(1, "Pampa")
    user.tick(0)
    user.press("Remove 1")
    user.has_sites("Pampa", *STUDY[2:])
    user.press("Undo: removal of 1 site")
    user.has_sites(STUDY[0], "Pampa", *STUDY[2:])
    user.tick(0)
    box = user.table.bounding_box()
    with user.running():
        user.page.mouse.click(box["x"] + 70, box["y"] + 17)  # the first heading
    user.has_sites(STUDY[2], STUDY[3], STUDY[0], "Pampa")
    user.tick(3)
    user.press("Show on the map")
    expect(user.title).to_have_text("Pampa")
    user.map.wait_for_function("map.getCenter().distanceTo([-29.79, -55.8]) < 5000")


def test_200_000_sites_stay_usable(visit):
    user = visit("sites")
    sites = (in_brazil(200_000) + np.random.default_rng(0).uniform(-0.04, 0.04, (200_000, 2))).round(4)
    user.upload(
        "many.csv", sites.assign(name=[f"Escola {n}" for n in sites.index]).to_csv(index=False).encode()
    )
    user.press("Use this list")
    user.sees("of 200,000 sites")
    assert len(user.brief()) == 200_000
    user.tick(1)
    user.type("Search the list", "escola 199999")
    user.tick(0)
    assert user.brief()["Site"].tolist() == ["Escola 1", "Escola 199999"]
    user.press("Clear")
    user.go("Map")
    user.has_dots(200_000)
    user.click_at(-3.119, -60.021)
    expect(user.title).to_contain_text("Manaus")
    lat, lon = sites.loc[199_999, ["lat_deg", "lon_deg"]]
    user.set_view(lat, lon, 12)
    user.hover_at(lat, lon)
    expect(user.map.locator(".tip")).to_contain_text("Escola 199999")
    user.click_at(lat, lon)
    expect(user.title).to_have_text("Escola 199999")
    user.has_saved(200_000)
    user.page.reload()
    user.has_dots(200_000)
    user.go("Network")
    user.choose("colors", "by load")
    user.sees(re.compile(r"Beams that your list fills: [4-6]\d"))


def test_a_download_takes_what_was_typed_just_before_it(visit):
    user = visit("settings")
    user.page.get_by_role("textbox", name="Dish diameter (m)").fill(
        "1,35"
    )  # no Enter: the click must take it
    assert load_scenario(user.download("Save the scenario")).scenario == Scenario(dish_m=1.35)


def test_markup_in_a_name_stays_text_on_the_map_in_charts_and_in_the_offline_report(visit, tmp_path):
    user = visit("sites").with_examples()
    user.page.on("dialog", lambda dialog: user.faults.append("a script ran"))
    user.rename(1, MARKUP)
    user.rename(2, "<b>Bold</b>")
    user.press("Compare cases")
    expect(user.page.locator(".ytick").filter(has_text="<b>Bold</b>")).to_have_count(2)
    (tmp_path / "report.html").write_bytes(user.from_the_menu("Report"))
    user.go("Map")
    user.has_dots(4)
    user.hover_at(-29.79, -55.8)
    expect(user.map.locator(".tip")).to_contain_text(MARKUP)
    user.click_at(-29.79, -55.8)
    expect(user.title).to_have_text(MARKUP)

    user.page.context.set_offline(True)
    user.page.goto((tmp_path / "report.html").as_uri())
    expect(user.page.locator("article h3").nth(1)).to_contain_text(MARKUP)
    assert user.page.locator("script, link, img, b").count() == 0
    assert user.page.locator("svg circle").count() >= 4
    user.sees("The beams are modelled")
    assert user.page.pdf(prefer_css_page_size=True).count(b"/MediaBox [0 0 594.9") >= 2  # A4
