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
_WEATHER_MODELS = ("rain_map", "itu_edition")


def move_clause(move: Move) -> Message:
    """A move as a clause, such as "if the satellite transmits 2 dB less"."""
    side = move.side.replace("-", "_")
    return Message(f"move.{move.unknown}_{side}", value=move.value)


def is_close(site: pd.Series, moved: Mapping[Move, Effect]) -> bool:
    """Whether any one move would change whether the site meets the target."""
    return any(effect.link.meets_target.item() != site["meets_target"] for effect in moved.values())


def firmness(site: pd.Series, moved: Mapping[Move, Effect]) -> list[Message]:
    """Sentences that say whether one site's verdict is firm or marginal.

    A marginal verdict names the move that overturns it by the most, unless that is a model of the weather.
    """
    if pd.isna(site["forward_clear_mbps"]):
        return []
    met = bool(site["meets_target"])
    overturning = {}  # the availability after each move that changes the verdict
    for move, effect in moved.items():
        if effect.link.meets_target.item() != met:
            overturning[move] = np.nan_to_num(effect.availability_pct.item())
    if not overturning:
        return [Message("sure.firm_met" if met else "sure.firm_missed")]
    if met:
        strongest = min(overturning, key=lambda move: overturning[move])
    else:
        strongest = max(overturning, key=lambda move: overturning[move])
    if strongest.unknown in _WEATHER_MODELS:
        sentences = [Message("sure.marginal_weather")]
    else:
        key = "sure.marginal_met" if met else "sure.marginal_missed"
        sentences = [Message(key, cause=move_clause(strongest))]
    other_unknowns = len({move.unknown for move in overturning}) - 1
    if other_unknowns:
        sentences.append(plural("sure.others", other_unknowns))
    return sentences


def wettest_months(hours: FloatArray) -> Message:
    """A sentence that names the months with the most outage, in the order of their season."""
    worst = np.argsort(-hours, kind="stable")[:_WETTEST]
    driest = int(hours.argmin())
    in_season = sorted(worst.tolist(), key=lambda month: (month - driest) % 12)
    names = and_list([Message(f"month.{month + 1}") for month in in_season])
    return Message("sure.wettest", months=names, share=100 * hours[worst].sum() / hours.sum())


def single_year(availability_pct: float, scenario: Scenario) -> Message:
    """A sentence on the chance that one year misses the target, given the average year's availability."""
    chance_pct = 100 * chance_of_exceeding(100 - availability_pct, outage_pct(scenario))
    if chance_pct < 1:
        key = "sure.year_unlikely"
    elif chance_pct > 99:
        key = "sure.year_certain"
    else:
        key = "sure.year"
    return Message(key, chance=chance_pct, target=scenario.availability_pct)
