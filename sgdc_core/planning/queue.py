"""The order in which candidates are served: by priority, then by each rule, then as they are listed."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, FloatArray, IntArray
from sgdc_core.geo.places import states
from sgdc_core.planning.conditions import COMPARISONS, Condition
from sgdc_core.planning.own_columns import cells_of, comparable, numbers_of, site_numbers_of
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


def _groups(column: str, own: pd.DataFrame) -> IntArray:
    """A number for each of a column's values, and −1 for the empty cells."""
    kinds, distinct = pd.factorize(cells_of(own, column), use_na_sentinel=False)
    values = comparable(pd.Series(distinct))
    return pd.factorize(values.where(values != ""))[0][kinds]


def spread_groups(listing: Listing) -> IntArray:
    """The municipality in which each site takes its turn: the one that it is counted in, else stands in."""
    return np.where(listing.municipality >= 0, listing.municipality, listing.containing_municipality)


def rule_key(rule: Rule, listing: Listing, repeats: Repeats) -> FloatArray:
    """Each site's sort key under a rule: the smallest goes first.

    Under `spread` and `share` it is the site's group, since its turn depends on who else is a candidate.
    Raises `InputError` if the list lacks what the rule needs.
    """
    if rule.kind == "remote":
        return -_remoteness(listing)
    if rule.kind == "spread":
        return spread_groups(listing).astype(float)
    if rule.is_among_states:
        return states().index.get_indexer(listing.state.categories)[listing.state.codes].astype(float)
    if rule.kind == "share":
        return _groups(rule.column, listing.own).astype(float)
    if rule.kind == "is":
        condition = rule.condition(listing.own.columns)
        cells = cells_of(listing.own, condition.column)
        repeats.check_answered(condition.column)
        return np.where(_meets(condition, cells, repeats), 0.0, 1.0)
    numbers = site_numbers_of(listing.own, rule.column, repeats)
    return np.nan_to_num(-numbers if rule.kind == "most" else numbers, nan=np.inf)


def _key_of_new_place(rule: Rule, place: Listing) -> float:
    """The sort key of one place that has no columns of its own."""
    if not rule.column or rule.is_among_states:
        return rule_key(rule, place, Repeats.of(place, None)).item()
    return {"is": 1.0, "share": -1.0}.get(rule.kind, np.inf)


def _sorted_by(keys: list[FloatArray]) -> IntArray:
    """The order that sorts by the first key, then by the second, and so on. Ties keep their order."""
    return np.lexsort(keys[::-1])


@dataclass(frozen=True)
class Queue:
    """What puts a list's sites in order, whichever of them turn out to be candidates."""

    rules: tuple[Rule, ...]
    priority: FloatArray
    keys: tuple[FloatArray, ...]  # the `rule_key` of each rule
    served_before: pd.Series | None = None  # the sites already connected, by municipality

    @classmethod
    def of(cls, listing: Listing, priority: FloatArray, rules: tuple[Rule, ...], repeats: Repeats) -> "Queue":
        """The queue of a list under these rules."""
        return cls(rules, priority, tuple(rule_key(rule, listing, repeats) for rule in rules))

    def joined_by(self, rows: IntArray, place: Listing) -> "Queue":
        """The queue of some rows and then of one more place, which has no priority."""
        keys = tuple(
            np.append(key[rows], _key_of_new_place(rule, place))
            for rule, key in zip(self.rules, self.keys, strict=True)
        )
        return replace(self, priority=np.append(self.priority[rows], np.inf), keys=keys)

    def _turns(self, rule: Rule, groups: FloatArray) -> FloatArray:
        """The sort keys under `spread` or `share`, of sites that are in order within their groups."""
        by_group = pd.Series(groups).groupby(groups, sort=False)
        ahead = by_group.cumcount().to_numpy(dtype=float)
        if rule.kind == "share":
            return (ahead + 0.5) / by_group.transform("size").to_numpy()
        if self.served_before is None:
            return ahead
        return ahead + self.served_before.reindex(groups.astype(int), fill_value=0).to_numpy()

    def in_order(self, candidates: IntArray) -> IntArray:
        """These rows, in the order in which they are served."""

        def plain_keys(rows: IntArray, before: int) -> list[FloatArray]:
            ruled = zip(self.rules[:before], self.keys, strict=False)
            return [self.priority[rows], *(key[rows] for rule, key in ruled if not rule.takes_turns)]

        rows = candidates[_sorted_by(plain_keys(candidates, len(self.rules)))]
        # Each sort keeps the order of its ties, and so the rules that come later keep their say.
        for place, rule in reversed(list(enumerate(self.rules))):
            if rule.takes_turns:
                turns = self._turns(rule, self.keys[place][rows])
                rows = rows[_sorted_by([*plain_keys(rows, place), turns])]
        return rows
