"""Where the rows of a list that has been read say that they are, in their own columns."""

import pandas as pd

from sgdc_core.io.site_lists.cells.headers import Roles
from sgdc_core.io.site_lists.cells.seats import Named
from sgdc_core.io.site_lists.step2_roles.guess import municipality_roles
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.planning.existing import ExistingSites
from sgdc_core.sites.checks import own_columns
from sgdc_core.sites.listing import Listing, NamedPlaces


def _as_table(sites: pd.DataFrame) -> tuple[RawTable, Roles]:
    """The user's own columns as a table, and those of them that name a state or a municipality."""
    own = own_columns(sites).reset_index(drop=True)
    header = [str(name) for name in own.columns]
    cells = own.astype("str").fillna("").set_axis(range(len(header)), axis=1)
    table = RawTable(header, cells, lines=[], faults={})
    return table, municipality_roles(table) if cells.size else {}


def place_columns(sites: pd.DataFrame) -> list[str]:
    """The headers of the user's own columns that name a state or a municipality."""
    table, roles = _as_table(sites)
    return [table.header[column] for column in roles.values()]


def named_in(sites: pd.DataFrame) -> Named:
    """The state and municipality that each site names in the user's own columns."""
    table, roles = _as_table(sites)
    return table.named_places(roles)


def listing_of(sites: pd.DataFrame) -> Listing:
    """The sites as a `Listing`, with the state that each row names, which filters and summaries go by."""
    named = named_in(sites)
    return Listing.of(sites, NamedPlaces(named.uf, named.municipality))


def existing_in(sites: pd.DataFrame | None, repeats: str | None = None) -> ExistingSites | None:
    """A table's sites as those already connected; None if there is no table, or it has no site."""
    return None if sites is None else ExistingSites.of(listing_of(sites), repeats) or None
