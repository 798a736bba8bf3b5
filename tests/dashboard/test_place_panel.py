import re

import pytest

from sgdc_core.words import palette
from sgdc_core.words.verdict import percent_text
from tests.helpers import at, gxt

BELEM = "?lat=-1.4554&lon=-48.4898"
TABS = ("Overview", "Rain", "Terminal", "Beam", "Link budget", "How sure")


def notes_of(chart):
    return [re.sub("<[^>]*>", "", note["text"]) for note in chart["layout"]["annotations"]]


def test_the_overview_has_the_cases_across_the_beam_and_the_speeds_in_rain(screen):
    user = screen(BELEM)
    assert (
        user.verdict
        == "Can be served at 20 Mb/s, but only just. Up 99.54% of the year. Rain takes the upload first."
    )
    assert [note for note in notes_of(user.chart("cases")) if note.isdigit()] == [
        "266",
        "364",
        "385",
        "401",
        "249",
        "346",
    ]
    speeds = user.chart("speeds")
    assert {"518 Mb/s", "184", "13 Mb/s", "0.3", "heavy rain, 15 mm/h", "No link:40 h a year"} <= set(
        notes_of(speeds)
    )
    assert (
        speeds["data"][0]["hovertext"][-1]
        == "15.0 mm/h: 40 h a year have more<br>Download 184 Mb/s, upload 0.3 Mb/s"
    )


def test_a_click_shows_its_path_and_the_beam_tab_the_beams_that_interfere(screen):
    user = screen(BELEM)
    gateway = next(each for each in user.scene["gateways"] if each["name"] == "Brasília")
    assert (user.scene["selected"]["gateway"], user.scene["selected"]["name"]) == (gateway["at"], "Belém")
    assert "interfering" not in user.scene["beams"] and "network" not in user.work.cache
    user.press("Beam")
    beams = user.scene["beams"]
    colors = [style["color"] for style in beams["styles"]]
    assert {*beams["interfering"], beams["serving"]} == {
        n for n, each in enumerate(colors) if each == colors[beams["serving"]]
    }
    for words in (
        "Capacity at this spot 518 Mb/s",
        "averaged over its land 630",
        "Belém, PA; Macapá",
        "holds 518 such",
    ):
        user.sees(words)
    (delay_ms,) = re.findall(r"takes (\d+) ms", user.text())
    assert int(delay_ms) == pytest.approx(4 * 36_700 / 299.79, rel=0.02)  # four trips of about that many km


def test_the_rain_tab_says_why_and_how_often(screen):
    user = screen(f"{BELEM}&lang=pt")
    user.press("Chuva")
    for words in ("40 h fora do ar", "chuva forte (cerca de 15 mm/h", "perde 18,9 dB", "cerca de 360 quedas"):
        assert user.text("tab").count(words) == 1


def test_a_cell_of_the_terminals_table_applies_on_a_click(screen):
    user = screen("?lat=3.8407&lon=-51.8331&upload_mbps=2")
    user.press("Terminal")
    assert user.app.button(key="terminal-misses-80-3").label == "99.37%"
    user.app.button(key="terminal-meets-180-6").click()
    user.rerun()
    assert "Up 99.68% of the year" in user.verdict and len(user.work.history) == 1


@pytest.mark.parametrize(
    "query",
    [
        "lat=-30&lon=-30",
        "lat=35&lon=139",
        "lat=-8.76&lon=-63.9&gateway_down=brasilia,campo+grande",
        "eirp_dbw=30&tx_power_w=0.01",
        "downlink_ghz=7.5&uplink_ghz=8.15&dish_m=1.8",
        "upload_mbps=22",
        "gateway_margin_db=0",
    ],
    ids=["no beam", "no sight", "no gateway", "no signal", "never down", "too fast", "no feed"],
)
def test_every_tab_draws_in_the_odd_cases_and_blames_no_rain(screen, query):
    user = screen(f"?{query}")
    for tab in TABS:
        user.press(tab)
        assert user.text("tab") and not re.search(r"\bnan\b|\binf\b|None", user.text())
        assert "margin" in query or "The link drops in" not in user.text()


def test_with_contours_case_2_is_unknown_and_a_line_says_why(screen):
    user = screen("settings")
    user.upload("own.gxt", gxt(), which=1)
    user.go("map")
    user.sees("needs beams on an even hexagonal grid")
    assert "—" in notes_of(user.chart("cases"))


def test_the_picture_of_a_place_has_its_verdict_and_for_an_installer_the_angles(screen):
    user = screen(f"{BELEM}&dish_m=1.2")
    card = user.scene["place"]
    availability_pct = at(-1.4554, -48.4898, dish_m=1.2)["link_availability_pct"]
    assert (
        card["verdict"].startswith("Can be served")
        and percent_text(availability_pct, "en") in card["details"]
        and not card["forInstaller"]
    )
    assert (card["caption"]["title"], card["color"]) == ("Belém, PA", palette.OUTCOMES["connected"])
    assert "1.2 m dish" in card["caption"]["about"][1]
    user.press("Terminal")
    aim, sun = user.scene["place"]["forInstaller"]
    assert "59.0° above the horizon" in aim and "min" in sun
    user.search("-30, -30")
    assert user.scene["place"]["color"] == palette.OUTCOMES["no_coverage"]
