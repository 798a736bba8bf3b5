"""Adding one list of sites to another, whose columns may be headed differently."""

import pandas as pd

from sgdc_core.arrays import BoolArray
from sgdc_core.columns import OWN_ROLES, hidden_header, is_hidden
from sgdc_core.geo.places import fold
from sgdc_core.language import Message, excerpt
from sgdc_core.planning.demand import UNITS, column_for
from sgdc_core.sites.checks import own_columns
from sgdc_core.sites.listing import Listing
from sgdc_core.units import with_header_unit


def with_headers_of(listed: pd.DataFrame, added: pd.DataFrame) -> tuple[pd.DataFrame, list[Message]]:
    """`added`, with the list's spelling of each header that differs only in case, accents or punctuation.

    The messages name the columns that were renamed.
    """
    unmatched = [name for name in own_columns(listed) if name not in added and fold(name)]
    spellings = {(fold(name), is_hidden(name)): name for name in unmatched}
    renamed = {}
    for name in own_columns(added):
        if name not in listed and (fold(name), is_hidden(name)) in spellings:
            renamed[name] = spellings.pop((fold(name), is_hidden(name)))
    notices = [
        Message("plan.same_column", added=excerpt(old), listed=excerpt(new)) for old, new in renamed.items()
    ]
    return added.rename(columns=renamed), notices


def joined(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    """Two lists as one. If they call a role differently, its values are gathered under its own name."""
    for role in OWN_ROLES:
        in_first = column_for(role, first.columns)
        in_second = column_for(role, second.columns)
        if in_first is None or in_second is None or first.columns[in_first] == second.columns[in_second]:
            continue
        has_hidden = is_hidden(first.columns[in_first]) or is_hidden(second.columns[in_second])
        name = hidden_header(role) if has_hidden else role
        first = first.assign(**{name: with_header_unit(first.iloc[:, in_first], UNITS[role])})
        second = second.assign(**{name: with_header_unit(second.iloc[:, in_second], UNITS[role])})
    return pd.concat([first, second], ignore_index=True)


def same_sites(sites: pd.DataFrame, others: pd.DataFrame) -> BoolArray:
    """Whether each row of one list is a site of another too."""
    return Listing.of(sites).identities.found_in(Listing.of(others).identities)
