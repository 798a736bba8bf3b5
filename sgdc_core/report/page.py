"""A report on a selection: one HTML file with no script and no link. It starts with two A4 pages."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

import jinja2

from sgdc_core.planning import wording
from sgdc_core.planning.brief import for_people
from sgdc_core.planning.by_beam import beam_name
from sgdc_core.planning.change import Change
from sgdc_core.planning.site_labels import site_codes
from sgdc_core.report.cards import card
from sgdc_core.report.map import change_map, outcome_map
from sgdc_core.report.story import MAX_CARDS, Story
from sgdc_core.words import palette
from sgdc_core.words.display import figure

_MAP_SIZE = (760, 520)
_NAMED_BEAMS = 8
_APPENDIX_COLUMNS = (
    *("lat_deg", "lon_deg", "plan_dish_m", "plan_guaranteed_mbps", "plan_busy_mbps"),
    *("elevation_deg", "magnetic_azimuth_deg"),
)
_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters["path"] = lambda rings: "".join(
    "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in ring) + "Z" for ring in rings
)


def _appendix_rows(story: Story) -> Iterable[Any]:
    listed = for_people(story.chosen.plan, story.chosen.rows, story.lang)
    listed["name"] = listed["name"].fillna(site_codes(story.chosen.plan.listing, story.chosen.rows))
    columns = ["name", "ibge_municipality", "plan_outcome", "note", "placed", *_APPENDIX_COLUMNS]
    return listed[columns].fillna({"name": "", "note": "", "ibge_municipality": ""}).itertuples(index=False)


def render_report(story: Story, change: Change | None = None, appendix: bool = True) -> bytes:
    """A short list has a card for each site; a longer one may have a table of rows as an `appendix`."""
    story.check_not_empty()
    chosen, lang = story.chosen, story.lang
    with_cards = len(chosen) <= MAX_CARDS
    cards = []
    if with_cards:
        for row, label in zip(chosen.rows.tolist(), story.labels, strict=True):
            cards.append(card(chosen.plan, row, label, lang))
    left_out = story.facts.full_beams["left_out"].iloc[:_NAMED_BEAMS]
    page = _TEMPLATES.get_template("report.html").render(
        story=story,
        chosen=chosen,
        plan=chosen.plan,
        change=change,
        t=story.text,
        say=story.say,
        figure=partial(figure, lang=lang),
        palette=palette,
        wording=wording,
        facts=story.facts,
        full_beams=[(beam_name(chosen.plan.setup, index), count) for index, count in left_out.items()],
        map=outcome_map(story, _MAP_SIZE, numbered=with_cards),
        changes=change and change_map(story, change, _MAP_SIZE),
        cards=cards,
        columns=_APPENDIX_COLUMNS,
        rows=_appendix_rows(story) if appendix and not with_cards else None,
    )
    return page.encode()
