"""A scenario file as connected sites: those that load the beams once its plan is built."""

import numpy as np
import pandas as pd

from sgdc_core.errors import InputError
from sgdc_core.io.footprints.reader import layout_in_scenario
from sgdc_core.io.joining import joined, with_headers_of
from sgdc_core.io.scenario_file import Saved
from sgdc_core.io.site_lists.as_existing import served_in, with_terms
from sgdc_core.io.site_lists.named import existing_in, listing_of
from sgdc_core.language import Message
from sgdc_core.planning.existing import ExistingSites
from sgdc_core.planning.plan import plan_list
from sgdc_core.planning.signed import signed_terms, terms_of
from sgdc_core.planning.usable import usable_request
from sgdc_core.scenario import Scenario
from sgdc_core.sites.setup import checked_setup


def _as_they_loaded(table: pd.DataFrame, sites: ExistingSites, scenario: Scenario) -> pd.DataFrame:
    """A scenario's connected sites, each with the speed and the dish that it has there."""
    outcome = pd.Series(np.where(sites.is_site, "already_connected", "repeated"))
    sold_mbps = np.nan_to_num(sites.own_sold_mbps, nan=scenario.plan_mbps)
    dish_m = np.nan_to_num(sites.own_dish_m, nan=scenario.dish_m)
    return with_terms(table, signed_terms(outcome, sold_mbps, dish_m, scenario.contention))


def connected_in(saved: Saved) -> tuple[pd.DataFrame, list[Message]]:
    """The scenario's connected sites and those that its plan serves, and what to tell the user.

    Raises `InputError` if there are none.
    """
    setup = checked_setup(saved.scenario, layout_in_scenario(saved), None, saved.gateways_down or ())
    existing = existing_in(saved.existing, saved.request.repeats)
    tables = [_as_they_loaded(saved.existing, existing, saved.scenario)] if existing else []
    notices = [] if saved.footprint_file else saved.notices(setup.layout)
    if saved.sites is not None:
        listing = listing_of(saved.sites)
        request, _ = usable_request(listing, saved.request)
        plan = plan_list(listing, setup, request).beside(existing)
        is_new = ~plan.is_already_connected
        served, about_plan = served_in(saved.sites[is_new], terms_of(plan)[is_new])
        notices += about_plan
        if tables:
            notices.append(Message("existing.with_saved_existing"))
            served = joined(tables[0], with_headers_of(tables[0], served)[0])
        tables = [served]
    if not tables:
        raise InputError("cli.no_saved_sites")
    if tables[0].empty:
        raise InputError("existing.none_served")
    return tables[0], notices
