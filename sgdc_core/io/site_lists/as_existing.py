"""A list that has been read, taken as the sites that are already connected."""

import pandas as pd

from sgdc_core.columns import DISH
from sgdc_core.errors import InputError
from sgdc_core.language import Message, plural
from sgdc_core.planning.demand import column_for
from sgdc_core.sites.checks import check_sites


def as_existing(sites: pd.DataFrame, planned: pd.DataFrame | None) -> tuple[pd.DataFrame, list[Message]]:
    """The sites and what to tell the user. Raises `InputError` if no row has a position.

    `planned` is their table's field of that name. An earlier plan's sites keep the dishes that it gave them.
    """
    if not check_sites(sites).valid.any():
        raise InputError("existing.no_valid_row")
    if planned is None:
        return sites, []
    notices = []
    unserved = int((~planned["is_served"]).sum())
    if unserved:
        notices.append(plural("existing.not_served_then", unserved))
    if column_for(DISH, sites.columns) is None:
        sites = sites.assign(**{DISH: planned[DISH]})
        notices.append(Message("existing.planned_dishes"))
    return sites, notices
