"""The rules that say who goes first, and the rest of what a user asks of a plan."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sgdc_core.errors import InputError, excerpt
from sgdc_core.language import Message
from sgdc_core.planning.conditions import SIGNS, Condition, parse_condition, split_condition
from sgdc_core.planning.own_columns import nearest

MOST_RULES = 20
LONGEST_TITLE = 300
_FORMS = {
    "is": "is:COLUMN=VALUE",
    "most": "most:COLUMN",
    "least": "least:COLUMN",
    "remote": "remote",
    "spread": "spread",
}


class Rule(NamedTuple):
    kind: str
    column: str = ""
    value: str = ""
    operator: str = "="

    def __str__(self) -> str:
        if self.kind == "is":
            return f"is:{self.column}{self.operator}{self.value}"
        return f"{self.kind}:{self.column}" if self.column else self.kind

    def condition(self, headers: Sequence[object]) -> Condition:
        """An `is` rule's condition, on a list with these headers."""
        return parse_condition(str(self).removeprefix("is:"), headers)

    def phrase(self) -> Message:
        column = excerpt(self.column, 40)
        return Message(
            f"rule.{self.kind}", column=column, sign=SIGNS[self.operator], value=excerpt(self.value, 40)
        )


def parse_rule(text: object) -> Rule:
    """The rule that a text such as "most:alunos" states. Raises `InputError` if it states none."""
    kind, _, rest = map(str.strip, str(text).partition(":"))
    kind = kind.lower()
    needs_a_column = kind in ("is", "most", "least")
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
    """One rule or several, in order and once each."""
    several = texts if isinstance(texts, Iterable) and not isinstance(texts, str) else [texts]
    rules = tuple(dict.fromkeys(map(parse_rule, several)))
    if len(rules) > MOST_RULES:
        raise InputError("order.too_many", limit=MOST_RULES)
    return rules


@dataclass(frozen=True)
class Aims:
    """What goes with a scenario but is no setting."""

    first: tuple[Rule, ...] = ()
    count: str = ""  # the user's column to sum beside the sites, such as pupils
    title: str = ""  # of the report and the slides


def checked_title(text: str) -> str:
    if len(title := " ".join(text.split())) > LONGEST_TITLE:
        raise InputError("order.long_title", limit=LONGEST_TITLE)
    return title


def rules_as_text(rules: Iterable[Rule]) -> str:
    """In one cell or one parameter of a link: separated by bars, and quoted if they hold one."""
    csv.writer(line := io.StringIO(), delimiter="|").writerow(map(str, rules))
    return line.getvalue().removesuffix("\r\n")


def rules_from_text(text: str) -> tuple[Rule, ...]:
    try:
        return parse_rules(
            cell for row in csv.reader(io.StringIO(text, newline=""), delimiter="|") for cell in row
        )
    except csv.Error:
        return parse_rules(text)
