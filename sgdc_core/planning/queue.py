"""The order in which candidates are served: by priority, then by each rule, then as they are listed."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sgdc_core.arrays import FloatArray, IntArray
from sgdc_core.planning.own_columns import cells_of, numbers_of
from sgdc_core.planning.rules import Rule
from sgdc_core.sites.listing import Listing


def rule_key(rule: Rule, listing: Listing) -> FloatArray:
    """For each site, with the smallest first. An `InputError` if the list lacks what the rule needs."""
    own = listing.own
    if rule.kind == "remote":
        return -np.where(listing.checked.suspect | ~listing.valid, 0, listing.where.city_km)
    if rule.kind == "is":
        condition = rule.condition(own.columns)
        return np.where(condition.passes(cells_of(own, condition.column)), 0.0, 1.0)
    numbers = numbers_of(cells_of(own, rule.column))
    return np.nan_to_num(-numbers if rule.kind == "most" else numbers, nan=np.inf)


@dataclass(frozen=True)
class Queue:
    keys: tuple[FloatArray, ...]  # the priority, then each rule's but `spread`'s
    spread_at: int | None = None  # its place among the keys
    municipality: IntArray | None = None  # for `spread`

    @classmethod
    def of(cls, listing: Listing, priority: FloatArray, rules: tuple[Rule, ...]) -> "Queue":
        kinds = [rule.kind for rule in rules]
        keys = priority, *(rule_key(rule, listing) for rule in rules if rule.kind != "spread")
        return cls(keys, 1 + kinds.index("spread"), listing.holder) if "spread" in kinds else cls(keys)

    def joined_by(self, rows: IntArray, place: Listing, rules: tuple[Rule, ...]) -> "Queue":
        """Of some rows, and then of one more place, which has no priority and no columns of its own."""
        new = [np.inf] + [
            rule_key(rule, place).item() if rule.kind == "remote" else 1 if rule.kind == "is" else np.inf
            for rule in rules
            if rule.kind != "spread"
        ]
        keys = tuple(np.append(key[rows], value) for key, value in zip(self.keys, new, strict=True))
        towns = None if self.municipality is None else np.append(self.municipality[rows], place.holder)
        return Queue(keys, self.spread_at, towns)

    def in_order(self, candidates: IntArray) -> IntArray:
        keys = [key[candidates] for key in self.keys]
        order = np.lexsort(keys[::-1])
        if self.municipality is not None:
            turn = np.empty(len(order))
            turn[order] = pd.Series(order).groupby(self.municipality[candidates[order]]).cumcount()
            # The keys after it have had their say in `order`, which a stable sort keeps.
            order = order[np.lexsort([key[order] for key in (turn, *keys[: self.spread_at][::-1])])]
        return candidates[order]
