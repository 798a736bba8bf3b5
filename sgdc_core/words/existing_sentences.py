"""The sites that are already connected, in sentences."""

import numpy as np

from sgdc_core.analysis.existing_facts import ExistingFacts, existing_facts
from sgdc_core.language import Message, and_list, plural
from sgdc_core.planning.existing import NEAR_M, ExistingSites
from sgdc_core.planning.plan import SitePlan
from sgdc_core.scenario import SETTINGS
from sgdc_core.words.column_warnings import role_warnings, site_name
from sgdc_core.words.rule_warnings import repeat_warnings

_SAME_CONTENTION = 0.02  # a table for people gives it only as the ratio of two rounded speeds


def overfull_sentences(existing: ExistingFacts | None) -> list[Message]:
    """How many beams they overfill by themselves, and the contention at which they would all fit."""
    if existing is None or not existing.overfull_beams:
        return []
    if existing.fitting_contention > SETTINGS["contention"].high:
        return [plural("existing.overfull_beyond", existing.overfull_beams)]
    return [plural("existing.overfull", existing.overfull_beams, contention=existing.fitting_contention)]


def not_counted_sentences(existing: ExistingFacts | None) -> list[Message]:
    """How many of them take no room in any beam, and why."""
    if existing is None or not existing.not_counted:
        return []
    causes = [plural(f"existing.{cause}", count) for cause, count in existing.not_counted.items()]
    return [plural("existing.not_counted", sum(existing.not_counted.values()), causes=and_list(causes))]


def existing_sentences(existing: ExistingFacts | None) -> list[Message]:
    """The beams that they overfill; or, if there are none of them, that the count assumes so."""
    if existing is None:
        return [Message("existing.none")]
    return overfull_sentences(existing)


def _contention_warnings(sites: ExistingSites, contention: float) -> list[Message]:
    """A warning if any of the sites was planned with another contention than the one that is set."""
    signed = sites.signed_contention
    differing = signed[np.abs(signed / contention - 1) > _SAME_CONTENTION]
    if not len(differing):
        return []
    return [Message("existing.other_contention", count=len(differing), then=differing[0], now=contention)]


def existing_warnings(plan: SitePlan) -> list[Message]:
    """Warnings of existing sites that do not count, of unusable cells, and of listed sites near them."""
    if plan.existing is None:
        return []
    sites = plan.existing.sites
    warnings = not_counted_sentences(existing_facts(plan))
    for warning in role_warnings(sites.columns, sites.listing.names) + repeat_warnings(
        sites.repeats, sites.listing
    ):
        warnings.append(Message("existing.about", notice=warning))
    warnings += _contention_warnings(sites, plan.setup.scenario.contention)
    is_near = plan.is_near_existing
    if is_near.any():
        first = site_name(plan.listing.names, int(is_near.argmax()))
        warnings.append(plural("existing.near", int(is_near.sum()), metres=NEAR_M, site=first))
    return warnings
