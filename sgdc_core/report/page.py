"""A report on a selection: one HTML file with no script and no link. It starts with two A4 pages."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

import jinja2

from sgdc_core.analysis.change import Change
from sgdc_core.arrays import FloatArray
from sgdc_core.report.cards import budget_of, card
from sgdc_core.report.map import change_map, outcome_map
from sgdc_core.report.story import MAX_CARDS, Story
from sgdc_core.words import palette, plan_sentences
from sgdc_core.words.budget_lines import BUDGET_COLUMNS
from sgdc_core.words.change_sentences import change_effects, change_headline, what_changed
from sgdc_core.words.display import figure
from sgdc_core.words.key_figures import key_figures
from sgdc_core.words.layout_sentences import layout_method
from sgdc_core.words.order_sentences import order_sentence
from sgdc_core.words.remedy_sentences import remedy_gain, remedy_sentence
from sgdc_core.words.selection_names import beam_name, wider_scope_note
from sgdc_core.words.site_labels import site_codes
from sgdc_core.words.site_tables import site_results

_MAP_SIZE = (760, 520)
_NAMED_BEAMS = 8
MOST_APPENDIX_ROWS = 10_000  # about 200 printed pages
_APPENDIX_COLUMNS = (
    "lat_deg",
    "lon_deg",
    "plan_dish_m",
    "plan_guaranteed_mbps",
    "plan_busy_mbps",
    "elevation_deg",
    "magnetic_azimuth_deg",
)


def _svg_path(rings: Iterable[FloatArray]) -> str:
    """The rings as the data of one SVG path."""
    closed = []
    for ring in rings:
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in ring)
        closed.append(f"M{points}Z")
    return "".join(closed)


_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals.update(
    change_effects=change_effects,
    change_headline=change_headline,
    key_figures=key_figures,
    layout_method=layout_method,
    order_sentence=order_sentence,
    remedy_gain=remedy_gain,
    remedy_sentence=remedy_sentence,
    what_changed=what_changed,
    wider_scope_note=wider_scope_note,
)
_TEMPLATES.filters["path"] = _svg_path


def _appendix_rows(story: Story) -> Iterable[Any]:
    """A named tuple of results for each of the first selected sites. One with no name goes by its code."""
    selection = story.selection
    rows = selection.rows[:MOST_APPENDIX_ROWS]
    results = site_results(selection.plan, rows, story.lang)
    results["name"] = results["name"].fillna(site_codes(selection.plan.listing, rows))
    columns = ["name", "ibge_municipality", "plan_outcome", "note", "placed", *_APPENDIX_COLUMNS]
    table = results[columns].fillna({"name": "", "note": "", "ibge_municipality": ""})
    return table.itertuples(index=False)


def render_report(story: Story, change: Change | None = None, appendix: bool = True) -> bytes:
    """The report as an HTML file. Raises `InputError` if the selection is empty.

    A short list has a card for each site; a longer one may have a table of rows as an `appendix`.
    """
    story.check_not_empty()
    selection = story.selection
    with_cards = len(selection) <= MAX_CARDS
    cards = []
    if with_cards:
        for row, label in zip(selection.rows.tolist(), story.labels, strict=True):
            cards.append(card(selection.plan, row, label, story.lang))
    left_out = story.facts.full_beams["left_out"].iloc[:_NAMED_BEAMS]
    full_beams = [(beam_name(selection.plan.setup, index), count) for index, count in left_out.items()]
    page = _TEMPLATES.get_template("report.html").render(
        story=story,
        selection=selection,
        plan=selection.plan,
        change=change,
        t=story.text,
        say=story.say,
        figure=partial(figure, lang=story.lang),
        palette=palette,
        plan_sentences=plan_sentences,
        facts=story.facts,
        full_beams=full_beams,
        map=outcome_map(story, _MAP_SIZE, numbered=with_cards),
        changes=change_map(story, change, _MAP_SIZE) if change else None,
        cards=cards,
        budget=budget_of(selection.plan, int(selection.rows[0]), story.lang) if len(selection) == 1 else {},
        budget_columns=BUDGET_COLUMNS,
        columns=_APPENDIX_COLUMNS,
        most_rows=MOST_APPENDIX_ROWS,
        rows=_appendix_rows(story) if appendix and not with_cards else None,
    )
    return page.encode()
