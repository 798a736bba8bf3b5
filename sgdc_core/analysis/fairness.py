"""What the order of the queue does: the municipalities with no site, and the remote sites left out."""

from typing import NamedTuple

import numpy as np

from sgdc_core.arrays import BoolArray
from sgdc_core.planning.rules import AMONG_STATES, Rule
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.listing import Listing

REMOTE_KM = 10


class Fairness(NamedTuple):
    """Counts of the municipalities and the remote sites, and of those that are left out."""

    municipalities: int  # with a candidate
    municipalities_without: int  # with a candidate, and no site served or connected already
    remote: int  # candidates over `REMOTE_KM` from every seat
    remote_left_out: int
    municipalities_unreached: int  # with sites, and no candidate


def municipalities_among(listing: Listing, mask: BoolArray) -> int:
    """How many municipalities these sites are in."""
    municipality = listing.municipality[mask]
    return int(np.count_nonzero(np.bincount(municipality[municipality >= 0])))


def fairness(selection: Selection) -> Fairness:
    """Count the selection's municipalities and remote sites, and those of them that are left out."""
    listing = selection.plan.listing
    candidates = selection.mask & selection.plan.allocation.candidate
    with_site = municipalities_among(listing, selection.mask & selection.plan.is_wanted)
    with_candidate = municipalities_among(listing, candidates)
    has_service = np.isin(listing.municipality, listing.municipality[selection.is_served])
    if selection.plan.existing is not None:
        has_service |= np.isin(listing.municipality, selection.plan.existing.sites.by_municipality.index)
    remote = candidates & (listing.where.city_km > REMOTE_KM)
    return Fairness(
        municipalities=with_candidate,
        municipalities_without=municipalities_among(listing, candidates & ~has_service),
        remote=int(remote.sum()),
        remote_left_out=int(np.sum(remote & ~selection.is_served)),
        municipalities_unreached=with_site - with_candidate,
    )


def orders_compared(selection: Selection) -> list[Selection]:
    """The same sites under the current rules, then under no rule and each plain one that differs."""
    plan = selection.plan
    compared = [selection.under(plan)]
    for rules in ((), (Rule("spread"),), (Rule("remote"),), (AMONG_STATES,)):
        if rules != plan.request.first:
            compared.append(selection.under(plan.with_rules(rules)))
    return compared
