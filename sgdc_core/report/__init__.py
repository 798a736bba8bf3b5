"""A report on a plan: one HTML file with no script and no link. Two A4 pages say what a director needs."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

import jinja2

from sgdc_core.language import CORE_TEXTS, counted, number, paragraph
from sgdc_core.planning import summary, wording
from sgdc_core.planning.plan import SitePlan
from sgdc_core.planning.remedies import remedies
from sgdc_core.planning.total_range import TotalRange, total_range
from sgdc_core.report.cards import card, day
from sgdc_core.report.map import map_drawing
from sgdc_core.scenario import SETTINGS, changed_values
from sgdc_core.words import palette
from sgdc_core.words.display import figure, setting_rows
from sgdc_core.words.verdict import footprints_sentence

MAX_CARDS = 50
_NAMED_BEAMS = 8
_MAIN_SETTINGS = (
    *("plan_mbps", "contention", "availability_pct", "dish_m", "max_dish_m"),
    *("eirp_dbw", "tx_power_w", "satellite_gt_db_k", "rain_map", "itu_edition"),
)
_APPENDIX_COLUMNS = (
    "lat_deg",
    "lon_deg",
    "plan_dish_m",
    "plan_guaranteed_mbps",
    "plan_busy_mbps",
    "elevation_deg",
    "magnetic_azimuth_deg",
)
_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def _appendix_rows(plan: SitePlan, lang: str) -> Iterable[Any]:
    listed = summary.for_people(plan, lang).fillna({"name": "", "note": "", "ibge_municipality": ""})
    columns = ["name", "ibge_municipality", "plan_outcome", "note", "placed", *_APPENDIX_COLUMNS]
    return listed[columns].itertuples(index=False)


def render_report(
    plan: SitePlan, lang: str, appendix: bool = True, sureness: TotalRange | None = None
) -> bytes:
    """A short list has a card for each site; a longer one may have a table of rows as an `appendix`."""
    setup, total = plan.setup, len(plan.valid)
    with_cards = total <= MAX_CARDS
    named_settings = {*_MAIN_SETTINGS, *changed_values(setup.scenario)}
    page = _TEMPLATES.get_template("report.html").render(
        lang=lang,
        t=CORE_TEXTS.in_language(lang),
        say=lambda *sentences: paragraph(sentences, lang),
        count=partial(number, spec=",.0f", lang=lang),
        figure=partial(figure, lang=lang),
        counted=counted,
        palette=palette,
        wording=wording,
        state_name=summary.state_name,
        plan=plan,
        scenario=setup.scenario,
        total=total,
        date=day(setup.date),
        outcomes={outcome: count for outcome, count in plan.counts.items() if count},
        sureness=(sureness or total_range(plan)).sentences(),
        remedies=remedies(plan),
        full_beams=wording.full_beams(plan).to_dict("records"),
        named_beams=_NAMED_BEAMS,
        states=summary.by_state(plan),
        map=map_drawing(plan, numbered=with_cards),
        cards=[card(plan, row, lang) for row in range(total)] if with_cards else [],
        columns=_APPENDIX_COLUMNS,
        rows=_appendix_rows(plan, lang) if appendix and not with_cards else None,
        footprints=footprints_sentence(setup.layout.source, lang),
        settings=setting_rows(setup.scenario, lang, [name for name in SETTINGS if name in named_settings]),
    )
    return page.encode()
