"""A selection's facts in one language: the sentences and tables of the page, the report and the slides."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.analysis.change import Change
from sgdc_core.analysis.facts import Facts
from sgdc_core.errors import InputError
from sgdc_core.geo.places import VILLAGE_CODE
from sgdc_core.language import CORE_TEXTS, Message, capitalized, excerpt, number, paragraph
from sgdc_core.scenario import MONEY_SETTINGS, changed_values
from sgdc_core.selection.selection import Selection
from sgdc_core.words import palette, plan_sentences
from sgdc_core.words.decision import decision_lines
from sgdc_core.words.display import basis, rough_money, setting_rows
from sgdc_core.words.key_figures import unserved_sentence
from sgdc_core.words.layout_sentences import range_text
from sgdc_core.words.money_sentences import cost_sentences, price_sentences
from sgdc_core.words.order_sentences import order_effect_sentences, rules_phrase
from sgdc_core.words.selection_names import scope_and_size, state_name
from sgdc_core.words.setup_warnings import band_warning, gateway_sentences
from sgdc_core.words.site_labels import site_labels
from sgdc_core.words.verdict import footprints_sentence

MAX_CARDS = 50  # sites that the report describes one by one
Table = list[list[str]]  # its first row is the header
_MAIN_SETTINGS = (
    "plan_mbps",
    "contention",
    "capacity_share_pct",
    "availability_pct",
    "upload_mbps",
    "dish_m",
    "max_dish_m",
    "eirp_dbw",
    "tx_power_w",
    "satellite_gt_db_k",
    "rain_map",
    "itu_edition",
    "overhead_pct",
)


class Share(NamedTuple):
    """One part of the bar of outcomes."""

    color: str
    sites: int
    label: str  # such as "3,786 over budget"


@dataclass(frozen=True, eq=False)
class Story:
    """The facts about a selection, put into the words of one language."""

    facts: Facts
    lang: str
    made_on: dt.date | None = None  # the date that it bears, if not the setup's

    @property
    def selection(self) -> Selection:
        """The sites that the story is about."""
        return self.facts.selection

    def text(self, key: str, /, **values: Any) -> str:
        """The library's text with this key, with the values filled in."""
        return CORE_TEXTS.text(key, self.lang, **values)

    def say(self, *sentences: Message) -> str:
        """The sentences as one paragraph."""
        return paragraph(sentences, self.lang)

    def lines(self, *sentences: Message) -> list[str]:
        """Each sentence as a text of its own."""
        return [sentence.text(self.lang) for sentence in sentences]

    def count(self, value: float) -> str:
        """The value as a whole number, with the language's thousands mark."""
        return number(value, ",.0f", self.lang)

    def percent(self, share: float) -> str:
        """A share in whole per cent. Only none is 0%, and only all is 100%."""
        if 0 < share < 0.01:
            return "<1%"
        return number(min(100 * share, 99) if share < 1 else 100 * share, ".0f", self.lang) + (
            "%" if share >= 0 else ""
        )

    def check_not_empty(self) -> None:
        """Raise `InputError` if no site is selected."""
        if not len(self.selection):
            raise InputError("choice.nothing_to_show")

    @property
    def title(self) -> str:
        """The user's title, or else the usual one."""
        usual = "report.title_villages" if self.is_of_villages else "report.title"
        return self.selection.plan.request.title or self.text(usual)

    @cached_property
    def is_of_villages(self) -> bool:
        """Whether every row of the list is one of FUNAI's villages, as its code shows."""
        own = self.selection.plan.listing.own
        return VILLAGE_CODE in own and bool(own[VILLAGE_CODE].fillna("").ne("").all(axis=None))

    @property
    def scope(self) -> str:
        """The selection's name and size, such as "Pará · 1,520 sites"."""
        return self.say(scope_and_size(self.selection))

    @property
    def day(self) -> dt.date:
        """The date that the story bears."""
        return self.made_on or self.selection.plan.setup.date

    @property
    def date(self) -> str:
        """The story's `day`, written out."""
        return self.text("report.date", date=self.day)

    @property
    def basis(self) -> str:
        """The dish and the target, such as "0.8 m dish · 99.5% availability target"."""
        return self.say(basis(self.selection.plan.setup.scenario))

    @property
    def footprints(self) -> str:
        """The sentence that says where the beams come from."""
        return footprints_sentence(self.selection.plan.setup.layout, self.lang)

    @cached_property
    def particulars(self) -> list[Message]:
        """What follows the headline: why the other sites are left out, the people, the cost and the share."""
        facts = self.facts
        return [
            *plan_sentences.reasons(facts),
            *plan_sentences.at_sea(facts),
            *plan_sentences.people(facts.selection),
            *cost_sentences(facts),
            *unserved_sentence(facts),
            *plan_sentences.government_share(facts),
        ]

    @cached_property
    def shares(self) -> list[Share]:
        """The bar of outcomes: the served sites, then those of each cause."""
        counts = {"connected": self.selection.served} | self.facts.causes
        return [
            Share(
                palette.OUTCOMES.get(name, palette.OUTCOMES["below_target"]),
                count,
                f"{self.count(count)} {self.text(f'share.{name}')}",
            )
            for name, count in counts.items()
            if count
        ]

    @cached_property
    def decision(self) -> list[list[str]]:
        """The lines of the decision, each as a topic and its answer."""
        return [self.lines(*line) for line in decision_lines(self.facts)]

    @property
    def decision_beside_figures(self) -> list[list[str]]:
        """`decision`, without what the key figures, the bar and a table of the remedies say."""
        said = ["where", "left_out"] if self.selection.served else []
        if self.facts.remedies:
            said.append("help")
        return [self.lines(*line) for line in decision_lines(self.facts, without=said)]

    @property
    def prices(self) -> str:
        """Where the prices come from; empty while money is not in use."""
        return self.say(*price_sentences(self.selection.plan))

    @cached_property
    def warnings(self) -> list[Message]:
        """The sentences on frequencies outside Ka band, and on gateways that are off."""
        setup = self.selection.plan.setup
        return [*band_warning(setup), *gateway_sentences(setup)]

    @cached_property
    def order_effects(self) -> list[Message]:
        """The sentences on what the order of the queue does to these sites."""
        return order_effect_sentences(self.facts)

    @cached_property
    def labels(self) -> list[str]:
        """A different name for each selected site."""
        return site_labels(self.selection.plan.listing, self.selection.rows, self.lang)

    @cached_property
    def states(self) -> Table:
        """What each state gets and what holds it back, the least share first, and the totals of several."""
        selection, plan = self.selection, self.selection.plan
        states = self.facts.states
        wanted = len(selection) - selection.counts.get("already_connected", 0)

        def with_total(values: pd.Series, total: float, write: Callable[[Any], str]) -> list[str]:
            return list(map(write, [*values, total]))

        columns = {
            self.text("label.uf"): [*self.lines(*map(state_name, states.index)), self.text("plan.total")],
            self.text("export.sites"): with_total(states["sites"], len(selection), self.count),
            self.text("beam.connected"): with_total(states["served"], selection.served, self.count),
            self.text("states.share"): with_total(
                states["share"], selection.served / (wanted or np.nan), self.percent
            ),
        }
        if plan.count_values is not None:
            sums = selection.by_state(plan.count_values)["connected"][states.index]
            heading = self.text("plan.count_served", column=excerpt(plan.request.count, 30))
            columns[heading] = with_total(sums, sums.sum(), self.count)
        if plan.uses_money:
            costs = with_total(states["cost_brl"], selection.cost_brl, lambda brl: self.say(rough_money(brl)))
            columns[self.text("decision.cost")] = costs
        if states["obstacle"].notna().any():
            causes = [
                capitalized(self.text(f"cause.{each}")) if pd.notna(each) else ""
                for each in states["obstacle"]
            ]
            columns[self.text("states.obstacle")] = [*causes, ""]
        table = [list(columns), *map(list, zip(*columns.values(), strict=True))]
        return table if len(states) > 1 else table[:-1]

    @cached_property
    def state_ranges(self) -> Table:
        """The table of each state's served sites on our grid of beams, and on the others."""
        served = self.selection.by_state()["connected"]
        ranges = self.facts.layouts.by_state.iterrows() if self.facts.layouts else ()
        header = [self.text(key) for key in ("label.uf", "beam.connected", "layouts.column")]
        rows = [
            [self.say(state_name(uf)), self.count(served[uf]), self.say(range_text(*ends))]
            for uf, ends in ranges
        ]
        return [header, *rows]

    @property
    def orders_differ(self) -> bool:
        """Whether any other of the plain orders would change a count in `orders`."""
        _, in_force, *others = self.orders
        return any(row[1:] != in_force[1:] for row in others)

    @cached_property
    def orders(self) -> Table:
        """The table of what today's order does, and what the other plain ones would."""
        names = ("served", "without", "remote")
        headings = [self.text(f"order.column_{name}") for name in names]
        rows = [[self.text("order.title"), *headings]]
        for place, (selection, fairness) in enumerate(self.facts.orders):
            phrase = self.say(rules_phrase(selection.plan))
            label = capitalized(phrase)
            if place == 0:
                label = self.text("order.in_force", rules=label)
            figures = (selection.served, fairness.municipalities_without, fairness.remote_left_out)
            rows.append([label, *map(self.count, figures)])
        return rows

    @cached_property
    def settings(self) -> list[tuple[str, str, str]]:
        """The label, value and origin of the main settings, and of any that was changed."""
        scenario = self.selection.plan.setup.scenario
        money = MONEY_SETTINGS if self.selection.plan.uses_money else ()
        names = dict.fromkeys([*money, *_MAIN_SETTINGS, *changed_values(scenario)])
        rows = dict(zip(names, setting_rows(scenario, self.lang, names), strict=True))
        for setting, field in (("eirp_dbw", "eirp_dbw"), ("satellite_gt_db_k", "gt_db_k")):
            label, value, _ = rows[setting]
            has_own = np.isfinite(self.selection.plan.setup.layout.values(field))
            if has_own.all():
                rows[setting] = label, self.text("source.by_beam"), self.text("source.beams_file")
            elif has_own.any():
                rows[setting] = label, value, self.text("source.unless_own")
        return list(rows.values())

    def changed_states(self, change: Change) -> Table:
        """The table of what a change does in each state."""
        column = excerpt(change.after.plan.request.count, 20)
        table = change.by_state().rename(
            index=lambda state: self.say(state_name(state)),
            columns=lambda name: self.text(f"change.{name}", column=column),
        )
        return self._state_rows(table)

    def _state_rows(self, table: pd.DataFrame) -> Table:
        """A table of counts by state, as rows of text under a header."""
        rows = [[self.text("label.uf"), *table.columns]]
        for state, *counts in table.itertuples():
            rows.append([state, *map(self.count, counts)])
        return rows
