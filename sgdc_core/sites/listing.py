"""A list's rows, and what is known of them whatever the settings."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sgdc_core.arrays import BoolArray, IntArray
from sgdc_core.columns import is_hidden
from sgdc_core.geo.municipalities import municipality_at
from sgdc_core.geo.places import Whereabouts, cities, fold_all, locate
from sgdc_core.sites import chain
from sgdc_core.sites.checks import CheckedSites, check_sites, own_columns
from sgdc_core.sites.identity import Identities

ByState = TypeVar("ByState", pd.Series, pd.DataFrame)

AT_SEA, ABROAD, NOWHERE = IN_NO_STATE = ("at_sea", "outside_brazil", "no_position")
_LONGEST_SEARCHED = 200  # characters of a cell


class NamedPlaces(NamedTuple):
    """Where each row says that it is, in its own columns."""

    uf: NDArray[np.object_]  # None where it names no state
    municipality: IntArray  # a row of `cities()`; −1 where it names none


@dataclass(frozen=True, eq=False)
class Listing:
    """A list's rows, checked and located."""

    checked: CheckedSites
    where: Whereabouts
    names: pd.Series
    own: pd.DataFrame  # the user's other columns, untouched
    named: NamedPlaces | None = None

    @classmethod
    def of(cls, sites: pd.DataFrame, named: NamedPlaces | None = None) -> "Listing":
        """The listing of a table of sites. Raises InputError if its columns are wrong."""
        checked = check_sites(sites)

        def located(rows: slice) -> dict[str, NDArray[np.generic]]:
            lat_deg, lon_deg, _ = checked.points(rows)
            return locate(lat_deg, lon_deg)._asdict()

        given_names = sites["name"].array if "name" in sites else None
        names = pd.Series(given_names, index=range(len(sites)), dtype="str")
        where = Whereabouts(**chain.in_blocks(len(sites), located))
        own = own_columns(sites).reset_index(drop=True)
        return cls(checked, where, names, own, named)

    def __len__(self) -> int:
        return len(self.names)

    def take(self, rows: IntArray) -> "Listing":
        """A listing of some of the rows. They keep their numbers, as the index."""
        named = None
        if self.named is not None:
            named = NamedPlaces._make(column[rows] for column in self.named)
        return Listing(
            checked=CheckedSites._make(column[rows] for column in self.checked),
            where=Whereabouts._make(column[rows] for column in self.where),
            names=self.names.iloc[rows],
            own=self.own.iloc[rows],
            named=named,
        )

    @property
    def valid(self) -> BoolArray:
        """Whether each row can be computed."""
        return self.checked.valid

    @cached_property
    def shown(self) -> pd.DataFrame:
        """The user's columns that tables and exports have: all but those that their workbook hid."""
        is_shown = [not is_hidden(header) for header in self.own.columns]
        return self.own if all(is_shown) else self.own.loc[:, is_shown]

    @cached_property
    def identities(self) -> Identities:
        """What tells the sites apart. Ask it only of a whole list, and not of one from `take`."""
        return Identities(self.checked, self.names, self.own)

    @cached_property
    def containing_municipality(self) -> IntArray:
        """The row of `cities()` that holds each point; −1 outside Brazil."""
        return municipality_at(self.checked.lat_deg, self.checked.lon_deg, self.where)

    @cached_property
    def municipality(self) -> IntArray:
        """The row of `cities()` that each site is counted in, which is always in the site's `state`.

        That is the one that the row names, since our boundaries are coarse. If it names none, it is the one
        that contains the site, or −1 if the row names another state.
        """
        if self.named is None:
            return self.containing_municipality
        is_astray = pd.notna(self.named.uf) & (self.named.uf != self.where.uf)
        return np.where(
            is_astray | (self.named.municipality >= 0), self.named.municipality, self.containing_municipality
        )

    def _looked_up(self, municipality: IntArray, column: str, rows: IntArray | None) -> pd.Series:
        """A column of `cities()` for the given municipality of each row, or of some. Missing for −1."""
        wanted = slice(None) if rows is None else rows
        values = pd.array(cities()[column]).take(municipality[wanted], allow_fill=True)
        return pd.Series(values, self.names.index[wanted])

    def municipality_names(self, column: str = "name", rows: IntArray | None = None) -> pd.Series:
        """A column of `cities()` for the `municipality` of each row, or of some."""
        return self._looked_up(self.municipality, column, rows)

    def at_position(self, column: str, rows: IntArray) -> pd.Series:
        """A column of `cities()` for the `containing_municipality` of some rows."""
        return self._looked_up(self.containing_municipality, column, rows)

    @cached_property
    def state(self) -> pd.Categorical:
        """The UF that each row names, else the one that holds its point, else one of `IN_NO_STATE`."""
        uf = np.select([self.where.abroad, pd.isna(self.where.uf)], [ABROAD, AT_SEA], self.where.uf)
        uf = np.where(self.valid, uf, NOWHERE)
        if self.named is not None:
            uf = np.where(pd.isna(self.named.uf), uf, self.named.uf)
        present = set(uf)
        ufs = sorted(present - set(IN_NO_STATE))
        others = [name for name in IN_NO_STATE if name in present]
        return pd.Categorical(uf, ufs + others)

    @cached_property
    def searchable(self) -> pd.Series:
        """Each row's name, municipality and own cells, as one text without case or accents."""
        text = pd.Series("", index=self.names.index, dtype="str")
        own_cells = [cells for _, cells in self.shown.items()]
        for cells in (self.names, self.municipality_names(), *own_cells):
            text = text + " " + cells.astype("str").fillna("").str.slice(0, _LONGEST_SEARCHED)
        return fold_all(text)


def only_states(by_state: ByState) -> ByState:
    """A table or a column by `Listing.state`, without its rows that are `IN_NO_STATE`."""
    return by_state.drop(index=list(IN_NO_STATE), errors="ignore")
