"""The part of a request that a list can meet, for a page that must go on without the rest."""

from dataclasses import replace

from sgdc_core.errors import InputError
from sgdc_core.planning.own_columns import site_numbers_of
from sgdc_core.planning.queue import rule_key
from sgdc_core.planning.rules import PlanRequest
from sgdc_core.sites.listing import Listing
from sgdc_core.sites.repeats import Repeats


def usable_request(listing: Listing, request: PlanRequest) -> tuple[PlanRequest, list[InputError]]:
    """The rules and the count that this list can meet, and the error that leaves each other out."""
    repeats = Repeats.of(listing, request.repeats)
    errors = []
    rules = []
    for rule in request.first:
        try:
            if rule.column:
                rule_key(rule, listing, repeats)
            rules.append(rule)
        except InputError as error:
            errors.append(error)
    count = request.count
    try:
        if count:
            site_numbers_of(listing.own, count, repeats)
    except InputError as error:
        errors.append(error)
        count = ""
    return replace(request, first=tuple(rules), count=count), errors
