"""A short list as a link holds it. People paste links into chats, so it has only what a plan needs."""

import base64
import hashlib
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from dashboard.work import results
from dashboard.work.state import Work
from sgdc_core.errors import InputError
from sgdc_core.io.packed_list import pack_sites, unpack_sites
from sgdc_core.io.site_lists.named import place_columns
from sgdc_core.planning.demand import demand_of
from sgdc_core.planning.own_columns import cells_of
from sgdc_core.planning.usable import usable_request

MAX_LINKED_SITES = 25
_LONGEST_LIST = 6000  # characters; servers and chat services cut longer addresses


class LinkedList(NamedTuple):
    """A link's `sites` parameter, the digest of the packed list in it, and the columns that it lacks."""

    text: str | None = None  # None if there is no list, or it is too long
    digest: str | None = None
    left_out: tuple[str, ...] = ()


def sites_from_link(text: str) -> pd.DataFrame:
    """The list in a `sites` parameter. Raises `InputError` if it is damaged or too long.

    The limits are those of every release's links. So short a text unpacks to under 5 MB.
    """
    if len(text) > _LONGEST_LIST:
        raise InputError("link.long_list", limit=_LONGEST_LIST)
    try:
        packed = base64.urlsafe_b64decode(text + "==")
    except ValueError:
        raise InputError("link.cut_list") from None
    try:
        return unpack_sites(packed, MAX_LINKED_SITES)
    except InputError as error:
        if error.message.key == "file.bad_zip":
            raise InputError("link.cut_list") from None
        raise


def _needed_columns(work: Work) -> set[object]:
    """The headers of the sites' codes, of their states and municipalities, and of what the plan reads."""
    listing = results.listing(work)
    own = listing.own
    request, _ = usable_request(listing, replace(work.request, repeats="first"))
    named = [
        rule.condition(own.columns).column if rule.kind == "is" else rule.column for rule in request.first
    ]
    columns = [
        *listing.identities.code_columns.values(),
        *(column.cells for column in demand_of(own).columns.values()),
        *(cells_of(own, name) for name in (*named, request.count) if name),
    ]
    return {cells.name for cells in columns} | set(place_columns(work.sites))


def _linked_list(work: Work) -> LinkedList:
    needed = _needed_columns(work)
    left_out = [header for header in results.listing(work).own if header not in needed]
    packed = pack_sites(work.sites.drop(columns=left_out))
    text = base64.urlsafe_b64encode(packed).decode().rstrip("=")
    if len(text) > _LONGEST_LIST:
        return LinkedList()
    return LinkedList(text, hashlib.sha256(packed).hexdigest(), tuple(left_out))


def link_of(work: Work) -> LinkedList:
    """The work's list as a link holds it."""
    if not work.sites_version or len(work.sites) > MAX_LINKED_SITES:
        return LinkedList()
    return work.cached("linked list", (work.sites_version, work.request), lambda: _linked_list(work))
