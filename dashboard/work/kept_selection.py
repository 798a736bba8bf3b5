"""The selection as the browser's record holds it. Ticks are stored as places in the list."""

import json
from typing import Any

from dashboard.work.state import Work
from sgdc_core.columns import OUTCOMES
from sgdc_core.geo.places import states
from sgdc_core.language import InputError
from sgdc_core.planning.selection import SUSPECT, Filters
from sgdc_core.sites.listing import ABROAD, NOWHERE


def dump_selection(work: Work) -> str:
    return json.dumps(vars(work.filters) | {"ticked": work.ticked_rows.tolist()})


def _texts(values: Any, allowed: set[str] | None = None) -> tuple[str, ...]:
    texts = tuple(map(str, values))
    if allowed is not None and not allowed.issuperset(texts):
        raise ValueError(texts)
    return texts


def restore_selection(work: Work, text: object) -> None:
    try:
        saved = json.loads(str(text))
        south, west, north, east = map(float, saved["box"] or [0] * 4)
        filters = Filters(
            str(saved["text"]),
            _texts(saved["states"], {*states().index, ABROAD, NOWHERE}),
            _texts(saved["outcomes"], {*OUTCOMES, SUSPECT}),
            _texts(saved["beams"]),
            (south, west, north, east) if saved["box"] else None,
            tuple((str(column), _texts(values)) for column, values in saved["values"]),
        )
        ticked = frozenset(int(work.site_ids[row]) for row in saved["ticked"])
    except (ValueError, TypeError, LookupError, RecursionError):
        raise InputError("saved.bad_selection") from None
    work.filters, work.ticked = filters, ticked
