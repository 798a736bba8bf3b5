"""The tables of sites that people read. Each site's figures are for the dish that the plan gives it."""

import string
from collections.abc import Iterable

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, FloatArray, IntArray
from sgdc_core.columns import CAUSES, LAYOUTS_COLUMN, MONEY_COLUMNS, OUTCOMES
from sgdc_core.language import CORE_TEXTS, number
from sgdc_core.numerals import cell_text
from sgdc_core.planning.layouts import layout_groups
from sgdc_core.planning.offer import listed_answer
from sgdc_core.planning.own_columns import site_numbers_of
from sgdc_core.planning.plan import SitePlan
from sgdc_core.sites.chain import Progress
from sgdc_core.sites.evaluate import without_lost_service
from sgdc_core.words.rule_warnings import numeric_columns

# The brief table's columns after the name and the user's own, each with its decimals if it is rounded.
# Stored tables are recognised by these, so a new column goes in `optional_columns`.
BRIEF_COLUMNS: dict[str, int | None] = {
    "lat_deg": None,
    "lon_deg": None,
    "altitude_m": 0,
    "ibge_municipality": None,
    "plan_outcome": None,
    "reason": None,
    "elevation_deg": 1,
    "fspl_db": 1,
    "rain_db": 1,
    "forward_clear_mbps": 0,
    "case1_mbps": 0,
    "case2_mbps": 0,
    "case3_mbps": 0,
    "link_availability_pct": 3,
    "beam_id": None,
    "plan_dish_m": 2,
    "sold_mbps": 3,
    "plan_guaranteed_mbps": 3,
    "plan_busy_mbps": 2,
    "note": None,
}
LAYOUT_COLUMNS_FOR_PEOPLE = ("layout_group", LAYOUTS_COLUMN)
# What a table of places that were compared ends with: the figures on screen that it lacks, and their terms.
_COMPARED_FIGURES = {
    "outage_hours": 1,
    "return_clear_mbps": 1,
    **dict.fromkeys(("local_case1_mbps", "local_case2_mbps", "local_case3_mbps"), 0),
}
COMPARED_COLUMNS = (*_COMPARED_FIGURES, "with_dish_m", "with_power_w", "with_target_pct", "with_upload_mbps")


def _text_for_each_row(key: str, lang: str, values: pd.DataFrame) -> pd.Series:
    """A text filled in with each row's values. For speed, each distinct number is formatted just once."""
    texts = pd.Series("", values.index, dtype="str")
    for literal, name, spec, _ in string.Formatter().parse(CORE_TEXTS.template(key, lang)):
        texts += literal
        if name:
            places, distinct = pd.factorize(values[name], use_na_sentinel=False)
            formatted = [number(each, spec or ".10g", lang) for each in distinct]
            texts += pd.array(formatted, dtype="str").take(places)
    return texts


def _reasons(plan: SitePlan, rows: IntArray, results: pd.DataFrame, lang: str) -> pd.Series:
    """Why each row has its outcome, with its place in the queue or the dish that it needs."""
    cause = pd.Series(np.array(CAUSES)[plan.cause[rows]], results.index)
    reasons = cause.map({name: CORE_TEXTS.template(f"why.{name}", lang) for name in CAUSES}).astype("str")
    values = pd.DataFrame(
        {
            "place": plan.allocation.place[rows],
            "served": plan.of_own_beam("fitting", rows),
            "dish": results["min_dish_m"],
        }
    )
    for name, key in (("beam_full", "why.in_queue"), ("larger_dish", "why.larger_dish")):
        reasons[cause == name] = _text_for_each_row(key, lang, values[cause == name])
    return reasons


def _group_names(
    layouts_pct: FloatArray, is_served: BoolArray, lang: str
) -> pd.api.extensions.ExtensionArray:
    """Each site's group over the layouts, in words; missing for an invalid row."""
    groups = layout_groups(layouts_pct, is_served)
    names = pd.array([CORE_TEXTS.text(f"layout_group.{name}", lang) for name in groups], dtype="str")
    return names.take(np.select(list(groups.values()), range(len(groups)), -1), allow_fill=True)


def site_results(plan: SitePlan, rows: IntArray, lang: str, progress: Progress | None = None) -> pd.DataFrame:
    """The results of some rows, in that order, with `outcome` as a code and `plan_outcome` in words."""
    results = without_lost_service(plan.results_with_own_dish(rows, lang, progress))
    if plan.layouts_pct is not None:
        results["layout_group"] = _group_names(plan.layouts_pct[rows], plan.allocation.connected[rows], lang)
        results[LAYOUTS_COLUMN] = results[LAYOUTS_COLUMN].round()
    words = {name: CORE_TEXTS.text(f"outcome.{name}", lang) for name in OUTCOMES}
    never_up = plan.cause[rows] == CAUSES.index("no_link")
    return results.assign(
        reason=_reasons(plan, rows, results, lang),
        outcome=results["plan_outcome"],
        plan_outcome=results["plan_outcome"]
        .map(words)
        .astype("str")
        .mask(never_up, CORE_TEXTS.text("outcome.no_link", lang)),
        ibge_municipality=plan.listing.municipality_names("label", rows),
        sold_mbps=np.where(plan.allocation.connected[rows], plan.sold_mbps[rows], np.nan),
    )


def optional_columns(plan: SitePlan) -> list[str]:
    """The columns that end a table for people, if they are in use."""
    columns = list(MONEY_COLUMNS) if plan.uses_money else []
    if plan.layouts_pct is not None:
        columns += LAYOUT_COLUMNS_FOR_PEOPLE
    return columns


def labelled(results: pd.DataFrame, names: Iterable[str], lang: str) -> pd.DataFrame:
    """Some of the columns, under their headers for people."""
    return results[list(names)].rename(columns=lambda name: CORE_TEXTS.text(f"label.{name}", lang))


def own_columns_of_sites(plan: SitePlan) -> pd.DataFrame:
    """The user's columns in a table with one row for each site. Those that the plan adds up hold the sums."""
    own = plan.listing.shown.copy(deep=False)
    if plan.repeats.choice == "add":
        for name in own.columns.intersection(numeric_columns(plan.listing, plan.request)):
            sums = (
                pd.Series(site_numbers_of(plan.listing.own, name, plan.repeats))
                .round(6)
                .map(cell_text, "ignore")
            )
            own[name] = own[name].astype(object).mask(plan.repeats.any_row(plan.repeats.is_repeat), sums)
    return own


def _compared(plan: SitePlan, rows: IntArray, lang: str) -> pd.DataFrame:
    """`COMPARED_COLUMNS` of a few rows."""
    scenario = plan.setup.scenario
    sites = without_lost_service(pd.DataFrame([listed_answer(plan, row, lang).site for row in rows], rows))
    return sites.round(_COMPARED_FIGURES).assign(
        with_dish_m=plan.dish_m[rows],
        with_power_w=scenario.tx_power_w,
        with_target_pct=scenario.availability_pct,
        with_upload_mbps=scenario.upload_mbps,
    )


def brief_table(
    plan: SitePlan, rows: IntArray, lang: str, progress: Progress | None = None, compared: bool = False
) -> pd.DataFrame:
    """The brief table of some rows. An availability is rounded down, and so never up to a target."""
    results = site_results(plan, rows, lang, progress)
    results["link_availability_pct"] = np.floor(results["link_availability_pct"] * 1000 + 1e-6) / 1000
    results = results.round({name: digits for name, digits in BRIEF_COLUMNS.items() if digits is not None})
    parts = [
        labelled(results, ["name"], lang),
        own_columns_of_sites(plan).iloc[rows],
        labelled(results, [*BRIEF_COLUMNS, *optional_columns(plan)], lang),
    ]
    if compared:
        parts.append(labelled(_compared(plan, rows, lang), COMPARED_COLUMNS, lang))
    return pd.concat(parts, axis=1)
