"""A selection's facts in one language: the sentences and tables of the page, the report and the slides."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from sgdc_core.analysis.change import Change
from sgdc_core.analysis.facts import Facts
from sgdc_core.errors import InputError
from sgdc_core.language import CORE_TEXTS, Message, excerpt, number, paragraph
from sgdc_core.scenario import changed_values
from sgdc_core.selection.selection import Selection
from sgdc_core.words import plan_sentences
from sgdc_core.words.display import basis, setting_rows
from sgdc_core.words.order_sentences import order_effect_sentences, rules_phrase
from sgdc_core.words.selection_names import scope_and_size, state_name
from sgdc_core.words.setup_warnings import band_warning, gateway_sentences
from sgdc_core.words.site_labels import site_labels
from sgdc_core.words.summary_tables import states_table
from sgdc_core.words.verdict import footprints_sentence

MAX_CARDS = 50  # sites that the report describes one by one
Table = list[list[str]]  # its first row is the header
_MAIN_SETTINGS = (
    *("plan_mbps", "contention", "capacity_share_pct", "availability_pct", "dish_m", "max_dish_m"),
    *("eirp_dbw", "tx_power_w", "satellite_gt_db_k", "rain_map", "itu_edition"),
)


@dataclass(frozen=True, eq=False)
class Story:
    facts: Facts
    lang: str
    made_on: dt.date | None = None  # the date that it bears, if not the setup's

    @property
    def selection(self) -> Selection:
        return self.facts.selection

    def text(self, key: str, /, **values: Any) -> str:
        return CORE_TEXTS.text(key, self.lang, **values)

    def say(self, *sentences: Message) -> str:
        return paragraph(sentences, self.lang)

    def lines(self, *sentences: Message) -> list[str]:
        """Each sentence as a text of its own."""
        return [sentence.text(self.lang) for sentence in sentences]

    def count(self, value: float) -> str:
        return number(value, ",.0f", self.lang)

    def check_not_empty(self) -> None:
        if not len(self.selection):
            raise InputError("choice.nothing_to_show")

    @property
    def title(self) -> str:
        return self.selection.plan.request.title or self.text("report.title")

    @property
    def scope(self) -> str:
        """Such as "Pará · 1,520 sites"."""
        return self.say(scope_and_size(self.selection))

    @property
    def day(self) -> dt.date:
        return self.made_on or self.selection.plan.setup.date

    @property
    def date(self) -> str:
        return self.text("report.date", date=self.day)

    @property
    def basis(self) -> str:
        """The dish and the target, such as "0.8 m dish · 99.5% availability target"."""
        return self.say(basis(self.selection.plan.setup.scenario))

    @property
    def footprints(self) -> str:
        return footprints_sentence(self.selection.plan.setup.layout.source, self.lang)

    @cached_property
    def particulars(self) -> list[Message]:
        """What follows the headline: why the other sites are left out, the people, and the share."""
        facts = self.facts
        return [
            *plan_sentences.reasons(facts),
            *plan_sentences.abroad(facts),
            *plan_sentences.people(facts.selection),
            *plan_sentences.government_share(facts),
        ]

    @cached_property
    def warnings(self) -> list[Message]:
        """The sentences on frequencies outside Ka band, and on gateways that are off."""
        setup = self.selection.plan.setup
        return [*band_warning(setup), *gateway_sentences(setup)]

    @cached_property
    def order_effects(self) -> list[Message]:
        return order_effect_sentences(self.facts)

    @cached_property
    def labels(self) -> list[str]:
        """A different name for each selected site."""
        return site_labels(self.selection.plan.listing, self.selection.rows, self.lang)

    @cached_property
    def states(self) -> Table:
        table = states_table(self.selection, self.lang, only_met=True)
        table.loc[self.text("plan.total")] = table.sum()
        return self._table(table)

    @cached_property
    def orders(self) -> Table:
        """What today's order does, and what the other plain ones would."""
        names = ("served", "without", "remote")
        rows = [[self.text("order.title"), *(self.text(f"order.column_{name}") for name in names)]]
        for place, (each, found) in enumerate(self.facts.orders):
            phrase = self.say(rules_phrase(each.plan))
            figures = each.served, found.municipalities_without, found.remote_left_out
            label = phrase[0].upper() + phrase[1:]
            rows.append(
                [label if place else self.text("order.in_force", rules=label), *map(self.count, figures)]
            )
        return rows

    @cached_property
    def settings(self) -> list[tuple[str, str, str]]:
        """The main ones, and any that was changed."""
        scenario = self.selection.plan.setup.scenario
        names = dict.fromkeys([*_MAIN_SETTINGS, *changed_values(scenario)])
        return setting_rows(scenario, self.lang, names)

    def changed_states(self, change: Change) -> Table:
        column = excerpt(change.after.plan.request.count, 20)
        return self._table(
            change.by_state().rename(
                index=lambda state: self.say(state_name(state)),
                columns=lambda name: self.text(f"change.{name}", column=column),
            )
        )

    def _table(self, table: pd.DataFrame) -> Table:
        rows = ([name, *map(self.count, values)] for name, *values in table.itertuples())
        return [[self.text("label.uf"), *table.columns], *rows]
