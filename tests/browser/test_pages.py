import re
from unittest.mock import ANY

import pytest
from playwright.sync_api import expect

from benchmarks.browser import count_crossed_sessions


def test_a_link_round_trip(visit):
    sender = visit()
    sender.search("-9.5, -60.25")
    sender.settle()
    sender.choose("term-dish_m", "1.5 m")
    sender.choose("layers", "Rain fade")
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
    user.sees("Changed from the defaults: Satellite EIRP: 60 dBW")
    user.go("Brazil")
    user.sees("1.5 m dish")
    for dish in ("1.2 m", "1.8 m"):
        user.choose("term-dish_m", dish)
    user.page.go_back()
    expect(user.title).to_have_text("Brasília, DF")
    user.sees("1.8 m dish")


def test_a_state_outlasts_a_reload_and_back_returns_to_brazil(visit):
    user = visit("brazil")
    user.click_at(-5, -53)
    expect(user.page).to_have_url(re.compile("area=PA"))
    user.page.reload()
    user.arrive()
    expect(user.title).to_have_text("Pará")
    user.page.go_back()
    expect(user.title).to_have_text("Brazil")
    assert "area" not in user.parameters


def test_sessions_do_not_see_each_other(browser, url):
    assert count_crossed_sessions(browser, url, 2) == 0


def test_nothing_overflows_a_phone_and_every_page_draws_there(visit):
    user = visit(viewport={"width": 390, "height": 800}, locale="pt-BR", color_scheme="dark")
    part = user.page.get_by_test_id
    for page in ("Mapa", "Locais", "Brasil", "Rede", "Estudo", "Parâmetros"):
        if page != "Mapa":
            part("stExpandSidebarButton").click()
            expect(
                user.page.locator(".st-key-language")
            ).to_be_hidden()  # it would cover the menu's own button
            with user.running():
                part("stSidebarNavLink").filter(has_text=page).click()
            expect(user.page.locator(".st-key-language")).to_be_visible()  # the menu has closed by itself
        assert user.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth"), (
            page
        )
    user.sees("Arquivo de cenário")
