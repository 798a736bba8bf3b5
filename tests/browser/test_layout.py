import io

import pandas as pd
import pytest
from playwright.sync_api import expect


@pytest.mark.parametrize("place", ["", "&lat=-3.11866&lon=-60.0212&dish_m=1.2", "&lat=-31.7&lon=-55.98"])
def test_the_whole_answer_fits_the_screen_in_portuguese(visit, place):
    user = visit(f"?lang=pt{place}")
    expect(user.page.locator(".st-key-cases .ytick")).to_have_count(3)
    for part in ("iframe", ".st-key-answer", "[class*=st-key-more-]"):
        expect(user.page.locator(part)).to_be_in_viewport(ratio=1)


def test_a_marginal_place_names_its_unknown_and_charts_them_largest_first(visit):
    user = visit("?lat=-3.11866&lon=-60.0212")
    expect(user.page.locator(".firmness")).to_contain_text(
        "Marginal: the link would miss the target if the real beam"
    )
    user.sees("could be")
    user.press("How sure")
    unknowns = user.page.locator(".st-key-swings-rate .ytick")
    expect(unknowns).to_have_count(7)
    assert user.from_the_top(unknowns)[0] == "Where the beam really points"
    expect(user.page.locator(".st-key-swings-availability .ytick")).to_have_count(7)
    user.press("Over the year")
    user.sees("The wettest months are January, March and April")
    user.sees("The chance that a single year misses the 99.5% target is about")
    expect(user.page.locator(".st-key-months .point")).to_have_count(12)


def test_the_budget_keeps_its_name_in_sight_and_downloads(visit):
    user = visit("?lat=-15.8&lon=-47.88&alt_m=882&name==Sede")
    user.press("Link budget")
    user.page.get_by_text("Round-trip delay").scroll_into_view_if_needed()
    expect(user.page.locator(".st-key-detail-title")).to_be_in_viewport()
    table = pd.read_csv(io.BytesIO(user.download("Download as CSV")), index_col="line")
    parts = table.loc[["part_gas", "part_cloud", "part_rain", "part_scintillation", "cnir"], "return_faded"]
    assert parts.astype(float).tolist() == pytest.approx([-0.63, -2.73, -10.13, -0.38, 4.70], abs=0.02)
    assert table.at["name", "label"] == "'=Sede"


def test_installation_is_one_tap_away_on_a_phone(visit):
    user = visit("?lang=pt", viewport={"width": 390, "height": 800}, has_touch=True)
    user.page.locator(".st-key-to-installation button").tap()
    expect(user.page.locator(".st-key-aiming img")).to_have_count(2)
    expect(user.page.locator(".st-key-aiming")).to_be_in_viewport(ratio=0.9)
    user.sees("Es/N0 no modem")


def test_a_lists_total_has_its_range_and_settings_show_theirs(visit):
    user = visit("sites?availability_pct=99.8")
    expect(user.page.locator(".st-key-range")).to_contain_text("Moving one assumption at a time")
    assert user.page.locator(".st-key-range").inner_text().strip().encode() in user.download(
        "Report"
    ).replace(b"&#39;", b"'")
    user.go("Settings")
    user.sees("0.3 to 15 m · published")
    user.choose("ITU-R edition", "P.618-14")
    assert user.parameters["itu_edition"] == "p618-14"
