"""Where a list does not bear out the aims that it is planned with."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from sgdc_core.language import InputError, Message, counted, excerpt
from sgdc_core.planning.demand import site_name
from sgdc_core.planning.own_columns import are_codes, column_named, has_value, nearest, numbers_in, numbers_of
from sgdc_core.planning.queue import rule_key
from sgdc_core.planning.rules import Aims
from sgdc_core.sites.listing import Listing

_MOST_COMPARED = 2000


def no_such_value(column: str, value: str, cells: pd.Series) -> Message:
    known = cells.dropna().astype("str").unique()[:_MOST_COMPARED]
    return Message(
        "order.no_such_value",
        column=excerpt(column),
        value=excerpt(value),
        nearest=excerpt(nearest(value, known)),
    )


def unread_notices(listing: Listing, aims: Aims) -> list[Message]:
    """A value that no row has, ranked or summed cells that are no numbers, and a sum of codes."""
    own, notices = listing.own, []
    for rule in aims.first:
        if rule.kind == "is":
            cells = own.iloc[:, column_named(rule.column, own.columns)]
            notices += (
                []
                if has_value(cells, [rule.value]).any()
                else [no_such_value(rule.column, rule.value, cells)]
            )
    numeric = [rule.column for rule in aims.first if rule.kind in ("most", "least")] + [aims.count]
    for column in dict.fromkeys(column_named(name, own.columns) for name in numeric if name):
        cells = own.iloc[:, column]
        unread = np.isnan(numbers_in(cells)) & (cells.astype("str").fillna("").str.strip() != "").to_numpy()
        if unread.any():
            site = site_name(listing.names, int(unread.argmax()))
            notices.append(
                counted("order.unread", int(unread.sum()), column=excerpt(own.columns[column]), site=site)
            )
    if aims.count and are_codes(own.iloc[:, column_named(aims.count, own.columns)]):
        notices.append(Message("order.codes", column=excerpt(aims.count)))
    return notices


def usable_aims(listing: Listing, aims: Aims) -> tuple[Aims, list[Message]]:
    """Those that this list can meet, and why the others are left out."""
    causes = []

    def works(check: Callable[..., object], *arguments: object) -> bool:
        try:
            check(*arguments)
        except InputError as error:
            causes.append(Message("order.left_out", cause=error.message))
            return False
        return True

    first = tuple(rule for rule in aims.first if not rule.column or works(rule_key, rule, listing))
    count = aims.count if aims.count and works(numbers_of, listing.own, aims.count) else ""
    return replace(aims, first=first, count=count), causes
