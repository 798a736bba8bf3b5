"""`plan_sites`, the public function that joins a plan to the warnings about its list."""

import datetime as dt
import warnings
from collections.abc import Iterable

import pandas as pd

from sgdc_core.columns import CONTENTION, SPEED, added_columns
from sgdc_core.errors import within
from sgdc_core.io.site_lists.as_existing import as_signed, mixed_notices
from sgdc_core.io.site_lists.named import existing_in, listing_of
from sgdc_core.language import Message
from sgdc_core.planning.demand import check_speeds, column_for
from sgdc_core.planning.existing import ExistingSites
from sgdc_core.planning.layouts import with_layouts
from sgdc_core.planning.plan import plan_with_links
from sgdc_core.planning.rules import PlanRequest, parse_rules
from sgdc_core.satellite.beams import BeamLayout
from sgdc_core.scenario import Scenario
from sgdc_core.sites.listing import Listing
from sgdc_core.sites.repeats import checked_repeats
from sgdc_core.sites.setup import checked_setup
from sgdc_core.words.existing_sentences import existing_warnings
from sgdc_core.words.layout_sentences import own_beams_note
from sgdc_core.words.rule_warnings import plan_warnings


def _check_own_speeds(sites: pd.DataFrame) -> None:
    column = column_for(SPEED, sites.columns)
    if column is not None:
        check_speeds(sites.iloc[:, column])


def _existing_sites(table: pd.DataFrame, repeats: str | None) -> tuple[ExistingSites | None, list[Message]]:
    """The argument `existing`, checked, and any warnings on it. An error says that it is about that table."""
    with within("existing"):
        sites, notices = as_signed(table)
        _check_own_speeds(sites)
        notices += mixed_notices(sites)
    warnings = [
        Message("existing.about", notice=each) for each in notices if each.key != "existing.planned_terms"
    ]
    return existing_in(sites, repeats), warnings


def plan_sites(
    sites: pd.DataFrame,
    scenario: Scenario | None = None,
    *,
    beams: BeamLayout | None = None,
    date: dt.date | None = None,
    ranges: bool = False,
    gateways_down: Iterable[str] = (),
    first: Iterable[str] = (),
    existing: pd.DataFrame | None = None,
    layouts: bool = False,
    repeats: str | None = None,
    detail: bool = False,
) -> pd.DataFrame:
    """Which sites fit in their beams: the table of `evaluate_sites`, then the plan's columns.

    sites: may also have `plan_mbps` (Mb/s), `monthly_brl` (reais a month) and `priority` (1 goes first).
        An unusable value gets the default and a warning.
    scenario, beams, date, ranges, detail: as in `evaluate_sites`.
    gateways_down: the names of gateways that are off; Salvador stands in for the first.
    first: rules for the queue, after the priority: "remote", "spread", "is:COLUMN=VALUE" (also with !=, <,
        <=, > or >=), "most:COLUMN", "least:COLUMN", and "share:COLUMN", such as "share:uf".
    existing: the sites already connected, which load the beams first, each with any `plan_mbps` (Mb/s) and
        `dish_m` (metres) of its own. An earlier plan's table gives the sites that it served, on its terms.
    layouts: add `plan_layouts_pct`, the percentage of the 32 bundled layouts of beams that serve each site.
    repeats: for a site on several rows, whether its numbers are its "first" row's, or its rows "add" up, or
        every row is a "separate" site. A rule on a column of such a list needs it.

    >>> sites = pd.DataFrame({"lat_deg": [-15.8] * 3, "lon_deg": -47.88, "priority": [3, 1, 2]})
    >>> plan_sites(sites, Scenario(plan_mbps=200, contention=1))["plan_outcome"].tolist()
    ['beam_full', 'connected', 'connected']
    """
    setup = checked_setup(scenario, beams, date, gateways_down)
    request = PlanRequest(parse_rules(first), repeats=checked_repeats(repeats))
    listing = listing_of(sites) if request.first else Listing.of(sites)  # a rule may go by the places named
    _check_own_speeds(sites)
    plan = plan_with_links(listing, setup, request, added=added_columns(ranges, detail))
    notices = plan_warnings(plan)
    if existing is not None:
        connected, about_table = _existing_sites(existing, repeats)
        plan = plan.beside(connected)
        notices += about_table + existing_warnings(plan)
    if layouts:
        plan = with_layouts(plan)
        notices += own_beams_note(plan)
    for warning in notices:
        warnings.warn(warning.text("en"), stacklevel=2)
    table = plan.evaluation().table().set_axis(sites.index)
    table.attrs[CONTENTION] = setup.scenario.contention  # so that it can be a later plan's `existing`
    return table
