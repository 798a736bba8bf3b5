"""What a user must be told of the columns that a plan or a selection reads."""

import math
import re

import numpy as np
import pandas as pd

from sgdc_core.columns import CLASH_SUFFIX, DISH, SPEED
from sgdc_core.errors import excerpt
from sgdc_core.geo.places import fold
from sgdc_core.language import Message, plural
from sgdc_core.numerals import TWO_WAYS, Reading, read_numbers, typed_number
from sgdc_core.planning.conditions import COMPARISONS, Condition
from sgdc_core.planning.demand import FASTEST_BEAM_MBPS, RoleColumn, read_roles
from sgdc_core.planning.own_columns import has_value, nearest

_MOST_COMPARED = 2000


def site_name(names: pd.Series, row: int) -> Message | str:
    """The site's name, or else its number in the list."""
    name = names.iat[row]
    return excerpt(name) if pd.notna(name) and name.strip() else Message("plan.row", number=row + 1)


def _unmistakable(value: float) -> Message:
    """A number that had two readings, in a form that has only one."""
    if value.is_integer():
        return Message("figure.without_marks", value=value)
    return Message("figure.with_decimals", low=math.floor(value), high=math.ceil(value))


def guess_warnings(cells: pd.Series, reading: Reading) -> list[Message]:
    """How the cells with two readings were read, with an example; nothing if there are none."""
    is_guessed = reading.is_guessed & ~np.isnan(reading.values)
    if not is_guessed.any():
        return []
    row = int(is_guessed.argmax())
    value = _unmistakable(float((reading.values / reading.factor)[row].round(6)))
    return [
        Message("order.two_ways", column=excerpt(cells.name), example=excerpt(cells.iat[row]), value=value)
    ]


def role_warnings(columns: dict[str, RoleColumn], names: pd.Series) -> list[Message]:
    """Warnings of the sites' own speeds, prices and the like that have two readings, or cannot be used."""
    warnings = []
    for column in columns.values():
        warnings += guess_warnings(column.cells, column.reading)
    for role, column in columns.items():
        if column.is_unusable.any():
            first = site_name(names, int(column.is_unusable.argmax()))
            warnings.append(plural(f"plan.unusable_{role}", int(column.is_unusable.sum()), site=first))
    if SPEED in columns and (is_too_fast := columns[SPEED].reading.values > FASTEST_BEAM_MBPS).any():
        about = {
            "site": site_name(names, int(is_too_fast.argmax())),
            "column": excerpt(columns[SPEED].cells.name),
        }
        warnings.append(
            plural("plan.beyond_any_beam", int(is_too_fast.sum()), mbps=FASTEST_BEAM_MBPS, **about)
        )
    return warnings


def unused_dish_warnings(own: pd.DataFrame) -> list[Message]:
    """A warning if a list that is to be planned has a column of dishes: the plan chooses those itself."""
    _, columns = read_roles(own, [DISH])
    if DISH not in columns or np.isnan(columns[DISH].reading.values).all():
        return []
    return [Message("plan.dish_not_used", column=excerpt(columns[DISH].cells.name))]


def number_warnings(cells: pd.Series, names: pd.Series) -> list[Message]:
    """Warnings of the cells that have two readings, that are placeholders, or that are no numbers."""
    reading = read_numbers(cells)
    column = excerpt(cells.name)
    warnings = guess_warnings(cells, reading)
    if reading.is_placeholder.any():
        value = excerpt(cells.iat[int(reading.is_placeholder.argmax())])
        warnings.append(
            plural("order.placeholder", int(reading.is_placeholder.sum()), column=column, value=value)
        )
    if reading.is_unreadable.any():
        site = site_name(names, int(reading.is_unreadable.argmax()))
        warnings.append(plural("order.unread", int(reading.is_unreadable.sum()), column=column, site=site))
    return warnings


def namesake_warnings(asked_for: str, cells: pd.Series, own: pd.DataFrame) -> list[Message]:
    """A warning if the name that was `asked_for` fits another of the user's columns too."""
    for header in map(str, own.columns):
        is_a_repeat = header == f"{cells.name}{CLASH_SUFFIX}"
        is_as_near = asked_for != cells.name != header and fold(header) == fold(asked_for)
        if is_a_repeat or is_as_near:
            return [Message("order.namesake", column=excerpt(asked_for), other=excerpt(header))]
    return []


def condition_warnings(condition: Condition, cells: pd.Series, names: pd.Series) -> list[Message]:
    """Warnings of a value that no row has, or of the numbers that a comparison had to guess or leave out."""
    if condition.operator in COMPARISONS:
        warnings = number_warnings(cells, names)
        if re.fullmatch(TWO_WAYS, condition.value):
            taken = _unmistakable(typed_number(condition.value, cells))
            warnings.append(Message("order.typed_two_ways", example=condition.value, value=taken))
        return warnings
    if has_value(cells, [condition.value]).any():
        return []
    known = cells.dropna().astype("str").unique()[:_MOST_COMPARED]
    closest = excerpt(nearest(condition.value, known))
    value = excerpt(condition.value)
    return [Message("order.no_such_value", column=excerpt(condition.column), value=value, nearest=closest)]
