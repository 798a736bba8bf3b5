"""Before and after: what was changed between two plans of one list, and what it did to the chosen sites."""

from dataclasses import asdict, dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray
from sgdc_core.errors import excerpt
from sgdc_core.language import Message, and_list, plural
from sgdc_core.planning.chosen import Chosen
from sgdc_core.planning.plan import SitePlan
from sgdc_core.planning.wording import rules_phrase
from sgdc_core.words.display import amount, setting_value


@dataclass(frozen=True, eq=False)
class Change:
    before: Chosen
    after: Chosen

    @classmethod
    def of(cls, chosen: Chosen, before: SitePlan, after: SitePlan) -> "Change":
        """It is counted before any filter on the outcome."""
        return cls(chosen.any_outcome.under(before), chosen.any_outcome.under(after))

    @cached_property
    def gained(self) -> BoolArray:
        return self.after.mask & self.after.plan.allocation.connected & ~self.before.plan.allocation.connected

    @cached_property
    def lost(self) -> BoolArray:
        return self.after.mask & self.before.plan.allocation.connected & ~self.after.plan.allocation.connected

    @property
    def is_nothing(self) -> bool:
        """Whether both plans have the same settings and rules."""
        old, new = self.before.plan, self.after.plan
        return old.setup == new.setup and old.terms.aims.first == new.terms.aims.first

    def what_changed(self) -> list[Message]:
        old, new = self.before.plan, self.after.plan
        was = asdict(old.setup.scenario)
        changes = [
            Message(
                "change.setting",
                name=Message(f"setting.{name}"),
                old=setting_value(name, was[name]),
                new=setting_value(name, value),
            )
            for name, value in asdict(new.setup.scenario).items()
            if value != was[name]
        ]
        if was["dish_m"] < min(was["max_dish_m"], new.setup.scenario.dish_m):
            changes.append(Message("change.already_larger", dish=was["max_dish_m"]))
        if old.terms.aims.first != new.terms.aims.first:
            changes.append(
                Message(
                    "change.rules",
                    old=rules_phrase(old),
                    new=rules_phrase(new),
                )
            )
        if old.setup.gateways_down != new.setup.gateways_down:
            then, now = (
                and_list(each.setup.gateways_down or [Message("change.none")]) for each in (old, new)
            )
            changes.append(Message("change.setting", name=Message("change.gateways"), old=then, new=now))
        return changes or [Message("change.nothing")]

    def finding(self) -> Message:
        before, after = self.before.served, self.after.served
        if before == after:
            return Message("change.same", count=after)
        return plural(
            "change.more" if after > before else "change.fewer", abs(after - before), old=before, new=after
        )

    def effects(self) -> list[Message]:
        sentences = [Message("change.sites", gained=int(self.gained.sum()), lost=int(self.lost.sum()))]
        if self.gained.any() and (self.lost & self.after.plan.allocation.candidate).any():
            sentences.append(Message("change.displaced"))
        if (people := self.after.plan.terms.counted) is not None and (self.gained | self.lost).any():
            sums = {"gained": amount(people[self.gained].sum()), "lost": amount(people[self.lost].sum())}
            sentences.append(
                Message("change.people", column=excerpt(self.after.plan.terms.aims.count, 40), **sums)
            )
        return sentences

    def by_state(self) -> pd.DataFrame:
        """Sites `before`, `after`, `gained` and `lost`, and the last two for any counted column.

        Only the states where something changed, the most changed first.
        """
        rows, people = self.after.rows, self.after.plan.terms.counted
        columns = {
            "before": self.before.plan.allocation.connected,
            "after": self.after.plan.allocation.connected,
            "gained": self.gained,
            "lost": self.lost,
        }
        sums = {name: each.astype(int) for name, each in columns.items()}
        if people is not None:
            sums |= {"gained_count": people * self.gained, "lost_count": people * self.lost}
        table = pd.DataFrame(sums).iloc[rows].groupby(np.asarray(self.after.plan.listing.state[rows])).sum()
        moved = table["gained"] + table["lost"]
        return table.loc[moved[moved > 0].sort_values(ascending=False, kind="stable").index]
