"""A report on a list of sites: one HTML file with no script and no link, that prints on A4."""

import datetime as dt
from functools import partial
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from sgdc_core.budget.sun import next_sun_outages
from sgdc_core.language import CORE_TEXTS, Message
from sgdc_core.report.map import map_drawing
from sgdc_core.report.summary import by_state, load_summary, summary
from sgdc_core.scenario import SETTINGS, changed_values
from sgdc_core.sites.evaluate import Evaluation, Setup
from sgdc_core.words import palette
from sgdc_core.words.display import figure, setting_text
from sgdc_core.words.verdict import (
    coordinates_text,
    footprints_sentence,
    outage_sentence,
    outcomes,
    title,
    verdict,
)

MAX_CARDS = 50
_MAX_BAR_GROUPS = 12
_CARD_COLUMNS = (
    *("elevation_deg", "azimuth_deg", "magnetic_azimuth_deg", "min_dish_m", "beam_id"),
    *("rain_db", "forward_clear_mbps", "forward_faded_mbps", "return_clear_mbps", "return_faded_mbps"),
)
_TABLE_COLUMNS = (
    *("lat_deg", "lon_deg", "link_availability_pct", "min_dish_m", "elevation_deg", "magnetic_azimuth_deg"),
    *("forward_clear_mbps", "forward_faded_mbps"),
)
_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def _day(date: dt.date) -> Message:
    return Message("report.date", date=date)


def _bar_groups(results: pd.DataFrame, lang: str) -> list[tuple[str, list[float]]]:
    """Each site's five rates; for a long list, each rate's lowest, median and highest."""
    rates = results[[f"{case}_mbps" for case in palette.CASES]].dropna()
    if len(rates) <= _MAX_BAR_GROUPS:
        return [
            (f"{row + 1}. {title(results.loc[row], lang)}", rates.loc[row].tolist()) for row in rates.index
        ]
    quantiles = {"report.lowest": 0, "report.median": 0.5, "report.highest": 1}
    return [(Message(key).text(lang), rates.quantile(share).tolist()) for key, share in quantiles.items()]


def _card(site: pd.Series, setup: Setup, lang: str) -> dict[str, Any]:
    valid = site["status"] != "invalid"
    sentences = [verdict(site, setup.scenario, lang), outage_sentence(site, lang)]
    small_print = [site["note"]] if pd.notna(site["note"]) else []
    if site["status"] == "covered":
        outages = next_sun_outages(site["lat_deg"], site["lon_deg"], setup.scenario, setup.date)
        if outages:
            longest = max(outages, key=lambda outage: outage.end - outage.start)
            minutes = (longest.end - longest.start).total_seconds() / 60
            first, last = _day(outages[0].peak), _day(outages[-1].peak)
            small_print.append(
                Message("report.sun", first=first, last=last, time=longest.peak, minutes=minutes).text(lang)
            )
    return {
        "title": title(site, lang),
        "where": coordinates_text(site["lat_deg"], site["lon_deg"], lang) if valid else "",
        "outcome": site["outcome"],
        "verdict": " ".join(sentences),
        "figures": {column: figure(column, site[column], lang) for column in _CARD_COLUMNS} if valid else {},
        "small_print": " ".join(small_print),
    }


def _settings(setup: Setup, lang: str) -> list[tuple[str, str, str]]:
    changed = changed_values(setup.scenario)
    return [
        (
            f"setting.{name}",
            setting_text(name, getattr(setup.scenario, name), lang),
            f"source.{'changed' if name in changed else setting.source}",
        )
        for name, setting in SETTINGS.items()
    ]


def render_report(evaluation: Evaluation, lang: str) -> bytes:
    setup = evaluation.setup
    results = evaluation.results.assign(outcome=outcomes(evaluation.results))
    with_cards = len(results) <= MAX_CARDS
    groups = _bar_groups(results, lang)
    listed = results[["name", "outcome", "note", "placed", *_TABLE_COLUMNS]].fillna({"name": "", "note": ""})
    page = _TEMPLATES.get_template("report.html").render(
        lang=lang,
        t=lambda key, **values: CORE_TEXTS.text(key, lang, **values),
        figure=partial(figure, lang=lang),
        palette=palette,
        scenario=setup.scenario,
        date=_day(setup.date),
        summary=[sentence.text(lang) for sentence in summary(evaluation, lang)],
        load=[sentence.text(lang) for sentence in load_summary(evaluation)],
        states=by_state(results),
        counts=results["outcome"].value_counts().to_dict(),
        map=map_drawing(results, setup, numbered=with_cards),
        groups=groups,
        top_mbps=max([1.0, *(max(rates) for _, rates in groups)]),
        cards=[_card(site, setup, lang) for _, site in results.iterrows()] if with_cards else [],
        columns=_TABLE_COLUMNS,
        rows=None if with_cards else listed.itertuples(index=False),
        footprints=" ".join(
            [footprints_sentence(setup.plan.source, lang), *(n.text(lang) for n in setup.plan.notices)]
        ),
        settings=_settings(setup, lang),
    )
    return page.encode()
