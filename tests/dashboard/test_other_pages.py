import io
import re
from urllib.parse import urlencode

import pandas as pd
import pytest

from dashboard.catalogue import TEXTS
from sgdc_core import Scenario
from sgdc_core.io.scenario_file import load_scenario
from sgdc_core.scenario import SETTINGS, changed_values
from sgdc_core.words import palette
from tests.dashboard.screen import in_its_box
from tests.helpers import FIXTURES, gxt
from tests.texts import EVERY_TEXT

# Each page, and the texts of its row of views.
VIEWS = {
    "map": "tab",
    "sites": "view",
    "brazil": "group",
    "network": "net_detail",
    "study": "equation",
    "settings": None,
}
CHANGED = load_scenario((FIXTURES / "scenario-v1.toml").read_bytes()).scenario


def every_view(user, lang):
    for page, section in VIEWS.items():
        user.go(page)
        yield page
        for key in EVERY_TEXT:
            if not key.startswith(f"{section}.") or key == f"{section}.label":
                continue
            if page in ("brazil", "network"):
                if key != "net_detail.readings":
                    user.choose("details", TEXTS.text(key, lang))
            elif key == "view.change":  # a switch, within the view before it
                user.type(TEXTS.text(key, lang), True)
            elif key == "view.back_to_table":
                user.press(TEXTS.text("view.cases", lang))
                user.press(TEXTS.text(key, lang))
            else:
                user.press(TEXTS.text(key, lang))
            yield key


def settings_shown(user, lang):
    controls = [*user.app.selectbox, *user.app.select_slider, *user.app.text_input]
    for name, setting in SETTINGS.items():
        label = TEXTS.text(f"setting.{name}", lang)
        yield from (
            (name, each.value) for each in controls if each.label in (label, f"{label} ({setting.unit})")
        )


@pytest.mark.parametrize("lang", ["en", "pt"])
@pytest.mark.parametrize("scenario", [Scenario(), CHANGED], ids=["default", "changed"])
def test_every_view_draws_in_its_own_language_and_looking_changes_nothing(screen, lang, scenario):
    other = "pt" if lang == "en" else "en"
    foreign = [
        v[other]
        for v in EVERY_TEXT.values()
        if v["en"] != v["pt"] and len(v[other]) > 15 and "{" not in v[other]
    ]
    user = screen("?" + urlencode({"lang": lang, **changed_values(scenario)}))
    user.press(TEXTS.text("answer.add", lang))
    parameters, sites, seen = user.parameters, user.work.sites, set()
    for view in every_view(user, lang):
        text = user.text()
        assert len(text) > 400
        assert not re.search(r"\bnan\b|\bNone\b|[{}]", text), view
        assert [words for words in foreign if words in text] == [], view
        assert user.parameters == parameters
        for name, shown in (
            settings_shown(user, lang) if user.session.page != "study" else ()
        ):  # its sliders are its own
            value = getattr(scenario, name)
            assert shown == value or shown == in_its_box(name, value, lang), name
            seen.add(name)
    assert seen == set(SETTINGS)
    saved = load_scenario(user.download(TEXTS.text("settings.save", lang)))
    assert (saved.scenario, len(saved.sites), user.work.sites is sites) == (scenario, 1, True)


def test_the_language_follows_the_browser_the_link_and_the_switch(screen):
    assert "Can be served" in screen("?lang=en", locale="pt-BR").verdict
    user = screen("?dish_m=1.2", locale="pt-BR")
    assert ("Pode ser atendido" in user.verdict, user.figures[1]) == (True, "209,8 dB")
    user.press("EN")
    assert ("Can be served" in user.verdict, user.figures[1]) == (True, "209.8 dB")
    assert "Gateway to the internet" in [key["label"] for key in user.scene["legend"]["keys"]]
    assert user.parameters["lang"] == "en"
    user.go("study")
    user.press("PT")
    user.sees("O estudo de origem")


def test_municipalities_filter_and_download(screen):
    user = screen("brazil")
    user.choose("details", "All municipalities")
    user.sees("5,570 of 5,570 municipalities")
    user.type("Name contains", "alto alegre")
    table = pd.read_csv(io.BytesIO(user.download("Download", within="stage-below")))
    assert table["name"].str.contains("alto alegre", case=False).all()
    assert table["link_availability_pct"].is_monotonic_increasing
    assert table.query("name == 'Alto Alegre' and uf == 'RR'")["ibge_code"].tolist() == [1400050]
    user.type("Name contains", "")
    user.select("Brazil or a state", "Acre")
    user.sees("22 of 22 municipalities")
    user.type(TEXTS.text("country.only_short", "en"), True)
    user.sees("0 of 22 municipalities")


def beams_coloured(user, color):
    return sum(beam["color"] == color for beam in user.scene["beams"]["styles"])


def test_switching_gateways_off(screen):
    user = screen("network")
    user.type("Rio de Janeiro", False)
    user.sees("Salvador takes over the beams of Rio de Janeiro")
    user.type("Brasília", False)
    user.sees("18 beams have no gateway")
    assert beams_coloured(user, palette.UNKNOWN) == 18
    assert user.parameters["gateway_down"] == "Rio de Janeiro,Brasília"
    receiver = screen("network?gateway_down=rio,brasilia")
    receiver.sees("Salvador takes over the beams of Rio de Janeiro")
    receiver.sees("18 beams have no gateway")
    receiver.go("map")
    receiver.press(TEXTS.text("net.switch_on", "en"))
    assert beams_coloured(receiver, palette.UNKNOWN) == 0


def test_the_network_page_is_about_the_satellite_and_a_click_opens_a_beams_card(screen):
    user = screen("network")
    assert user.figures == ["36.7 Gb/s", "19.7 Gb/s", "67"] and not user.styled("verdict")
    assert [key["label"] for key in user.scene["legend"]["keys"]][:2] == ["Brasília", "Rio de Janeiro"]
    user.click(lat=-30, lon=-51.2)
    user.sees("Beam 66")
    user.sees("Porto Alegre, RS")


def test_sites_that_rain_takes_down_do_not_look_like_spare_room(screen):
    user = screen("sites?availability_pct=99.999").with_examples()
    user.go("network")
    user.choose("colors", "by load in rain")
    assert beams_coloured(user, palette.MISSING[0]) == 4


def test_the_study_page_draws_the_four_towns_at_the_studys_own_settings(screen):
    user = screen("study?dish_m=1.8")
    case3 = [float(text) for text in user.chart("four-towns")["data"][2]["text"]]
    assert case3[:2] == pytest.approx([315, 255], abs=3)  # as printed; the other two towns have errata
    assert "pays at its edge" in user.verdict


def test_a_scenario_round_trip(screen):
    first = screen("sites?availability_pct=99.7").with_examples()
    first.rename(0, "Sede")
    first.go("settings")
    first.type("Dish diameter (m)", "99")
    first.sees("Dish diameter must be a number from 0.3 to 15 m")
    first.type("Dish diameter (m)", "1,35")
    saved = first.download("Save the scenario")
    assert load_scenario(saved).scenario == Scenario(availability_pct=99.7, dish_m=1.35)

    second = screen("settings")
    second.upload("bad.toml", b"dish = 1")
    second.sees("Did you mean dish_m")
    second.upload("mine.toml", saved)
    second.sees("Opened mine.toml")
    second.go("sites")
    assert second.names[:2] == ["Sede", "Alegrete, RS"]
    second.sees("Availability target: 99.7%; Dish diameter: 1.35 m")


def test_settings_show_their_range_and_origin(screen):
    user = screen("settings")
    user.sees("0.3 to 15 m · published")
    user.select("ITU-R edition", "P.618-13")
    assert user.parameters["itu_edition"] == "p618-13"


def test_footprints_replace_the_layout_for_one_session_only(screen):
    owner, other = screen("settings"), screen()
    owner.upload("telebras.gxt", gxt("K7"), which=1)
    owner.sees("Footprints from telebras.gxt")
    owner.sees("1 beam was read. The contours are at −2, −4 and −10 dB from the peak.")
    assert len(owner.scene["beams"]["styles"]) == 1
    owner.go("map")
    owner.sees("beam K7")
    for page in ("map", "network", "brazil"):
        owner.go(page)
        assert owner.scene["legend"]["note"] == "Footprints from telebras.gxt."
    other.search("Goiânia")
    assert (other.title, len(other.scene["beams"]["styles"])) == ("Goiânia, GO", 67)


def test_seats_whose_gateway_is_off_have_no_rate_and_no_time_up(screen):
    user = screen("brazil?gateway_down=Rio de Janeiro,Brasília")
    user.select("Brazil or a state", "Piauí")
    user.choose("details", "All municipalities")
    seats = user.app.dataframe[0].value
    lost = seats[seats["forward_clear_mbps"] == 0]
    assert 0 < len(lost) < len(seats)
    assert (lost["link_availability_pct"] == 0).all()
