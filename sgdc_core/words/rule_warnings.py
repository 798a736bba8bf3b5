"""Where a list does not bear out the rules and the counted column that it is planned with."""

from sgdc_core.errors import excerpt
from sgdc_core.language import Message, once_each, plural
from sgdc_core.numerals import are_codes
from sgdc_core.planning.conditions import COMPARISONS
from sgdc_core.planning.own_columns import cells_of
from sgdc_core.planning.plan import SitePlan
from sgdc_core.planning.rules import PlanRequest
from sgdc_core.sites.listing import Listing
from sgdc_core.sites.repeats import Repeats
from sgdc_core.words.column_warnings import (
    condition_warnings,
    namesake_warnings,
    number_warnings,
    role_warnings,
    site_name,
    unused_dish_warnings,
)


def numeric_columns(listing: Listing, request: PlanRequest) -> list[str]:
    """The headers of the columns that the rules or the count read as numbers."""
    names = [request.count] if request.count else []
    for rule in request.first:
        if rule.kind in ("most", "least"):
            names.append(rule.column)
        elif rule.kind == "is" and rule.condition(listing.own.columns).operator in COMPARISONS:
            names.append(rule.condition(listing.own.columns).column)
    return [str(cells_of(listing.own, name).name) for name in names]


def rule_warnings(listing: Listing, request: PlanRequest) -> list[Message]:
    """Warnings of a value that no row has, of cells that were guessed or left out, and of a sum of codes."""
    own = listing.own
    warnings = []
    as_numbers = [rule.column for rule in request.first if rule.kind in ("most", "least")]
    for rule in request.first:
        if rule.kind == "is":
            condition = rule.condition(own.columns)
            cells = cells_of(own, condition.column)
            warnings += namesake_warnings(condition.column, cells, own)
            warnings += condition_warnings(condition, cells, listing.names)
    if request.count:
        as_numbers.append(request.count)
    for column in as_numbers:
        warnings += namesake_warnings(column, cells_of(own, column), own)
        warnings += number_warnings(cells_of(own, column), listing.names)
    if request.count and are_codes(cells_of(own, request.count)):
        warnings.append(Message("order.codes", column=excerpt(request.count)))
    return once_each(warnings)


def repeat_warnings(repeats: Repeats, listing: Listing) -> list[Message]:
    """How many rows repeat a site, and how they are taken; nothing if none does."""
    count = int(repeats.is_repeat.sum())
    if not count:
        return []
    if repeats.choice == "add":
        return [Message("repeats.added", count=count)]
    first_row = repeats.first_row[repeats.is_repeat.argmax()]
    return [plural("repeats.found", count, site=site_name(listing.names, int(first_row)))]


def plan_warnings(plan: SitePlan) -> list[Message]:
    """Warnings of the rows and cells that the plan could not use as the list or the request asks."""
    return [
        *repeat_warnings(plan.repeats, plan.listing),
        *role_warnings(plan.demand.columns, plan.listing.names),
        *unused_dish_warnings(plan.listing.own),
        *rule_warnings(plan.listing, plan.request),
    ]
