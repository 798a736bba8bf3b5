"""The answer for Brazil or a state, and its slides."""

import io
import re

import numpy as np
import pandas as pd
import pptx
import pytest

from sgdc_core import Scenario, evaluate_sites
from sgdc_core.budget.service import HOURS_IN_YEAR
from sgdc_core.country.area import Area
from sgdc_core.country.grid import brazil_grid
from sgdc_core.country.land import Land, land_classes, municipality_meeting_pct
from sgdc_core.geo.names import find_city
from sgdc_core.geo.places import cities, seats_as_sites, states
from sgdc_core.io.footprints.reader import read_beams
from sgdc_core.io.site_lists.named import existing_in, listing_of
from sgdc_core.language import paragraph
from sgdc_core.planning.plan import plan_list
from sgdc_core.report.slides.area_deck import render_area_slides
from sgdc_core.sites.chain import trace_sites
from sgdc_core.sites.listing import Listing
from sgdc_core.sites.ranges import POINTING, effects
from sgdc_core.sites.setup import Setup
from sgdc_core.words import area_sentences
from tests.helpers import gxt, planned, sites_in, whole
from tests.report.decks import charts_of, is_well_made, titles_of

USUAL = Setup()
TWO_OFF = Setup(gateways_down=("Rio de Janeiro", "Brasília"))


def area_of(uf, setup=USUAL):
    return Area(plan_list(Listing.of(pd.DataFrame({"lat_deg": [], "lon_deg": []})), setup), uf)


@pytest.fixture(scope="module")
def setups(tmp_path_factory):
    file = tmp_path_factory.mktemp("beams") / "own.gxt"
    file.write_text(gxt())
    return {
        "usual": Setup(),
        "two off": TWO_OFF,
        "own beam": Setup().with_layout(read_beams(file)),
        "strict": Setup(Scenario(availability_pct=99.95)),
    }


@pytest.mark.parametrize(("uf", "down"), [("PA", ()), ("PI", TWO_OFF.gateways_down)])
def test_an_areas_counts_are_those_of_its_seats_as_a_list(uf, down):
    sites = seats_as_sites(cities()["uf"] == uf)
    scenario = Scenario(itu_edition="p618-13")  # under which many seats need a larger dish
    area = Area(planned(sites, scenario, down), uf)
    counts = whole(sites, scenario, down).counts
    assert area.seats.total == len(sites) == len(area.own_sites)
    assert area.seats.meeting == counts["connected"] + counts["beam_full"]
    assert area.seats.no_service == counts["gateway_down"]
    assert area.own_sites.served == counts["connected"]
    if not down:
        table = evaluate_sites(sites, scenario)
        assert (area.seats.meeting, area.seats.total) == (82, 144)
        assert area.seats.by_dish == table.query("min_dish_m > 0.8")["min_dish_m"].value_counts().to_dict()
        hours = (100 - table["link_availability_pct"]) / 100 * HOURS_IN_YEAR
        ends = [hours.min(), hours.max()]
        assert [each.hours for each in area.outages] == pytest.approx(ends, abs=0.01)


@pytest.mark.parametrize("case", ["usual", "two off", "own beam", "strict"])
def test_the_parts_add_up_in_every_area(setups, case):
    brazil = area_of(None, setups[case])
    each_state = [Area(brazil.plan, uf) for uf in states().index]
    for area in [brazil, *each_state]:
        seats = area.seats
        land = area.land_pct
        assert seats.meeting + sum(seats.by_dish.values()) + seats.no_dish + seats.no_service == seats.total
        assert sum(land.values()) == pytest.approx(100)
        assert land[Land.MEETS] <= area.land_meeting_pct <= land[Land.MEETS] + land[Land.DEPENDS] + 1e-9
        assert max(area.land_pct_by_dish.values()) <= 100 - land[Land.NO_SERVICE] - land[Land.NO_DISH] + 1e-9
        assert area.room.sites <= area.room.in_whole_beams + 1e-6
        assert case != "own beam" or land[Land.DEPENDS] == 0
        sentences = [area_sentences.headline(area), *area_sentences.other_seats(area)]
        sentences += [each for _, topic in area_sentences.topics(area) for each in topic]
        assert not re.search(r"—|\bnan\b|\binf\b", paragraph(sentences, "pt"))
    assert sum(area.seats.meeting for area in each_state) == brazil.seats.meeting
    assert sum(area.room.sites for area in each_state) == pytest.approx(brazil.room.sites)
    assert (brazil.land_pct[Land.NO_SERVICE] > 1) == (case in ("two off", "own beam"))
    assert (brazil.land_pct[Land.NO_DISH] > 0) == (case in ("strict", "two off"))


def numbers_in(title):
    return [float(text.replace(",", "")) for text in re.findall(r"\d[\d,]*(?:\.\d+)?", title)]


@pytest.mark.parametrize(
    ("uf", "case"), [(None, "usual"), ("AM", "usual"), ("DF", "usual"), (None, "two off"), ("AC", "own beam")]
)
def test_each_slide_has_a_picture_or_a_chart_that_agrees_with_its_title(setups, uf, case):
    deck = pptx.Presentation(io.BytesIO(render_area_slides(area_of(uf, setups[case]), "en")))
    assert is_well_made(deck)
    assert all(slide.element.xpath(".//p:pic | .//c:chart") for slide in deck.slides)
    for title, chart in zip(titles_of(deck)[3:], charts_of(deck), strict=True):
        plot = chart.plots[0]
        bars = dict(zip(plot.categories, plot.series[0].values, strict=True))
        values = list(bars.values())
        if "harder" in title:
            assert numbers_in(title) == values == sorted(values, reverse=True)
        elif "rains most" in title:
            wet = {month for month, value in bars.items() if value is not None}
            assert set(re.findall(r"(?:from|to) (\w{3})", title)) < wet
        elif "dish" in title:
            dish_m, after, before = numbers_in(title)
            assert (bars[f"{dish_m:g} m dish"], values[0]) == (after, before)
        elif uf:
            assert numbers_in(title) == [bars[states().at[uf, "name"]]]
        else:
            assert numbers_in(title) == [pytest.approx(sum(values), abs=300)]  # six roundings to a hundred


def test_existing_sites_take_their_room_first():
    empty = area_of("AC")
    existing = existing_in(seats_as_sites(cities()["uf"] == "AC"))
    beside = Area(empty.plan.beside(existing), "AC")
    assert empty.room.in_whole_beams - beside.room.in_whole_beams == pytest.approx(22, rel=0.2)
    assert "already connected" in area_sentences.room_title(beside).text("en")


def test_the_classes_follow_the_availability_at_a_beams_edge_and_centre():
    grid = brazil_grid()
    cells = slice(None, None, 100)
    lat_deg, lon_deg = grid.lat_deg[cells], grid.lon_deg[cells]
    setup = USUAL.with_settings(availability_pct=99.6)
    trace = trace_sites(lat_deg, lon_deg, np.full(len(lat_deg), np.nan), setup.scenario, setup.satellite)
    moved = {move.side: effect for move, effect in effects(trace).items() if move.unknown == POINTING}
    at_edge = moved["low"].availability_pct >= 99.6
    at_centre = moved["high"].availability_pct >= 99.6
    expected = np.select([at_edge, at_centre], [Land.MEETS, Land.DEPENDS], Land.LARGER_DISH)
    assert len(set(expected)) == 3
    assert land_classes(setup)[cells].tolist() == expected.tolist()


def test_a_municipalitys_land_agrees_with_the_grid():
    assert municipality_meeting_pct(find_city("Brasília"), Setup()) == area_of("DF").land_meeting_pct == 100
    all_off = Setup(gateways_down=tuple(Setup().satellite.gateway_names))
    assert municipality_meeting_pct(find_city("Brasília"), all_off) == 0
    assert 0 < municipality_meeting_pct(find_city("São Gabriel da Cachoeira"), Setup()) < 100


def words_on(area):
    deck = pptx.Presentation(io.BytesIO(render_area_slides(area, "en")))
    return [" ".join(slide.element.xpath(".//a:t/text()")).replace("\xa0", " ") for slide in deck.slides]


def test_the_slides_say_what_has_no_service_what_was_changed_and_do_not_blame_rain_for_a_dead_link():
    cover, *rest = words_on(area_of("PA", TWO_OFF))
    assert "142 seats have no service" in cover and "Among the seats that have service" in " ".join(rest)
    assert "Amplifier: 1 W" in words_on(area_of("AM", USUAL.with_settings(tx_power_w=1)))[1]
    assert "rain" not in " ".join(words_on(area_of("AM", USUAL.with_settings(eirp_dbw=20)))).lower()
    assert "room" not in words_on(area_of("AM", USUAL.with_settings(availability_pct=99.9)))[-1]


def test_an_area_counts_a_site_in_the_state_that_its_row_names():
    sites = listing_of(sites_in("name;UF;lat;lon\nA;AP;-1,45;-48,49\nB;AP;0,03;-51,07\n"))
    assert [len(Area(plan_list(sites, USUAL), uf).own_sites) for uf in ("AP", "PA")] == [2, 0]


def test_an_edited_copy_of_the_model_is_still_a_guess(sgdc):
    sgdc("beams", "-o", "beams.csv")
    table = pd.read_csv("beams.csv")
    table.loc[0, "carriers"] += 1
    extra = table.iloc[[0]].assign(beam_id=68, center_lat_deg=-20, center_lon_deg=-30, source=None)
    pd.concat([table, extra]).to_csv("beams.csv", index=False)
    said = " ".join(sgdc("area", "PA", "--beams", "beams.csv").out.split())
    assert "Depends on where the beam falls" in said and "The beams are a model" in said
    assert "the gateways have 18 GHz" in " ".join(sgdc("network", "--beams", "beams.csv").out.split())
