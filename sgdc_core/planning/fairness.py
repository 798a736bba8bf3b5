"""What the order of the queue does: the municipalities with no site, and the remote sites left out."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sgdc_core.planning.chosen import Chosen
from sgdc_core.planning.queue import Queue
from sgdc_core.planning.rules import Rule

REMOTE_KM = 10


class Fairness(NamedTuple):
    municipalities: int  # with a candidate
    municipalities_without: int
    remote: int  # candidates over `REMOTE_KM` from every seat
    remote_left_out: int
    municipalities_unreached: int  # with sites, and no candidate


def fairness(chosen: Chosen) -> Fairness:
    """Count the selection's municipalities and remote sites, and those of them that are left out."""
    sites, shared = chosen.plan.listing, chosen.plan.allocation
    candidates = chosen.mask & shared.candidate
    listed, wanting, served = (
        np.count_nonzero(np.bincount(sites.municipality[rows] + 1)[1:])
        for rows in (chosen.mask, candidates, candidates & shared.connected)
    )
    remote = candidates & (sites.where.city_km > REMOTE_KM)
    left_out = int((remote & ~shared.connected).sum())
    return Fairness(int(wanting), int(wanting - served), int(remote.sum()), left_out, int(listed - wanting))


def orders_compared(chosen: Chosen) -> list[Chosen]:
    """The same sites under today's rules, then under no rule, `spread` and `remote`, where they differ."""
    plan, terms = chosen.plan, chosen.plan.terms
    others = [rules for rules in ((), (Rule("spread"),), (Rule("remote"),)) if rules != terms.aims.first]
    queues = (Queue.of(plan.listing, terms.demand.priority, rules) for rules in others)
    plans = (
        replace(plan, terms=replace(terms, aims=replace(terms.aims, first=rules), queue=queue))
        for rules, queue in zip(others, queues, strict=True)
    )
    return [chosen.under(each) for each in (plan, *plans)]
