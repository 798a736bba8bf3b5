"""A condition on one column, such as "zona!=Rural" or "alunos>=100"."""

import math
import operator
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import pandas as pd

from sgdc_core.arrays import BoolArray
from sgdc_core.errors import InputError, excerpt
from sgdc_core.geo.places import fold
from sgdc_core.numerals import typed_number
from sgdc_core.planning.own_columns import has_value, numbers_of

COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
SIGNS = {"=": "=", "!=": "≠", "<": "<", "<=": "≤", ">": ">", ">=": "≥"}  # each operator, as it is shown
_OPERATOR = re.compile("!=|<=|>=|[=<>]")
_STRAY_ENDING = re.compile(r"[~^*$!<>=:|&?+\-/\\≠≤≥]$")  # as of "uf~" in "uf~=PA"


class Condition(NamedTuple):
    """A test of one column's cells against a value."""

    column: str
    operator: str
    value: str

    def __str__(self) -> str:
        return f"{self.column}{self.operator}{self.value}"

    def passes(self, cells: pd.Series) -> BoolArray:
        """Whether each of the column's cells meets it. Raises `InputError` if it cannot be tested on them."""
        if self.operator in COMPARISONS:
            return COMPARISONS[self.operator](numbers_of(cells), self._number(cells))
        matches = has_value(cells, [self.value])
        if self.value.startswith(("=", "<", ">", "~", "!")) and not matches.any():
            raise unknown_operator(str(self))
        return matches if self.operator == "=" else ~matches

    def _number(self, cells: pd.Series) -> float:
        if _OPERATOR.match(self.value):
            raise unknown_operator(str(self))
        number = typed_number(self.value, cells)
        if math.isnan(number):
            raise InputError("order.not_a_number", condition=excerpt(self), value=excerpt(self.value))
        return number


def unknown_operator(text: str) -> InputError:
    """The error for a text that is no condition."""
    return InputError("order.no_such_operator", condition=excerpt(text), operators=" ".join(SIGNS))


def _splits(text: str) -> Iterator[Condition]:
    """The text, cut at each of its operators in turn."""
    for found in _OPERATOR.finditer(text):
        column = text[: found.start()].strip()
        if column:
            yield Condition(column, found[0], text[found.end() :].strip())


def split_condition(text: str) -> Condition:
    """The text, cut at its first operator outside brackets. Raises `InputError` if it has no operator."""
    splits = list(_splits(text))
    if not splits:
        raise unknown_operator(text)
    outside_brackets = [each for each in splits if each.column.count("(") <= each.column.count(")")]
    return (outside_brackets or splits)[0]


def parse_condition(text: str, headers: Sequence[object]) -> Condition:
    """The condition that a text states. Raises `InputError` if it has no operator that is understood.

    A header may itself hold an operator, as "Rural (1=sim)" does, so the text is cut after one if it can be.
    """
    names = set(map(str, headers))
    for condition in _splits(text):
        if condition.column in names:
            return condition
    for condition in _splits(text):
        if fold(condition.column) in map(fold, names) and not _STRAY_ENDING.search(condition.column):
            return condition
    condition = split_condition(text)
    if _STRAY_ENDING.search(condition.column):
        raise unknown_operator(text)
    return condition
