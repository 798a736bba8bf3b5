import io
import re
from unittest.mock import ANY

import pandas as pd
import pytest
from playwright.sync_api import expect

from benchmarks.browser import count_crossed_sessions
from dashboard.i18n import TEXTS
from dashboard.map.heat import LAYERS, layer_for
from sgdc_core import Scenario


def test_the_language_follows_the_browser_the_link_and_the_switch(visit):
    expect(visit("?lang=en", locale="pt-BR").verdict).to_contain_text("Fits:")
    user = visit("?dish_m=1.2", locale="pt-BR")
    expect(user.verdict).to_contain_text("Com antena de 1,2 m")
    expect(user.figures.nth(1)).to_have_text("209,8 dB")
    user.page.locator(".st-key-language").get_by_text("EN").click()
    expect(user.verdict).to_contain_text("With a 1.2 m dish")
    expect(user.figures.nth(1)).to_have_text("209.8 dB")
    expect(user.map.locator(".legend")).to_contain_text("Backup gateway")
    assert user.parameters["lang"] == "en"
    user.go("Study")
    user.page.locator(".st-key-language").get_by_text("PT").click()
    user.sees("O estudo de origem")


def test_a_link_round_trip(visit):
    sender = visit()
    sender.search("-9.5, -60.25")
    sender.settle()
    sender.choose("Dish diameter", "1.5 m")
    sender.choose("Map layer", "Rain fade")
    receiver = visit(sender.page.url.removeprefix(sender.base + "/"), locale="pt-BR")
    expect(receiver.verdict).to_have_text(sender.verdict.inner_text())
    expect(receiver.figures).to_have_text(sender.figures.all_inner_texts())
    expect(receiver.map.locator(".legend")).to_contain_text("Rain fade")
    assert receiver.view() == pytest.approx(sender.view(), abs=0.02)
    assert receiver.parameters == {
        "view": ANY,
        "lat": "-9.5",
        "lon": "-60.25",
        "layer": "rain",
        "lang": "en",
        "dish_m": "1.5",
    }


def test_a_setting_shows_on_every_page_and_back_returns_to_the_last(visit):
    user = visit("?dish_m=1.5&eirp_dbw=60")
    user.sees("Not the defaults. Satellite EIRP: 60 dBW")
    user.go("Brazil")
    expect(user.page.get_by_role("combobox", name="Dish diameter")).to_have_value("1.5 m")
    for dish in ("1.2 m", "1.8 m"):
        user.choose("Dish diameter", dish)
    user.page.go_back()
    expect(user.verdict).to_contain_text("1.8 m")


def test_a_bad_parameter_gives_a_notice_and_the_default(visit):
    user = visit(
        "?lat=abc&lon=1&dish_m=<b>&lang=fr&layer=x&eirp=1&date=0&gateway_down=x&availability_pct=99.7"
    )
    expect(user.page.locator(".notice.warning")).to_have_count(7)
    user.sees("not “<b>”")
    expect(user.title).to_have_text("Brasília, DF")
    expect(user.verdict).to_contain_text(re.compile(r"0\.8\sm dish.*99\.7% target"))


@pytest.mark.parametrize("lang", ["en", "pt"])
def test_every_view_draws_in_its_own_language(visit, lang):
    """A text that is missing would raise, and the `visit` fixture fails on that."""
    other = "pt" if lang == "en" else "en"
    foreign = [
        v[other]
        for v in TEXTS.entries.values()
        if v["en"] != v["pt"] and len(v[other]) > 15 and "{" not in v[other]
    ]
    user = visit(f"?lang={lang}")
    groups = {
        "map": ["more"],
        "sites": ["compare"],
        "brazil": ["group"],
        "network": ["sky"],
        "study": ["equation"],
        "settings": [],
    }
    for page, sections in groups.items():
        user.go(TEXTS.text(f"page.{page}", lang))
        keys = [
            key for key in TEXTS.entries if key.partition(".")[0] in sections and not key.endswith(".label")
        ]
        for key in keys or [None]:
            if key:
                user.press(TEXTS.text(key, lang))
            text = user.page.get_by_test_id("stMain").inner_text()
            assert len(text) > 400
            assert not re.search(r"\bnan\b|\bNone\b|[{}]", text), key
            assert [words for words in foreign if words in text] == [], key


def test_every_layer_has_a_legend(visit):
    user = visit()
    for name in LAYERS:
        user.choose("Map layer", re.compile(f"^{re.escape(TEXTS.text(f'layer.{name}', 'en'))}$"))
        expect(user.map.locator(".legend summary")).to_have_text(
            TEXTS.text(f"legend.{name}", "en", target=99.5)
        )
        expect(user.map.locator(".legend .swatch")).to_have_count(len(layer_for(name, Scenario()).breaks) + 1)


def test_details_where_the_link_is_down_or_absent(visit):
    user = visit("?eirp_dbw=30&tx_power_w=0.01&date=2027-01-15")
    user.press("Link budget")
    user.sees("none closes")
    user.press("Over the year")
    user.sees("The link is up less than 95%")
    user.press("Installation")
    user.sees("2027-03-")
    user.search("35, 139")
    user.sees("This cannot be computed here")


def test_two_scenarios(visit):
    user = visit("sites?availability_pct=99.81")
    user.press("Two scenarios")
    user.sees("A: 1 of 4 sites fits")
    user.sees("B: 3 of 4 sites fit")
    user.type("B: Dish diameter (m)", "big")
    user.sees("dish_m must be")


def test_municipalities_filter_and_download(visit):
    user = visit("brazil")
    user.sees("5,570 of 5,570 municipalities")
    user.type("Name contains", "alto alegre")
    table = pd.read_csv(io.BytesIO(user.download("Download")))
    assert table["name"].str.contains("alto alegre", case=False).all()
    assert table["link_availability_pct"].is_monotonic_increasing
    assert table.query("name == 'Alto Alegre' and uf == 'RR'")["ibge_code"].tolist() == [1400050]


def test_switching_gateways_off(visit):
    user = visit("network")
    user.press("Rio de Janeiro")
    user.sees("Salvador takes over the beams of Rio de Janeiro")
    user.press("Brasília")
    user.sees("18 beams have no gateway")
    expect(user.map.locator(".beam[fill='#7A4FB3']")).to_have_count(18)
    assert user.parameters["gateway_down"] == "Rio de Janeiro,Brasília"
    receiver = visit("network?gateway_down=rio,brasilia")
    receiver.sees("Salvador takes over the beams of Rio de Janeiro")
    receiver.sees("18 beams have no gateway")


def test_sites_that_rain_takes_down_do_not_look_like_spare_room(visit):
    user = visit("network?availability_pct=99.999")
    expect(user.page.locator(".verdict.error")).to_contain_text("0 of 4 sites fit")
    user.press("In rain")
    expect(user.page.locator(".notice.error")).to_contain_text("in one direction or both: 4.")
    expect(user.map.locator(".beam[fill='#C2410C']")).to_have_count(4)


def test_sessions_do_not_see_each_other(browser, url):
    assert count_crossed_sessions(browser, url, 3) == 0


@pytest.mark.parametrize("path", ["", "sites", "brazil", "network", "study", "settings"])
def test_nothing_overflows_a_phone(visit, path):
    user = visit(path, viewport={"width": 390, "height": 800}, locale="pt-BR", color_scheme="dark")
    assert user.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
