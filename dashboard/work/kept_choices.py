"""The selection and the comparison, as the browser's record holds them. Ticks are places in the list."""

import json
from dataclasses import asdict
from typing import Any

from dashboard.work.shown import RULES_FIELD, Comparison
from dashboard.work.state import Work
from sgdc_core.columns import OUTCOMES
from sgdc_core.geo.places import states
from sgdc_core.language import InputError
from sgdc_core.planning.rules import parse_rules
from sgdc_core.planning.selection import SUSPECT, Filters
from sgdc_core.scenario import SETTINGS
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


def dump_comparison(work: Work) -> str | None:
    shown = work.shown.comparison
    return json.dumps(asdict(shown) | {"first": list(map(str, shown.first))}) if shown.is_drawn else None


def restore_comparison(work: Work, text: object) -> None:
    try:
        saved = json.loads(str(text))
        work.shown.comparison = Comparison(
            is_drawn=True,
            in_downloads=bool(saved["in_downloads"]),
            first=list(parse_rules(saved["first"])),
            fields=list(_texts(saved["fields"], {*SETTINGS, RULES_FIELD})),
            typed={name: str(typed) for name, typed in dict(saved["typed"]).items()},
        )
    except (ValueError, TypeError, LookupError, RecursionError):
        raise InputError("saved.bad_comparison") from None
