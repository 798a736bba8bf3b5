"""Where the rows of a list that has been read say that they are, in their own columns."""

import pandas as pd

from sgdc_core.io.site_lists.cells.seats import SEAT_ROLES, Named, named_places
from sgdc_core.io.site_lists.step2_roles.guess import municipality_roles
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.sites.checks import own_columns
from sgdc_core.sites.listing import Listing, NamedPlaces


def named_in(sites: pd.DataFrame) -> Named:
    own = own_columns(sites).reset_index(drop=True)
    cells = own.astype("str").fillna("").set_axis(range(own.shape[1]), axis=1)
    table = RawTable(list(map(str, own.columns)), cells, [], {})
    roles = municipality_roles(table) if cells.size else {}
    return named_places(*(table.texts(roles, role) for role in SEAT_ROLES))


def listing_of(sites: pd.DataFrame) -> Listing:
    """With the state that each row names, which filters and summaries go by."""
    named = named_in(sites)
    return Listing.of(sites, NamedPlaces(named.uf, named.municipality))
