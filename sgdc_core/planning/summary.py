"""A plan as tables: by state, by beam, and site by site in words."""

import numpy as np
import pandas as pd

from sgdc_core.columns import OUTCOMES
from sgdc_core.geo.places import states
from sgdc_core.language import Message
from sgdc_core.planning.by_beam import beam_towns
from sgdc_core.planning.plan import SitePlan

ABROAD, NOWHERE = "outside_brazil", "no_position"


def state_of(plan: SitePlan) -> pd.Series:
    """Each site's UF, `ABROAD` or `NOWHERE`."""
    return plan.links.results["uf"].fillna(ABROAD).mask(~plan.valid, NOWHERE)


def by_state(plan: SitePlan) -> pd.DataFrame:
    """Sites by outcome for each UF, then outside Brazil and with no position, so that the rows add up."""
    counts = plan.evaluation.results.groupby([state_of(plan), "plan_outcome"]).size().unstack(fill_value=0)
    order = sorted(counts.index, key=lambda name: (name == NOWHERE, name == ABROAD, name))
    counts = counts.reindex(index=order, columns=list(plan.counts), fill_value=0)
    counts.insert(0, "sites", counts.sum(axis=1))
    return counts


def listed_beams(plan: SitePlan) -> pd.DataFrame:
    """The beams in which the list has sites, the most wanted first."""
    beams = plan.setup.working_layout.beams
    named = plan.beams.assign(
        beam_id=[beam.beam_id for beam in beams],
        town=beam_towns(plan.setup),
        gateway=[beam.gateway for beam in beams],
    )
    columns = [
        "beam_id",
        "town",
        "gateway",
        "sites",
        "candidates",
        "connected",
        "demand",
        "load",
        "room",
        "short_mbps",
    ]
    return named.loc[named["sites"] > 0, columns].sort_values("demand", ascending=False, kind="stable")


def state_name(state: str) -> Message:
    """For a row of `by_state`."""
    return (
        Message(f"plan.{state}")
        if state in (ABROAD, NOWHERE)
        else Message("kept.note", text=states().at[state, "name"])
    )


def for_people(plan: SitePlan, lang: str) -> pd.DataFrame:
    """The results, with the outcome in words, the municipality with its state, and `sold_mbps`."""
    results = plan.evaluation.results
    words = pd.array([Message(f"outcome.{outcome}").text(lang) for outcome in OUTCOMES], dtype="str")
    return results.assign(
        plan_outcome=words.take(plan.allocation.outcome),
        ibge_municipality=results["ibge_municipality"] + ", " + results["uf"],
        sold_mbps=np.where(plan.allocation.connected, plan.sold_mbps, np.nan),
    )
