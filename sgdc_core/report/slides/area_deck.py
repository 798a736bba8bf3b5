"""The slides about Brazil or a state. Each has a picture or a chart, and one with no finding is left out."""

import math
from dataclasses import dataclass, field
from datetime import date

from sgdc_core.analysis.facts import Facts
from sgdc_core.country.area import Area
from sgdc_core.country.layers import allowed_hours
from sgdc_core.language import Message, capitalized, plural
from sgdc_core.report.area_map import hours_map, satellite_map
from sgdc_core.report.lettering import shortened
from sgdc_core.report.map_picture import bare_picture
from sgdc_core.report.slides import cards, charts, parts, template
from sgdc_core.report.slides.builder import COVER_MAP_SIZE, MAP_SIZE, Deck
from sgdc_core.report.slides.template import Layout
from sgdc_core.report.story import Story
from sgdc_core.selection.selection import Selection
from sgdc_core.words import area_sentences, palette
from sgdc_core.words.area_sentences import area_name, roughly, whole_pct
from sgdc_core.words.display import conditions
from sgdc_core.words.setup_warnings import band_warning, gateway_sentences

_SIDE_MAP_SIZE = (round(1.1 * template.RIGHT.width), round(1.1 * template.RIGHT.height))


@dataclass(frozen=True, eq=False)
class _AreaStory(Story):
    """The story of the user's sites in an area, which may be none, under the area's own title."""

    area: Area = field(kw_only=True)

    @property
    def title(self) -> str:
        """The deck's title."""
        return self.text("area_slide.title", name=area_name(self.area.uf))


class _AreaDeck(Deck):
    """A deck whose footer names an area."""

    story: _AreaStory

    def _footer(self, about: Selection) -> str:
        story = self.story
        name = story.say(area_name(story.area.uf))
        footer = f"SGDC-1 · {name} · {story.date} · {story.footprints}"
        return shortened(footer, template.SMALLEST_PT, template.FOOTER.width - 20)


def _add_cover(deck: _AreaDeck) -> None:
    """Add the cover: the headline and any warning about the setup, beside the beams over the area."""
    story = deck.story
    area = story.area
    warnings = [*band_warning(area.setup), *gateway_sentences(area.setup)[:1]]
    if area.seats.no_service:
        warnings.append(plural("area.no_service", area.seats.no_service))
    lines = [capitalized(story.say(area_sentences.answer(area))), story.say(*warnings)]
    drawing = satellite_map(story, area, COVER_MAP_SIZE, around=area.uf)
    deck.add_cover(lines, drawing, story.text("area_slide.satellite_alt"), story.text("report.credits"))


def _add_satellite(deck: _AreaDeck) -> None:
    """Add the slide that introduces the satellite."""
    story = deck.story
    notes = story.text("area_slide.source"), story.footprints, story.text("report.credits")
    text, picture = deck.add_slide(Layout.TWO_PARTS, story.text("area_slide.satellite"), *notes)
    gateways = story.text("area_slide.gateways", backup=story.area.setup.satellite.backup_gateway)
    points = [
        story.text("area_slide.purpose"),
        story.text("area_slide.beams"),
        gateways,
        story.say(*gateway_sentences(story.area.setup)),
        story.text(
            "area_slide.prediction", settings=conditions(story.area.setup, story.lang, with_plan=False)
        ),
    ]
    cards.add_points(text, points)
    drawing = satellite_map(story, story.area, _SIDE_MAP_SIZE)
    parts.add_picture(picture, bare_picture(drawing), story.text("area_slide.satellite_alt"))


def _add_map(deck: _AreaDeck) -> None:
    """Add the map of the hours down."""
    story = deck.story
    title = story.say(area_sentences.map_title(story.area))
    notes = f"{story.text('area_slide.notes_map')} {story.say(*area_sentences.uncertain_land(story.area))}"
    deck.add_map_slide(title, hours_map(story, story.area, MAP_SIZE), notes)


def _add_contrast(deck: _AreaDeck) -> None:
    """Add a slide on why the wet part is harder, if it is."""
    story = deck.story
    area = story.area
    if area.contrast is None:
        return
    title, *points = story.lines(*area_sentences.contrast_sentences(area, area.contrast))
    text, chart = deck.add_slide(Layout.TWO_PARTS, title, story.text("area_slide.notes_rain"))
    cards.add_points(text, points)
    where = "state" if area.uf else "amazon"
    wet, dry = area.contrast
    bars = [
        charts.Bar(story.text(f"area_slide.wet_{where}"), palette.ACCENT, round(wet.rain_mm_h)),
        charts.Bar(story.text(f"area_slide.dry_{where}"), palette.SKIES["clear"], round(dry.rain_mm_h)),
    ]
    charts.add_bars(chart, story, story.text("area_slide.downpour"), bars, "mm/h")


def _add_months(deck: _AreaDeck) -> None:
    """Add a slide of the rain in each month, beside the hours down."""
    story = deck.story
    area = story.area
    if not area.has_link:  # which is not the rain's doing
        return
    scenario = area.setup.scenario
    title = story.say(area_sentences.wettest_months(area))
    text, chart = deck.add_slide(Layout.TWO_PARTS, title, story.text("area_slide.notes_months"))
    hours = area_sentences.hours_text(allowed_hours(scenario))
    points = [Message("area_slide.allowed", target=scenario.availability_pct, hours=hours)]
    if area.contrast is None:
        points.insert(0, Message("area.why_rain"))
    cards.add_points(text, story.lines(*points, *area_sentences.hours_down(area)))
    wet_mm = []
    other_mm = []
    for month, rainfall_mm in enumerate(area.rainfall_mm.round().tolist(), 1):
        is_wet = month in area.wettest_months
        wet_mm.append(rainfall_mm if is_wet else math.nan)
        other_mm.append(math.nan if is_wet else rainfall_mm)
    series = [
        charts.Series(story.text("area_slide.wet_months"), palette.ACCENT, wet_mm),
        charts.Series(story.text("area_slide.other_months"), palette.SKIES["clear"], other_mm),
    ]
    months = [story.text(f"month.{month}")[:3] for month in range(1, 13)]
    charts.add_columns(chart, story, months, series, story.text("area_slide.rainfall"), stacked=True)


def _add_dishes(deck: _AreaDeck) -> None:
    """Add a slide of the land that each larger dish would bring to the target, if one would help."""
    story = deck.story
    area = story.area
    if area.better_dish_m is None:
        return
    title = story.say(area_sentences.better_dish_title(area, area.better_dish_m))
    text, chart = deck.add_slide(Layout.TWO_PARTS, title, story.text("area_slide.notes_map"))
    dish_m = area.setup.scenario.dish_m
    seats = Message("area_slide.seats", dish=dish_m, meeting=area.seats.meeting, seats=area.seats.total)
    points = [story.text("area_slide.why_dish")]
    if area.seats.total > 1:
        points += [story.say(seats), story.say(*area_sentences.other_seats(area))]
    cards.add_points(text, points)
    bars = []
    for dish_m, percent in area.land_pct_by_dish.items():
        color = palette.ACCENT if dish_m == area.better_dish_m else palette.SKIES["clear"]
        bars.append(charts.Bar(story.text("area_slide.dish", dish=dish_m), color, whole_pct(percent)))
    charts.add_bars(chart, story, story.text("area_slide.land"), bars, "%")


def _room_bars(story: _AreaStory) -> list[charts.Bar]:
    """A bar for each of Brazil's regions; or a state's room, beside its beams' and the government's."""
    area = story.area
    if area.uf is None:
        by_region = area.room_by("region").items()
        return [charts.Bar(story.text(f"region.{name}"), palette.ACCENT, roughly(n)) for name, n in by_region]
    room = area.room
    pale = palette.SKIES["clear"]
    bars = [
        charts.Bar(story.text("area_slide.whole_beams"), pale, roughly(room.in_whole_beams)),
        charts.Bar(story.say(area_name(area.uf)), palette.ACCENT, roughly(room.sites)),
    ]
    if room.in_government_share is not None:
        bars.append(charts.Bar(story.text("area_slide.government"), pale, roughly(room.in_government_share)))
    return bars


def _add_room(deck: _AreaDeck) -> None:
    """Add the slide of how many sites fit, unless none does."""
    story = deck.story
    area = story.area
    if not roughly(area.room.sites):
        return
    notes = story.text("area_slide.notes_room", dish=area.setup.scenario.dish_m)
    title = story.say(area_sentences.room_title(area))
    text, chart = deck.add_slide(Layout.TWO_PARTS, title, notes, story.text("report.share_source"))
    points = story.lines(
        area_sentences.room_terms(area),
        *area_sentences.shared_beams(area),
        *area_sentences.room_caveats(area),
        *area_sentences.own_sites(area),
    )
    cards.add_points(text, points)
    charts.add_bars(chart, story, story.text("area_slide.sites"), _room_bars(story))


def render_area_slides(area: Area, lang: str, made_on: date | None = None) -> bytes:
    """The area's deck as a .pptx file. It bears the setup's date unless another is given."""
    deck = _AreaDeck(_AreaStory(Facts(area.own_sites), lang, made_on, area=area))
    _add_cover(deck)
    _add_satellite(deck)
    _add_map(deck)
    _add_contrast(deck)
    _add_months(deck)
    _add_dishes(deck)
    _add_room(deck)
    return deck.finish()
