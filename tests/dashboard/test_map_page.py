import io

import pandas as pd
import pytest

from dashboard.catalogue import TEXTS
from sgdc_core import Scenario
from sgdc_core.country.layers import LAYERS, layer_for
from tests.helpers import figures_for, linked, sites_in

LIST = "Nome;lat;lon;INEP\nEscola Ipê;-3,1;-60;13000001\nTapajós;-2,5;-54,9;15000002\nMarabá;-5,4;-49,1;15000003\n"


def with_list(screen):
    user = screen("sites")
    user.import_list(LIST)
    user.go("map")
    return user


def test_the_title_is_the_municipality_around_the_point(screen):
    user = screen("?lat=-7.5&lon=-53.5")
    assert user.title == "Near Altamira, PA"


def test_searches_that_need_an_honest_answer(screen):
    user = screen()
    user.search("alto alegre")
    user.press("Alto Alegre, RR")
    assert user.title == "Alto Alegre, RR"
    for text, words in (
        ("qqq", "only 4,584 villages and districts"),
        (
            "Nova Califórnia, RO",
            "Look for it on OpenStreetMap",
        ),
        ("Monte Dourado", "This is Monte Dourado (indigenous village in Prado, BA)"),
        ("Belo Monte", "Belo Monte (indigenous village in Feijó, AC)"),
        ("95, 10", "is not a latitude"),
        ("-47.9, -15.8", "look swapped"),
        ("https://maps.app.goo.gl/abc123", "links are never opened"),
        ("-31.7, -55.98", "this point is in another country"),
        ("-30; -30", "none of its beams"),
        ("35.7N 139.7E", "below the horizon"),
    ):
        user.search(text)
        user.sees(words)
    assert user.figures == [figures_for(35.7, 139.7)[0].replace("-", "−"), "—", "—", "—"]


def test_search_finds_villages_listed_sites_and_map_links(screen):
    user = with_list(screen)
    for text, name, span_deg in (
        ("alter do chao", "Alter do Chão", 0),
        ("escola ipe", "Escola Ipê", 0),
        ("15000002", "Tapajós", 0),
        ("https://www.google.com/maps/place/X/@-9.9,-60.1,12z/data=!3d-10.6516!4d-68.4969", "Xapuri, AC", 0),
    ):
        user.search(text)
        south, _, north, _ = user.scene["move"]["bounds"]
        assert (user.title, north - south) == (name, pytest.approx(span_deg, abs=0.1))


def test_a_listed_place_cannot_be_added_again_but_can_be_ticked(screen):
    user = with_list(screen)
    user.search("Xapuri")
    user.press("Add to list")
    assert ("Add to list" in user.text(), user.scope) == (False, "Escola Ipê, Tapajós, Marabá, Xapuri")
    user.click(row=1)
    user.type("Select", True)
    assert user.brief()["Site"].tolist() == ["Tapajós"]


def test_the_terms_and_the_verdicts_advice_are_one_click_each(screen):
    user = screen("?lat=3.8407&lon=-51.8331")
    user.choose("term-upload_mbps", "2 Mb/s")
    assert user.verdict.startswith("Not served") and user.parameters["upload_mbps"] == "2.0"
    user.press("A 1.2 m dish would do")
    assert user.verdict.startswith("Can be served") and user.figures == figures_for(
        3.8407, -51.8331, dish_m=1.2
    )
    user.choose("term-availability_pct", "99.7%")
    user.press("12 W amplifier would do")
    assert user.verdict.startswith("Can be served") and user.work.scenario.tx_power_w == 12
    user.sees("Amplifier: 12 W")


def test_places_are_compared_left_out_and_downloaded_with_their_terms(screen):
    user = screen("?dish_m=1.2")
    for town in ("Belém, PA", "Manaus", "Alegrete"):
        user.search(town)
        user.press("Add to list")
    assert user.scope == "Belém, Manaus, Alegrete"
    user.press("Compare 3")
    assert [(pin["number"], pin["name"]) for pin in user.scene["pins"]] == [
        ("1", "Belém"),
        ("2", "Manaus"),
        ("3", "Alegrete"),
    ]
    in_study = [bars["text"] for bars in user.chart("side-by-side")["data"]]
    user.press("At each spot")
    here = [bars["text"] for bars in user.chart("side-by-side")["data"]]
    table = user.brief()
    for case in (1, 2, 3):
        assert table[f"Case {case} (Mb/s)"].map("{:.0f}".format).tolist() == in_study[case - 1]
        assert table[f"Case {case} here (Mb/s)"].map("{:.0f}".format).tolist() == here[case - 1]
    user.sees("Down (h a year) " + " ".join(table["Outage (h/year)"].map("{:.1f}".format)))
    assert table.iloc[0, -4:].tolist() == [1.2, 3, 99.5, 0]
    assert list(sites_in(user.download("Download 3 sites"))) == list(sites_in("name,lat,lon\nA,-3,-60"))
    user.choose("leave-out", "Manaus")
    assert (user.title, len(user.work.sites)) == ("2 places", 3)
    user.click(lat=-9, lon=-50)
    assert user.title.startswith("Near") and user.scope == "Belém, Alegrete"


def test_each_site_at_one_point_can_be_opened(screen):
    user = screen("sites")
    user.import_list("name,lat,lon\nEscola,-3,-60\nPosto,-3,-60\nTelecentro,-3,-60\n")
    user.go("map")
    user.click(row=0)
    user.choose("here", "Telecentro")
    assert (user.title, user.work.point_row) == ("Telecentro", 2)


def test_present_is_in_the_address_on_each_page_with_a_map(screen):
    user = screen("network?present=1")
    assert user.scene["presenting"] and not user.work.from_link
    user.press("Leave")
    assert "present" not in user.parameters
    for page in ("map", "brazil"):
        user.go(page)
        user.press("Present")
        assert (user.parameters["present"], user.scene["presenting"]) == ("1", True)
        user.press("Leave")


def test_every_layer_has_a_legend(screen):
    user = screen()
    for name in LAYERS:
        user.choose("layers", TEXTS.text(f"layer.{name}", "en"))
        legend = user.scene["legend"]
        assert legend["title"] == TEXTS.text(f"legend.{name}", "en", target=99.5)
        assert (
            sum(key["shape"] == "swatch" for key in legend["keys"])
            == len(layer_for(name, Scenario()).breaks) + 1
        )


def test_a_beam_and_a_state_pick_the_listed_sites(screen):
    user = with_list(screen)
    user.click(select="beam", lat=-3.1, lon=-60.5)
    assert user.scope == "beam 14, around Manaus · 1 site"
    user.click(select="state", lat=-30, lon=-30)
    user.sees("outside Brazil")
    user.click(select="state", lat=-7, lon=-53)
    assert user.scope == "Tapajós, Marabá"
    assert user.scene["listCaption"]["file"].startswith("sgdc-map-para-2-sites-80cm-")
    assert sum(int(key["label"][-1]) for key in user.scene["legend"]["keys"] if key["shape"] == "dot") == 2
    assert user.brief()["INEP"].tolist() == [15000002, 15000003]
    user.go("sites")
    assert user.names == ["Tapajós", "Marabá"]


def test_with_no_list_a_selection_offers_the_seats(screen):
    user = screen()
    user.click(select="state", lat=-9.3, lon=-70)
    user.press("Add its municipal seats (22)")
    assert (len(user.work.sites), user.scope) == (22, "Acre · 22 sites")


def test_details_where_the_link_is_down_or_absent(screen):
    user = screen("?eirp_dbw=30&tx_power_w=0.01&date=2027-01-15")
    user.press("Link budget")
    user.sees("Mode (MODCOD) — — — —")
    user.press("Rain")
    user.sees("link is up less than 95%")
    user.press("Terminal")
    user.sees("2027-03-")
    user.search("35, 139")
    user.sees("below the horizon")


def test_a_marginal_place_names_its_unknown_and_charts_them_largest_first(screen):
    user = screen("?lat=-3.11866&lon=-60.0212&availability_pct=99.6")
    user.sees("but only just")
    user.press("How sure")
    user.sees("It is close: the link would miss the target if the real beam")
    rate, availability = (user.chart(f"swings-{name}")["data"][0]["y"] for name in ("rate", "availability"))
    assert (len(rate), len(availability), rate[0][:24]) == (7, 7, "The beam's real position")
    user.press("Rain")
    user.sees("The wettest months are January, March and April")
    user.sees("The chance that a single year misses the 99.6% target is about")
    assert len(user.chart("months")["data"][0]["x"]) == 12


@pytest.mark.parametrize(("dish", "back_off"), [(0.8, 0), (1.2, -3.52)])
def test_the_budget_downloads(screen, dish, back_off):
    user = screen(f"?lat=-15.8&lon=-47.88&alt_m=882&name==Sede&dish_m={dish}&itu_edition=p618-13")
    user.press("Link budget")
    user.sees("Power held in reserve")
    table = pd.read_csv(io.BytesIO(user.download("Download it")), index_col="line")
    parts = table.loc[["part_gas", "part_cloud", "part_rain", "part_scintillation"], "return_faded"]
    assert parts.astype(float).tolist() == pytest.approx([-0.63, -2.73, -10.13, -0.38], abs=0.02)
    assert dish != 0.8 or float(table.at["cnir", "return_faded"]) == pytest.approx(4.70, abs=0.02)
    assert float(table.at["back_off", "return_clear"]) == pytest.approx(back_off, abs=0.005)
    assert table.at["name", "label"] == "'=Sede"


def test_a_bad_parameter_gives_a_notice_and_the_default(screen):
    user = screen(
        "?lat=abc&lon=1&dish_m=<b>&lang=fr&layer=x&eirp=1&date=0&gateway_down=x&availability_pct=99.7"
    )
    assert len(user.styled("notice warning")) == 7
    user.sees("not “<b>”")
    assert user.title == "Brasília, DF"
    assert user.work.scenario == Scenario(availability_pct=99.7)


def test_figures_say_which_dish_and_gateway_they_count_on(screen):
    user = screen("?max_dish_m=1.8")
    assert "with a 0.8 m dish" in user.verdict
    user.press("Beam")
    user.sees("That counts on 1.8 m dishes")
    user.go("sites")
    user.with_examples()
    assert b"dishes of 0.8 to 1.8 m" in user.download("Report")
    user = screen("?lat=-8.76&lon=-63.9&gateway_down=brasilia,campo+grande")
    assert user.figures[-1] == "0 Mb/s"
    user.go("study")
    user.sees("the beams reach 100.0% of the area")


def test_a_link_with_a_cut_list_and_a_bad_view_says_both(screen):
    sites = linked(sites_in("name,lat,lon\nA,-3,-60\nB,-9,-67\n"))
    assert len(screen(f"?sites={sites[:-20]}&view=1,2").styled("notice warning")) == 2


@pytest.mark.parametrize(
    ("query", "words"),
    [("lat=-3", "lon is missing"), ("sites=a", "cut short or damaged"), ("view=1,2", "1,2")],
)
def test_a_link_with_a_part_missing_names_it(screen, query, words):
    (warning,) = screen(f"?{query}").styled("notice warning")
    assert words in warning


def test_a_date_beyond_the_compass_and_a_second_site_of_one_name_are_said(screen):
    user = screen("?date=2090-01-01&lat=-3&lon=-60&name=Brasília, DF")
    user.press("Terminal")
    user.sees("The magnetic model does not cover this date")
    user.press("Add to list")
    user.search("Brasília")
    user.press("Add to list")
    assert "already had a site called" in user.app.toast[0].value


@pytest.mark.parametrize(
    "text",
    [
        "lat -3.1 lon -60.02",
        "Longitude: -60,02; Latitude: -3,1",
        "Olha aqui https://maps.google.com/?q=-3.1,-60.02",
    ],
)
def test_search_takes_labelled_coordinates_and_a_link_among_words(screen, text):
    user = screen()
    user.search(text)
    assert user.work.point[:2] == (-3.1, -60.02)


def test_an_unknown_name_with_its_state_is_offered_only_places_of_that_state(screen):
    user = screen()
    user.search("Nova Califórnia, RO")
    offered = [button.label for button in user.app.button if str(button.key).startswith("found-")]
    assert all(label.endswith("RO") for label in offered)


@pytest.mark.parametrize(
    ("query", "opening"),
    [
        ("lat=-31.7&lon=-55.98", "in another country"),
        ("downlink_ghz=7.5&uplink_ghz=8.15", "Ka band"),
    ],
)
def test_a_place_with_no_service_on_offer_says_that_first_and_is_not_green(screen, query, opening):
    user = screen(f"?{query}")
    assert opening in user.verdict.partition("Can be served")[0]
    assert not user.styled("verdict connected")


def test_a_picture_names_the_satellite_and_its_settings_and_is_dated_today(screen):
    small, large = (
        screen(f"?layer=availability&dish_m={dish}&date=2030-03-01").scene["caption"] for dish in (0.8, 1.8)
    )
    assert small["file"] != large["file"]
    assert "SGDC-1" in large["about"][0] and "2030" not in large["about"][0]
    assert "1.8 m dish · 99.5% availability target" in large["about"][1]
