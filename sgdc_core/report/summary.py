"""The report's opening: what the list comes to, in plain words and by state."""

import pandas as pd

from sgdc_core.budget.service import HOURS_IN_YEAR
from sgdc_core.language import Message
from sgdc_core.planning.load import RATES, beam_loads, plans_mbps
from sgdc_core.scenario import outage_pct
from sgdc_core.sites.evaluate import Evaluation
from sgdc_core.words.verdict import list_summary, outcomes, percent_text, title


def summary(evaluation: Evaluation, lang: str) -> list[Message]:
    results, scenario = evaluation.results, evaluation.setup.scenario
    outcome = outcomes(results)
    sentences = list_summary(results, scenario)
    if placed := results["placed"].sum():
        sentences.append(Message("report.placed", count=placed))
    sentences.append(Message("report.hours", hours=outage_pct(scenario) / 100 * HOURS_IN_YEAR))
    if helped := (outcome.isin(["short", "unserved"]) & results["min_dish_m"].notna()).sum():
        sentences.append(Message("report.larger", count=helped))
    working = results[outcome.isin(["served", "short"])]
    if len(working) > 1:
        weakest = working.loc[working["link_availability_pct"].fillna(0).idxmin()]
        availability = percent_text(weakest["link_availability_pct"], lang)
        sentences.append(Message("report.weakest", name=title(weakest, lang), availability=availability))
    if len(working):
        clear, faded = working[["forward_clear_mbps", "forward_faded_mbps"]].median()
        sentences.append(Message("report.rates", clear=clear, faded=faded))
    return sentences


def load_summary(evaluation: Evaluation) -> list[Message]:
    """Whether the sites fit in their beams. Meeting the availability target does not say that they do."""
    scenario = evaluation.setup.scenario
    names = ("beam_index", *RATES)
    served = {name: evaluation.results[name].to_numpy() for name in names}
    plans, unreadable = plans_mbps(evaluation.own, scenario)
    beams = beam_loads(served, plans / scenario.contention, evaluation.setup.plan)
    if not beams["sites"].any():
        return []
    overloaded = beams["load"] > 1
    sentences = [
        Message("report.overloaded", beams=overloaded.sum(), sites=beams["sites"][overloaded].sum())
        if overloaded.any()
        else Message("report.fits")
    ]
    counts = {
        "network.no_mode": beams["sites_down"].sum(),
        "report.overloaded_in_rain": (beams["load_faded"] > 1).sum(),
        "network.no_mode_faded": beams["sites_down_faded"].sum(),
        "network.unreadable_plans": unreadable,
    }
    return sentences + [Message(key, count=count) for key, count in counts.items() if count]


def by_state(results: pd.DataFrame) -> pd.DataFrame:
    """For each UF: its sites, how many meet the target, and the lowest availability (NaN if under 95%)."""
    states = results.assign(served=outcomes(results) == "served").groupby("uf")
    return pd.DataFrame(
        {
            "sites": states.size(),
            "served": states["served"].sum(),
            "lowest_pct": states["link_availability_pct"].min(skipna=False),
        }
    )
