import re

import pytest

from sgdc_core.budget.seasons import outage_rain_mm_h
from sgdc_core.words import palette
from tests.helpers import at

BELEM = "?lat=-1.4554&lon=-48.4898"


def test_the_rates_are_in_one_chart_and_their_range_is_on_request(screen):
    user = screen(BELEM)
    site = at(-1.4554, -48.4898)
    (bars,) = user.chart("cases")["data"]
    columns = ["forward_clear_mbps", "forward_faded_mbps", "case1_mbps", "case2_mbps", "case3_mbps"]
    assert bars["x"] == pytest.approx(site[columns].tolist())
    assert bars["y"][:3] == ["Modem: clear sky", "Modem: rain", "Case 1: clear sky"]
    assert user.text("answer").count(f"{site['forward_clear_mbps']:.0f} Mb/s") == 1
    assert [metric.delta for metric in user.app.metric] == [""] * 4
    user.sees("The cases are theory, with fixed interference")
    user.press("How sure")
    assert re.search(r"\d+ to \d+ Mb/s", user.text("detail"))


def test_the_panel_says_once_what_a_user_would_notice(screen):
    user = screen(f"{BELEM}&lang=pt")
    site = at(-1.4554, -48.4898)
    outage_pct = 100 - site["link_availability_pct"]
    rate_mm_h = outage_rain_mm_h(-1.4554, -48.4898, outage_pct)
    text = user.text("answer").replace("\u00a0", " ")
    assert text.count(f"{outage_pct / 100 * 8766:.0f} h fora do ar") == 1
    assert text.count(f"chuva forte (cerca de {rate_mm_h:.0f} mm/h ou mais)") == 1
    (delay_ms,) = re.findall(r"pelo menos (\d+) ms", text)
    assert int(delay_ms) == pytest.approx(4 * 36_700 / 299.79, rel=0.02)  # four trips of about that many km
    assert "velocidade da luz" in user.app.get_by_key("flashes-in-use").markdown[0].help
    assert "uma pequena diferença na chuva o mudaria" in text
    assert "UIT" not in text


@pytest.mark.parametrize(
    ("query", "has_delay"),
    [
        ("lat=-30&lon=-30", False),
        ("lat=-8.76&lon=-63.9&gateway_down=brasilia,campo+grande", False),
        ("eirp_dbw=30&tx_power_w=0.01", False),
        ("downlink_ghz=7.5&uplink_ghz=8.15&dish_m=1.8", True),
    ],
    ids=["no beam", "no gateway", "no signal", "never down"],
)
def test_rain_and_delay_are_left_out_where_they_do_not_apply(screen, query, has_delay):
    text = screen(f"?{query}").text("answer")
    assert "mm/h" not in text
    assert ("The delay" in text) == has_delay


def test_the_picture_of_a_place_has_the_panels_verdict_in_its_colour(screen):
    user = screen(f"{BELEM}&dish_m=1.2")
    card = user.scene["place"]
    said = f"{card['verdict']} {card['details']}".replace("\u00a0", " ")
    assert said == f"{user.verdict} {user.styled('small firmness')[0]}"
    assert (card["caption"]["title"], card["color"]) == ("Belém, PA", palette.OUTCOMES["connected"])
    assert "1.2 m dish" in card["caption"]["about"][1]
    user.search("-30, -30")
    assert user.scene["place"]["color"] == palette.OUTCOMES["no_coverage"]
