"""The brief table: what a person opens. Each site's figures are for the dish that the plan gives it."""

import string

import numpy as np
import pandas as pd

from sgdc_core.arrays import IntArray
from sgdc_core.columns import OUTCOMES
from sgdc_core.language import CORE_TEXTS, number
from sgdc_core.planning.plan import SitePlan
from sgdc_core.sites.chain import Progress
from sgdc_core.sites.evaluate import as_delivered, evaluate

# After the name and the user's own columns. Each number has its decimals.
BRIEF_COLUMNS: dict[str, int | None] = {
    **{"lat_deg": None, "lon_deg": None, "altitude_m": 0},
    **dict.fromkeys(("ibge_municipality", "plan_outcome", "reason")),
    **{"elevation_deg": 1, "fspl_db": 1, "rain_db": 1, "forward_clear_mbps": 0},
    **{"case1_mbps": 0, "case2_mbps": 0, "case3_mbps": 0, "link_availability_pct": 3, "beam_id": None},
    **{"plan_dish_m": 2, "sold_mbps": 3, "plan_guaranteed_mbps": 3, "plan_busy_mbps": 2, "note": None},
}


def _filled(key: str, lang: str, **values: pd.Series) -> pd.Series:
    """A text for each row, put together a column at a time. Each distinct number is formatted once."""
    words = pd.Series("", next(iter(values.values())).index, dtype="str")
    for literal, name, spec, _ in string.Formatter().parse(CORE_TEXTS.entries[key][lang]):
        words += literal
        if name:
            kinds, distinct = pd.factorize(values[name], use_na_sentinel=False)
            words += pd.array([number(each, spec or ".10g", lang) for each in distinct], dtype="str").take(
                kinds
            )
    return words


def _reasons(plan: SitePlan, rows: IntArray, results: pd.DataFrame, lang: str) -> pd.Series:
    outcome = results["plan_outcome"]
    reasons = outcome.map({name: CORE_TEXTS.text(f"why.{name}", lang) for name in OUTCOMES}).astype("str")
    served = np.append(plan.beams["connected"], 0)[plan.options.beam_index[rows]]
    facts = pd.DataFrame(
        {"place": plan.allocation.place[rows], "served": served, "dish": results["min_dish_m"]}
    )
    particular = {
        "why.in_queue": outcome == "beam_full",
        "why.larger_dish": (outcome == "below_target") & results["min_dish_m"].notna(),
    }
    for key, holds in particular.items():
        reasons[holds] = _filled(key, lang, **dict(facts[holds].items()))
    return reasons


def _links(plan: SitePlan, rows: IntArray, lang: str, progress: Progress | None) -> pd.DataFrame:
    dishes_m = np.where(plan.valid[rows], plan.dish_m[rows], plan.setup.scenario.dish_m)
    parts: list[pd.DataFrame] = []

    def show(done: int, _: int) -> None:
        if progress:
            progress(sum(map(len, parts)) + done, len(rows))

    for dish_m in np.unique(dishes_m).tolist() or [plan.setup.scenario.dish_m]:
        with_it = rows[dishes_m == dish_m]
        if dish_m == plan.setup.scenario.dish_m:
            parts.append(plan.evaluation(lang, with_it, show).results)
        else:
            links = evaluate(plan.listing.take(with_it), plan.setup.with_settings(dish_m=dish_m), lang, show)
            parts.append(links.results.join(plan.columns(with_it)))
    return pd.concat(parts).loc[rows]


def for_people(plan: SitePlan, rows: IntArray, lang: str, progress: Progress | None = None) -> pd.DataFrame:
    """The results of some rows, in that order, with `outcome` as a code and `plan_outcome` in words."""
    results = as_delivered(_links(plan, rows, lang, progress))
    words = {name: CORE_TEXTS.text(f"outcome.{name}", lang) for name in OUTCOMES}
    return results.assign(
        reason=_reasons(plan, rows, results, lang),
        outcome=results["plan_outcome"],
        plan_outcome=results["plan_outcome"].map(words).astype("str"),
        ibge_municipality=plan.listing.municipality_names("label", rows),
        sold_mbps=np.where(plan.allocation.connected[rows], plan.sold_mbps[rows], np.nan),
    )


def brief_table(plan: SitePlan, rows: IntArray, lang: str, progress: Progress | None = None) -> pd.DataFrame:
    """With headers in the reader's language. An availability is rounded down, and so never up to a target."""
    results = for_people(plan, rows, lang, progress)
    results["link_availability_pct"] = np.floor(results["link_availability_pct"] * 1000 + 1e-6) / 1000
    rounded = results.round({name: digits for name, digits in BRIEF_COLUMNS.items() if digits is not None})
    name, ours = (
        rounded[list(names)].rename(columns=lambda name: CORE_TEXTS.text(f"label.{name}", lang))
        for names in (["name"], BRIEF_COLUMNS)
    )
    return pd.concat([name, plan.listing.own.iloc[rows], ours], axis=1)
