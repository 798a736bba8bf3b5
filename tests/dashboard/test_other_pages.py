import io
import re
from urllib.parse import urlencode

import pandas as pd
import pytest

from dashboard.catalogue import TEXTS
from sgdc_core import Scenario
from sgdc_core.io.scenario_file import load_scenario
from sgdc_core.scenario import SETTINGS, changed_values
from tests.dashboard.screen import in_its_box
from tests.helpers import FIXTURES, gxt
from tests.texts import EVERY_TEXT

# Each page, and the texts of its row of views.
VIEWS = {
    "map": "more",
    "sites": "view",
    "brazil": "group",
    "network": "sky",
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
            if key == "view.change":  # a switch, within the view before it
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
    assert ("Com antena de 1,2 m" in user.verdict, user.figures[1]) == (True, "209,8 dB")
    user.press("EN")
    assert ("With a 1.2 m dish" in user.verdict, user.figures[1]) == (True, "209.8 dB")
    assert "Backup gateway" in [key["label"] for key in user.scene["legend"]["keys"]]
    assert user.parameters["lang"] == "en"
    user.go("study")
    user.press("PT")
    user.sees("O estudo de origem")


def test_municipalities_filter_and_download(screen):
    user = screen("brazil")
    user.press("All municipalities")
    user.sees("5,570 of 5,570 municipalities")
    user.type("Name contains", "alto alegre")
    table = pd.read_csv(io.BytesIO(user.download("Download")))
    assert table["name"].str.contains("alto alegre", case=False).all()
    assert table["link_availability_pct"].is_monotonic_increasing
    assert table.query("name == 'Alto Alegre' and uf == 'RR'")["ibge_code"].tolist() == [1400050]
    user.type("Name contains", "")
    user.select("Brazil or a state", "Acre")
    user.sees("22 of 22 municipalities")
    user.type(TEXTS.text("country.only_short", "en"), True)
    user.sees("0 of 22 municipalities")


def beams_coloured(user, color):
    return sum(beam["color"] == color for beam in user.scene["beams"])


def test_switching_gateways_off(screen):
    user = screen("network")
    user.press("Rio de Janeiro")
    user.sees("Salvador takes over the beams of Rio de Janeiro")
    user.press("Brasília")
    user.sees("18 beams have no gateway")
    assert beams_coloured(user, "#7A4FB3") == 18
    assert user.parameters["gateway_down"] == "Rio de Janeiro,Brasília"
    receiver = screen("network?gateway_down=rio,brasilia")
    receiver.sees("Salvador takes over the beams of Rio de Janeiro")
    receiver.sees("18 beams have no gateway")
    receiver.press(TEXTS.text("net.switch_on", "en"))
    assert beams_coloured(receiver, "#7A4FB3") == 0


def test_sites_that_rain_takes_down_do_not_look_like_spare_room(screen):
    user = screen("network?availability_pct=99.999")
    assert "0 of 4 sites can be served" in user.styled("verdict error")[0]
    user.press("In rain")
    assert "in that rain: 4." in user.styled("notice error")[0]
    assert beams_coloured(user, "#C2410C") == 4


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
    assert len(owner.scene["beams"]) == 1
    owner.go("map")
    owner.sees("beam K7")
    assert (len(owner.scene["beams"]), "telebras.gxt" in owner.scene["source"]) == (1, True)
    assert "modelled" not in str([owner.scene["source"], owner.scene["legend"]])
    for page in ("network", "brazil"):
        owner.go(page)
    owner.sees("Footprints from telebras.gxt")
    other.search("Goiânia")
    assert (other.title, len(other.scene["beams"])) == ("Goiânia, GO", 67)


def test_seats_whose_gateway_is_off_have_no_rate_and_no_time_up(screen):
    user = screen("brazil?gateway_down=Rio de Janeiro,Brasília")
    user.select("Brazil or a state", "Piauí")
    user.press("All municipalities")
    seats = user.app.dataframe[0].value
    lost = seats[seats["forward_clear_mbps"] == 0]
    assert 0 < len(lost) < len(seats)
    assert (lost["link_availability_pct"] == 0).all()
