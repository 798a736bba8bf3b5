import io
import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from sgdc_core import Scenario
from sgdc_core.io.scenario_file import load_scenario
from tests.helpers import gxt, in_brazil
from tests.io.sample_files import PLACES, new_formats, xls

STUDY = "Brasília, DF", "Alegrete, RS", "Alto Alegre, RR", "Barreiras, BA"
MARKUP = "<script>alert(1)</script><b>{{7*7}} **x** {% if"


def test_rename_remove_and_undo(visit):
    user = visit("sites")
    user.sees("These sites are only examples")
    user.has_sites(*STUDY)
    user.rename(1, "Pampa")
    user.tick(0)
    user.press(re.compile("Remove$"))
    user.has_sites("Pampa", *STUDY[2:])
    user.press(re.compile("Remove$"))
    user.sees("The list is empty")
    user.press("Undo")
    user.has_sites("Pampa", *STUDY[2:])
    user.tick(0)
    user.press("Show on the map")
    expect(user.title).to_have_text("Pampa")
    user.map.wait_for_function("map.getCenter().distanceTo([-29.79, -55.8]) < 5000")


def test_an_upload_is_reviewed_and_a_failed_one_changes_nothing(visit):
    user = visit("sites")
    user.page.get_by_text("Import sites from a file").click()
    user.settle()
    template = user.download("Get a template")
    user.upload("list.csv", b"%PDF-1.4")
    user.sees("This is a PDF file")
    user.has_sites(*STUDY)
    user.upload("template.csv", template)
    user.sees("Rows read: 2. Placed by municipality: 1. Suspect: 0. Invalid: 0.")
    user.upload("odd.csv", "Nome;Norte;Leste\nIpê;-3,1;-60,0\nRuim;x;1\n".encode("cp1252"))
    user.sees("Found no columns")
    user.choose("Latitude", "Norte")
    user.choose("Longitude", "Leste")
    user.sees("Invalid: 1")
    user.press("Add to the list")
    user.has_sites(*STUDY, "Ipê", "Ruim")
    user.tick(5)
    expect(user.page.locator(".st-key-editor")).to_contain_text("Line 3:")
    user.press("Two scenarios")
    user.sees("A: 5 of 6 sites fit")


def test_200_000_sites_stay_usable(visit):
    user = visit("sites")
    user.page.get_by_text("Import sites from a file").click()
    sites = (in_brazil(200_000) + np.random.default_rng(0).uniform(-0.04, 0.04, (200_000, 2))).round(4)
    user.upload(
        "many.csv", sites.assign(name=[f"Escola {n}" for n in sites.index]).to_csv(index=False).encode()
    )
    user.press("Replace the list")
    user.sees("of 200,000 sites")
    user.sees("each curve shows the share")
    assert len(pd.read_csv(io.BytesIO(user.download("Download")), usecols=["status"])) == 200_000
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
    user.sees("of 200,000 sites fit")
    expect(user.map.locator(".beam[fill='#E69F00']").nth(40)).to_be_attached()


def test_any_sheet_can_give_the_sites_and_any_column_their_plan(visit):
    with pd.ExcelWriter(book := io.BytesIO()) as writer:
        pd.DataFrame({"Município": ["Manaus"]}).to_excel(writer, sheet_name="Amazonas", index=False)
        fast = pd.DataFrame({"Velocidade": [50_000], "lat": -15.8, "lon": -47.88})
        fast.to_excel(writer, sheet_name="Distrito Federal", index=False)
    user = visit("sites")
    user.page.get_by_text("Import sites from a file").click()
    user.upload("list.xlsx", book.getvalue())
    user.sees("were not read: “Distrito Federal”")
    user.choose("Sheet", "Distrito Federal")
    user.choose("Plan speed", "Velocidade")
    user.press("Replace the list")
    user.sees("does not fit, on a 50,000 Mb/s plan")


def test_a_scenario_round_trip(visit):
    first = visit("sites?availability_pct=99.7")
    first.rename(0, "Sede")
    first.go("Settings")
    first.type("Dish diameter (m)", "99")
    first.sees("(dish_m) must be a number from 0.3 to 15 m")
    first.page.get_by_role("textbox", name="Dish diameter (m)").fill(
        "1,35"
    )  # no Enter: the click must take it
    saved = first.download("Save the scenario")
    assert load_scenario(saved).scenario == Scenario(availability_pct=99.7, dish_m=1.35)

    second = visit("settings")
    second.upload("bad.toml", b"dish = 1")
    second.sees("Did you mean dish_m")
    second.upload("mine.toml", saved)
    second.sees("Opened mine.toml")
    second.go("Sites")
    second.has_sites("Sede", *STUDY[1:])
    second.sees("For a 99.7% availability target, starting from a 1.35 m dish")


def test_footprints_replace_the_plan_for_one_session_only(visit):
    owner, other = visit("settings"), visit()
    owner.upload("telebras.gxt", gxt("K7").encode(), which=1)
    owner.sees("Footprints from telebras.gxt")
    owner.go("Map")
    owner.sees("beam K7")
    expect(owner.map.locator(".beam")).to_have_count(1)
    expect(owner.map.locator(".source")).to_contain_text("telebras.gxt")
    expect(owner.map.locator("#map_div")).not_to_contain_text("modelled")
    for page in ("Network", "Brazil"):
        owner.go(page)
    owner.sees("Footprints from telebras.gxt")
    other.search("Goiânia")
    expect(other.title).to_have_text("Goiânia, GO")
    expect(other.map.locator(".beam")).to_have_count(67)


def test_markup_in_a_name_stays_text_on_the_map_in_charts_and_in_the_offline_report(visit, tmp_path):
    user = visit("sites")
    user.page.on("dialog", lambda dialog: user.faults.append("a script ran"))
    user.rename(1, MARKUP)
    user.rename(2, "<b>Bold</b>")
    expect(user.page.locator(".ytick").filter(has_text="<b>Bold</b>")).to_have_count(2)
    (tmp_path / "report.html").write_bytes(user.download("Report"))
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
    assert user.page.locator("svg circle").count() == 4
    user.sees("Footprints are modelled")
    assert user.page.pdf(prefer_css_page_size=True).count(b"/MediaBox [0 0 594.9") >= 2  # A4


def test_an_old_workbook_in_utm_asks_for_its_zone(visit):
    user = visit("sites")
    user.page.get_by_text("Import sites from a file").click()
    wells = [("Poço", "UTM_E", "UTM_N"), ("Aurora", 442900, 9409400), ("Total", "", "")]
    user.upload("pocos.xls", xls(wells, [("cidade",), ("Manaus",)]))
    user.choose("Sheet, layer or file", "S0")
    expect(user.page.locator(".notice.error, .notice.warning").first).to_contain_text("zone")
    user.choose(re.compile("^UTM zone"), "24")
    user.press("Replace the list")
    user.has_sites("Aurora", "Total")
    table = pd.read_csv(io.BytesIO(user.download("Download")))
    assert table.loc[0, ["lat_deg", "lon_deg"]].tolist() == pytest.approx([-5.343, -39.515], abs=0.001)
    assert table["status"].tolist() == ["covered", "invalid"]


def test_a_zipped_shapefile_and_a_cut_one(visit):
    user, content = visit("sites"), new_formats()["shapefile"]
    user.page.get_by_text("Import sites from a file").click()
    user.upload("cut.zip", content[:400])
    expect(user.page.locator(".notice.error")).to_contain_text("damaged")
    user.upload("escolas.zip", content)
    user.press("Replace the list")
    user.has_sites(*(name for name, _, _ in PLACES))
