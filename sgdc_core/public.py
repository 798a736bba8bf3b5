"""`plan_sites`, the public function that joins a plan to the warnings about its list."""

import datetime as dt
import warnings
from collections.abc import Iterable

import pandas as pd

from sgdc_core.planning.plan import plan_with_links
from sgdc_core.planning.rules import PlanRequest, parse_rules
from sgdc_core.satellite.beams import BeamLayout
from sgdc_core.scenario import Scenario
from sgdc_core.sites.listing import Listing
from sgdc_core.sites.setup import checked_setup
from sgdc_core.words.rule_warnings import plan_warnings


def plan_sites(
    sites: pd.DataFrame,
    scenario: Scenario | None = None,
    *,
    beams: BeamLayout | None = None,
    date: dt.date | None = None,
    ranges: bool = False,
    gateways_down: Iterable[str] = (),
    first: Iterable[str] = (),
) -> pd.DataFrame:
    """Which sites fit in their beams: the table of `evaluate_sites`, then the plan's columns.

    `sites` may have its own `plan_mbps` and a `priority` (1 goes first). An unusable value gets the default
    and a warning. `gateways_down` names gateways that are off; Salvador stands in for the first.
    `first` has rules for the queue, after the priority: "remote", "spread", "is:COLUMN=VALUE" (also with
    !=, <, <=, > or >=), "most:COLUMN" and "least:COLUMN".

    >>> sites = pd.DataFrame({"lat_deg": [-15.8] * 3, "lon_deg": -47.88, "priority": [3, 1, 2]})
    >>> plan_sites(sites, Scenario(plan_mbps=200, contention=1))["plan_outcome"].tolist()
    ['beam_full', 'connected', 'connected']
    """
    setup = checked_setup(scenario, beams, date, gateways_down)
    request = PlanRequest(parse_rules(first))
    plan = plan_with_links(Listing.of(sites), setup, request, ranges=ranges)
    for warning in plan_warnings(plan):
        warnings.warn(warning.text("en"), stacklevel=2)
    return plan.evaluation().table().set_axis(sites.index)
