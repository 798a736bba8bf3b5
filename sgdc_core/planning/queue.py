"""The order in which candidates are served: by priority, then by each rule, then as they are listed."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, FloatArray, IntArray
from sgdc_core.planning.conditions import COMPARISONS, Condition
from sgdc_core.planning.own_columns import cells_of, numbers_of, site_numbers_of
from sgdc_core.planning.rules import Rule
from sgdc_core.sites.listing import Listing
from sgdc_core.sites.repeats import Repeats


def _remoteness(listing: Listing) -> FloatArray:
    return np.where(listing.checked.suspect | ~listing.valid, 0, listing.where.city_km)


def _meets(condition: Condition, cells: pd.Series, repeats: Repeats) -> BoolArray:
    """Whether each site meets a condition. If its rows add up, their sum must, or for a value any of them."""
    if repeats.choice != "add":
        return condition.passes(cells)
    if condition.operator in COMPARISONS:
        return condition.passes(pd.Series(repeats.site_numbers(numbers_of(cells))))
    return repeats.any_row(condition.passes(cells))


def rule_key(rule: Rule, listing: Listing, repeats: Repeats) -> FloatArray:
    """Each site's sort key under a rule: the smallest goes first.

    Raises `InputError` if the list lacks what the rule needs.
    """
    if rule.kind == "remote":
        return -_remoteness(listing)
    if rule.kind == "is":
        condition = rule.condition(listing.own.columns)
        cells = cells_of(listing.own, condition.column)
        repeats.check_answered(condition.column)
        return np.where(_meets(condition, cells, repeats), 0.0, 1.0)
    numbers = site_numbers_of(listing.own, rule.column, repeats)
    return np.nan_to_num(-numbers if rule.kind == "most" else numbers, nan=np.inf)


def _key_of_new_place(rule: Rule, place: Listing) -> float:
    """The sort key of one place that has no columns of its own."""
    if rule.kind == "remote":
        return -_remoteness(place).item()
    return 1.0 if rule.kind == "is" else np.inf


def _sorted_by(keys: list[FloatArray]) -> IntArray:
    """The order that sorts by the first key, then by the second, and so on. Ties keep their order."""
    return np.lexsort(keys[::-1])


@dataclass(frozen=True)
class Queue:
    """What puts a list's sites in order, whichever of them turn out to be candidates."""

    keys: tuple[FloatArray, ...]  # the priority, then a key for each rule other than `spread`
    keys_before_spread: int | None = None
    municipality: IntArray | None = None  # of each site, if `spread` is among the rules

    @classmethod
    def of(cls, listing: Listing, priority: FloatArray, rules: tuple[Rule, ...], repeats: Repeats) -> "Queue":
        """The queue of a list under these rules."""
        keys = (priority, *(rule_key(rule, listing, repeats) for rule in rules if rule.kind != "spread"))
        kinds = [rule.kind for rule in rules]
        if "spread" not in kinds:
            return cls(keys)
        return cls(keys, 1 + kinds.index("spread"), listing.containing_municipality)

    def joined_by(self, rows: IntArray, place: Listing, rules: tuple[Rule, ...]) -> "Queue":
        """The queue of some rows and then of one more place, which has no priority."""
        new_keys = [np.inf, *(_key_of_new_place(rule, place) for rule in rules if rule.kind != "spread")]
        keys = tuple(np.append(key[rows], new) for key, new in zip(self.keys, new_keys, strict=True))
        if self.municipality is None:
            return Queue(keys)
        return Queue(
            keys, self.keys_before_spread, np.append(self.municipality[rows], place.containing_municipality)
        )

    def in_order(self, candidates: IntArray) -> IntArray:
        """These rows, in the order in which they are served."""
        keys = [key[candidates] for key in self.keys]
        order = _sorted_by(keys)
        if self.municipality is None:
            return candidates[order]
        # A site's turn is its place among its own municipality's candidates.
        turn = pd.Series(order).groupby(self.municipality[candidates[order]]).cumcount().to_numpy()
        # The rules after `spread` have had their say in `order`, which the second sort keeps for ties.
        earlier_keys = [key[order] for key in keys[: self.keys_before_spread]]
        return candidates[order[_sorted_by([*earlier_keys, turn])]]
