"""A list that has been read, taken as the sites that are already connected."""

import io
import re
from collections import defaultdict
from collections.abc import Iterable

import numpy as np
import pandas as pd

from sgdc_core.columns import CONTENTION, DISH, OUTCOMES, REPEATS, SPEED, hidden_header
from sgdc_core.errors import InputError
from sgdc_core.geo.places import fold
from sgdc_core.language import Message, excerpt, in_turn, plural
from sgdc_core.numerals import cell_text
from sgdc_core.planning.conditions import parse_condition
from sgdc_core.planning.demand import read_roles
from sgdc_core.planning.own_columns import cells_of, comparable
from sgdc_core.planning.signed import terms_from_guarantees
from sgdc_core.propagation.p1511 import terrain_altitude_m
from sgdc_core.scenario import Scenario
from sgdc_core.selection.criteria import ColumnConditions
from sgdc_core.sites.checks import check_sites, own_columns
from sgdc_core.sites.listing import Listing
from sgdc_core.words.column_warnings import condition_warnings

_SIGNED = "signed_terms"  # a key of a table's `attrs`
_KIND_OF_LINK = re.compile(r"te(?:c|ch)nolog|status|situacao|conexao|(?:tipo|meio).*(?:acesso|link|enlace)")
_OTHER_LINK = (
    r"(?:fibra|fib(?:er|re)|ftth|radio|terrestre|adsl|[345]g|starlink|(?:desativad|inativ|cancelad)[ao])\b"
)
_NOT_SERVED = [name for name in OUTCOMES if name not in ("connected", "already_connected", "repeated")]


def remember_plan(sites: pd.DataFrame, terms: pd.DataFrame) -> None:
    """Note on a list the `signed_terms` of the export that it was read from, without adding a column.

    They are kept as text, since pandas copies a table's `attrs` at every step.
    """
    sites.attrs[_SIGNED] = terms.assign(lat_deg=sites["lat_deg"]).to_csv()


def _terms_behind(sites: pd.DataFrame) -> pd.DataFrame | None:
    """The terms of the plan that a table came from, as an export or from `plan_sites`; None for any other."""
    if {"plan_outcome", "plan_guaranteed_mbps", "plan_dish_m"} <= set(sites) and CONTENTION in sites.attrs:
        guaranteed_mbps, dish_m = sites[["plan_guaranteed_mbps", "plan_dish_m"]].to_numpy(dtype=float).T
        return terms_from_guarantees(sites["plan_outcome"], guaranteed_mbps, dish_m, sites.attrs[CONTENTION])
    if _SIGNED not in sites.attrs:
        return None
    terms = pd.read_csv(io.StringIO(sites.attrs[_SIGNED]), index_col=0).reindex(sites.index)
    if not np.allclose(terms.pop("lat_deg"), check_sites(sites).lat_deg, equal_nan=True):
        raise InputError("existing.renumbered")
    return terms


def with_terms(sites: pd.DataFrame, terms: pd.DataFrame) -> pd.DataFrame:
    """The sites with their `signed_terms` as columns of their own, which no later setting changes.

    Where a term is unknown, the site's own speed or dish stays. `terms` has the same rows in the same order.
    """
    own_values, _ = read_roles(sites, (SPEED, DISH))
    columns = {}
    for name in (SPEED, DISH, CONTENTION):
        signed = terms[name].to_numpy(dtype=float)
        values = np.where(np.isnan(signed), own_values.get(name, np.nan), signed)
        columns[name] = np.array(
            [None if np.isnan(value) else cell_text(value) for value in values.tolist()], object
        )
    sites = sites.drop(columns=[hidden_header(SPEED), hidden_header(DISH)], errors="ignore").assign(**columns)
    looks_repeated = Listing.of(sites).identities.first_row != np.arange(len(sites))
    is_separate = looks_repeated & (terms["outcome"] != "repeated").to_numpy()
    if is_separate.any():
        sites[REPEATS] = pd.Series("separate", sites.index).where(is_separate)
    sites.attrs = {}
    return sites.reset_index(drop=True)


def _on_terrain(sites: pd.DataFrame) -> pd.DataFrame:
    """The sites without any altitude that is just the terrain's. Rounded, it can change a mode."""
    checked = check_sites(sites)
    lat_deg, lon_deg, altitude_m = checked.points(slice(None))
    is_terrain = np.abs(altitude_m - terrain_altitude_m(lat_deg, lon_deg)) <= 0.5
    return sites.assign(altitude_m=np.where(is_terrain, np.nan, checked.altitude_m))


def served_in(sites: pd.DataFrame, terms: pd.DataFrame) -> tuple[pd.DataFrame, list[Message]]:
    """The sites that a plan served or found connected, with its terms, and what to tell the user."""
    is_kept = ~terms["outcome"].isin([*_NOT_SERVED, "repeated"]).to_numpy()
    notices = [Message("existing.planned_terms")]
    left_out = int(terms["outcome"].isin(_NOT_SERVED).sum())
    if left_out:
        notices.append(plural("existing.not_served_then", left_out))
    if (terms[SPEED].notna() & terms[CONTENTION].isna()).any():
        notices.append(Message("existing.no_contention", contention=Scenario.contention))
    return with_terms(_on_terrain(sites[is_kept]), terms[is_kept]), notices


def telling_columns(sites: pd.DataFrame) -> list[str]:
    """The columns that tell a technology or a status, by which some rows may not be on the satellite."""
    found = []
    for header, cells in own_columns(sites).items():
        values = comparable(pd.Series(cells.dropna().unique()[:50], dtype="str"))
        values = values[values != ""]
        is_of_links = _KIND_OF_LINK.search(fold(str(header))) or values.str.match("satelit|vsat").any()
        is_mixed = is_of_links and values.nunique() > 1
        if len(values) < 20 and (is_mixed or values.str.match(_OTHER_LINK).any()):
            found.append(str(header))
    return found


def mixed_notices(sites: pd.DataFrame) -> list[Message]:
    """A notice for each of the `telling_columns`, with its values."""
    notices = []
    for header in telling_columns(sites):
        values = excerpt(", ".join(sites[header].dropna().astype("str").unique()), 120)
        notices.append(Message("existing.mixed", column=excerpt(header), values=values))
    return notices


def rows_where(sites: pd.DataFrame, texts: Iterable[str]) -> tuple[pd.DataFrame, list[Message]]:
    """The rows that meet conditions such as "Tecnologia=Satélite", and what to tell the user."""
    by_column = defaultdict(list)
    for text in texts:
        condition = parse_condition(text, sites.columns)
        by_column[str(cells_of(sites, condition.column).name)].append(condition)
    if not by_column:
        return sites, []
    is_kept = np.ones(len(sites), dtype=bool)
    notices = []
    for column, conditions in by_column.items():
        is_kept &= ColumnConditions(column, False, conditions).passes(sites[column])
        for condition in conditions:
            notices += condition_warnings(condition, sites[column], sites["name"])
    if not is_kept.any():
        raise InputError.saying(in_turn([Message("existing.none_meets"), *notices]))
    return sites[is_kept], [
        *notices,
        Message("existing.filtered", count=int(is_kept.sum()), total=len(sites)),
    ]


def as_signed(sites: pd.DataFrame) -> tuple[pd.DataFrame, list[Message]]:
    """A table's connected sites, and what to tell the user: all its rows, or a plan's as it was signed."""
    check_sites(sites)
    terms = _terms_behind(sites)
    return (sites.reset_index(drop=True), []) if terms is None else served_in(sites, terms)


def as_existing(sites: pd.DataFrame) -> tuple[pd.DataFrame, list[Message]]:
    """`as_signed` for a file that was given as the connected sites. Raises `InputError` if it has none."""
    if not check_sites(sites).valid.any():
        raise InputError("existing.no_valid_row")
    connected, notices = as_signed(sites)
    if connected.empty:
        raise InputError("existing.none_served")
    return connected, notices
