"""How sure one site's verdict is, and what a single year may bring, in plain words."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from sgdc_core.arrays import FloatArray
from sgdc_core.language import Message, and_list, plural
from sgdc_core.propagation.p678 import chance_of_exceeding
from sgdc_core.scenario import Scenario, outage_pct
from sgdc_core.sites.ranges import Effect, Move

_WETTEST = 3


def move_clause(move: Move) -> Message:
    """Such as "if the satellite transmits 2 dB less"."""
    return Message(f"move.{move.unknown}_{move.side.replace('-', '_')}", value=move.value)


def firmness(site: pd.Series, moved: Mapping[Move, Effect]) -> list[Message]:
    """For one site. A marginal verdict names the move that overturns it by the most."""
    if pd.isna(site["forward_clear_mbps"]):
        return []
    met = bool(site["meets_target"])
    overturning = {
        move: np.nan_to_num(effect.availability_pct.item())
        for move, effect in moved.items()
        if effect.link.meets_target.item() != met
    }
    if not overturning:
        return [Message("sure.firm_met" if met else "sure.firm_missed")]
    strongest = (min if met else max)(overturning, key=overturning.__getitem__)
    sentences = [
        Message("sure.marginal_met" if met else "sure.marginal_missed", cause=move_clause(strongest))
    ]
    others = len({move.unknown for move in overturning}) - 1
    return sentences + ([plural("sure.others", others)] if others else [])


def wettest_months(hours: FloatArray) -> Message:
    """The months with the most outage, in the order of their season."""
    worst = np.argsort(-hours, kind="stable")[:_WETTEST]
    in_season = sorted(worst.tolist(), key=lambda month: (month - int(hours.argmin())) % 12)
    names = and_list([Message(f"month.{month + 1}") for month in in_season])
    return Message("sure.wettest", months=names, share=100 * hours[worst].sum() / hours.sum())


def single_year(availability_pct: float, scenario: Scenario) -> Message:
    chance_pct = 100 * chance_of_exceeding(100 - availability_pct, outage_pct(scenario))
    key = "sure.year_unlikely" if chance_pct < 1 else "sure.year_certain" if chance_pct > 99 else "sure.year"
    return Message(key, chance=chance_pct, target=scenario.availability_pct)
