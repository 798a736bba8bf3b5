"""The rules that say who goes first, and the rest of what a user asks of a plan."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sgdc_core.errors import InputError, excerpt
from sgdc_core.planning.conditions import Condition, parse_condition, split_condition
from sgdc_core.planning.own_columns import nearest

MOST_RULES = 20
LONGEST_TITLE = 300
_FORMS = {
    "is": "is:COLUMN=VALUE",
    "most": "most:COLUMN",
    "least": "least:COLUMN",
    "remote": "remote",
    "spread": "spread",
    "share": "share:COLUMN",
}


class Rule(NamedTuple):
    """One rule for the queue. Its `kind` is "is", "most", "least", "remote", "spread" or "share"."""

    kind: str
    column: str = ""
    value: str = ""
    operator: str = "="

    def __str__(self) -> str:
        if self.kind == "is":
            return f"is:{self.column}{self.operator}{self.value}"
        return f"{self.kind}:{self.column}" if self.column else self.kind

    @property
    def takes_turns(self) -> bool:
        """Whether the rule serves groups of sites in turn."""
        return self.kind in ("spread", "share")

    @property
    def is_among_states(self) -> bool:
        """Whether the rule is `share:uf`, which needs no column of the user's."""
        return self.kind == "share" and self.column.lower() == "uf"

    def condition(self, headers: Sequence[object]) -> Condition:
        """An `is` rule's condition, on a list with these headers."""
        return parse_condition(str(self).removeprefix("is:"), headers)


AMONG_STATES = Rule("share", "uf")


def parse_rule(text: object) -> Rule:
    """The rule that a text such as "most:alunos" states. Raises `InputError` if it states none."""
    kind, _, rest = map(str.strip, str(text).partition(":"))
    kind = kind.lower()
    needs_a_column = kind in ("is", "most", "least", "share")
    if kind not in _FORMS or needs_a_column != bool(rest):
        raise InputError(
            "order.no_such_rule",
            rule=excerpt(text),
            nearest=_FORMS[nearest(kind, _FORMS)],
            rules=", ".join(_FORMS.values()),
        )
    if kind != "is":
        return Rule(kind, rest)
    column, operator, value = split_condition(rest)
    return Rule(kind, column, value, operator)


def parse_rules(texts: object) -> tuple[Rule, ...]:
    """The rules that one text or several state, in order and once each."""
    if texts is None:
        return ()
    if isinstance(texts, str) or not isinstance(texts, Iterable):
        return (parse_rule(texts),)
    rules = tuple(dict.fromkeys(map(parse_rule, texts)))
    if len(rules) > MOST_RULES:
        raise InputError("order.too_many", limit=MOST_RULES)
    return rules


@dataclass(frozen=True)
class PlanRequest:
    """What a user asks of a plan besides the settings: who goes first, what to count, and a title."""

    first: tuple[Rule, ...] = ()
    count: str = ""  # the user's column to sum beside the sites, such as pupils
    title: str = ""  # of the report and the slides
    repeats: str | None = None  # how to take a site's several rows: one of `REPEAT_CHOICES`, if it was said


def checked_title(text: str) -> str:
    """The title on one line. Raises `InputError` if it is too long."""
    title = " ".join(text.split())
    if len(title) > LONGEST_TITLE:
        raise InputError("order.long_title", limit=LONGEST_TITLE)
    return title


def rules_as_text(rules: Iterable[Rule]) -> str:
    """The rules for one cell or one parameter of a link: separated by bars, and quoted if they hold one."""
    line = io.StringIO()
    csv.writer(line, delimiter="|").writerow(map(str, rules))
    return line.getvalue().removesuffix("\r\n")


def rules_from_text(text: str) -> tuple[Rule, ...]:
    """The rules that `rules_as_text` wrote. Raises `InputError` for one that is no rule."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="|"))
    except csv.Error:
        return parse_rules(text)
    return parse_rules(cell for row in rows for cell in row)
