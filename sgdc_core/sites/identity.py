"""Which rows are the same site, within a list and between two. docs/plan.md has the rules.

Joining two real sites is worse than missing a repeat, so a position alone proves nothing.
"""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, IntArray
from sgdc_core.geo.geometry import ground_distance_km
from sgdc_core.geo.places import cities, fold, fold_all
from sgdc_core.sites.checks import CheckedSites

# The registers whose codes are known by their headers, whatever else those say.
_REGISTERS = {
    "inep": r"\binep\b|\b(?:co|cd|cod|codigo)(?: da)? (?:entidade|escola)\b",
    "cnes": r"\bcnes\b",
    "funai": r"\b(?:co|cd|cod|codigo|code|id)(?: da)? funai\b",
}
_ANY_CODE = r"\b(?:id|co|cd|cod|code|codigo|num estacao)\b"
_MUNICIPALITY = r"munic[ií]p(?!al\b)|\b(?:mun|cidade|city|ibge)\b"
_OTHER_THING = (
    rf"{_MUNICIPALITY}|\b(?:uf|estado|state|cep|zip|ti)\b|regi[ao]|distri|setor|bairro|postal|terra|dsei|polo"
)
_NO_CODE = r"|9{5,}|-+|—|#?n/?[ad]|s/?[cin]|null|none|nan|(?:sem|nao) .*"
_SAME_PLACE_KM = 10


def _words(header: object) -> str:
    """The header without case or accents, and with words that ran together in camel case apart."""
    return fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(header)[:80]))


def register_of(header: object) -> str | None:
    """The register whose codes a header plainly names, such as "inep"; else None."""
    words = _words(header)
    if re.search(_OTHER_THING, words):
        return None
    return next((name for name, pattern in _REGISTERS.items() if re.search(pattern, words)), None)


def _as_codes(cells: pd.Series) -> pd.Series:
    """The cells without the zeros that a spreadsheet drops or adds. A placeholder is missing."""
    text = fold_all(cells.astype("str").str.strip()).str.replace(r"^0+|\.0$", "", regex=True)
    return text.mask(text.str.fullmatch(_NO_CODE))


def _as_names(cells: pd.Series) -> pd.Series:
    """The cells without case, accents or spare spaces. A blank one is missing."""
    text = fold_all(cells.astype("str").str.strip()).str.replace(r"\s+", " ", regex=True)
    return text.mask(text == "")


def _mostly_one_each(keys: pd.Series, values: pd.Series) -> bool:
    """Whether the keys mostly have one value each, as a site's name has one point and "UBS" has many."""
    pairs = pd.DataFrame({"key": keys, "value": values}).dropna().drop_duplicates()
    return 2 * int(pairs["key"].duplicated(keep=False).sum()) <= len(pairs)


def _are_municipalities(codes: pd.Series) -> bool:
    """Whether most of the codes are IBGE's for municipalities, with or without their check digit."""
    ibge = cities()["ibge_code"].astype("str")
    return 2 * int(codes.isin([*ibge, *ibge.str[:6]]).sum()) > codes.count()


def _first_alike(keys: pd.DataFrame) -> IntArray:
    """For each row of the keys, the label of the first that has the same ones."""
    labels = pd.Series(keys.index, keys.index)
    return (
        labels.groupby([keys[name] for name in keys], dropna=False, sort=False).transform("first").to_numpy()
    )


@dataclass(frozen=True, eq=False)
class Identities:
    """What tells a list's sites apart. Every series has the rows' numbers as its index."""

    checked: CheckedSites
    given_names: pd.Series
    own: pd.DataFrame

    @cached_property
    def _points(self) -> pd.Series:
        """Each valid row's position as one number, to a tenth of a metre."""
        lat_deg, lon_deg, _ = self.checked.points(slice(None))
        return pd.Series(np.round(lat_deg, 6) + 1j * np.round(lon_deg, 6), self.own.index)

    def _is_a_sites_code(self, header: object, cells: pd.Series) -> bool:
        """Whether a column of no known register holds codes of sites, and not of their kinds or areas."""
        words = _words(header)
        if not re.search(_ANY_CODE, words) or re.search(_OTHER_THING, words):
            return False
        codes = _as_codes(cells)
        is_one_site_each = _mostly_one_each(codes, self._points) and _mostly_one_each(codes, self.given_names)
        return codes.count() > 0 and is_one_site_each and not _are_municipalities(codes)

    @cached_property
    def code_columns(self) -> dict[str, pd.Series]:
        """The columns of sites' codes, by register. Failing those, any others, by their header's words."""
        registered: dict[str, pd.Series] = {}
        for header, cells in self.own.items():
            if register := register_of(header):
                registered.setdefault(register, cells)
        others = self.own.items()
        return registered or {
            _words(name): cells for name, cells in others if self._is_a_sites_code(name, cells)
        }

    @cached_property
    def _codes(self) -> pd.DataFrame:
        return pd.DataFrame(
            {kind: _as_codes(cells) for kind, cells in self.code_columns.items()}, self.own.index
        )

    @cached_property
    def _names(self) -> pd.Series:
        """The names that can stand for a site, with their coordinates. The others are missing."""
        names = _as_names(self.given_names).where(self.checked.valid & ~self.checked.placed)
        for header, cells in self.own.items():
            if re.search(_MUNICIPALITY, _words(header)):  # a list with no names is named after its towns
                names = names.mask(names == _as_names(cells))
        return names if _mostly_one_each(names, self._points) else names.mask(names.notna())

    @cached_property
    def first_row(self) -> IntArray:
        """For each row, the first one of the same site, which is usually itself."""
        first_row = np.arange(len(self.own))
        shares_point = self._points.duplicated(keep=False) & self.checked.valid
        if not shares_point.any():
            return first_row
        keys = self._codes.assign(_point=pd.factorize(self._points)[0])
        has_code = self._codes.notna().any(axis=1)
        groups = [keys[shares_point & has_code]]
        if (shares_point & ~has_code).any():
            groups.append(keys.assign(_name=self._names)[shares_point & ~has_code & self._names.notna()])
        for group in groups:
            first_row[group.index] = _first_alike(group)
        return first_row

    def _shares_codes(self, other: "Identities", kind: str) -> bool:
        """Whether both lists' codes of a kind are of one series. An "id" may just number each one's rows."""
        if kind in _REGISTERS:
            return True
        ours, theirs = (
            each._codes[kind].dropna().drop_duplicates().reset_index(name="code") for each in (self, other)
        )
        pairs = ours.merge(theirs, on="code")
        our_rows, their_rows = pairs["index_x"].to_numpy(), pairs["index_y"].to_numpy()
        here, there = self._points.to_numpy()[our_rows], other._points.to_numpy()[their_rows]
        is_near = ground_distance_km(here.real, here.imag, there.real, there.imag) <= _SAME_PLACE_KM
        our_names, their_names = self._names.to_numpy()[our_rows], other._names.to_numpy()[their_rows]
        agrees = np.where(pd.isna(our_names) | pd.isna(their_names), is_near, our_names == their_names)
        return 2 * int(agrees.sum()) >= len(pairs)

    def found_in(self, other: "Identities") -> BoolArray:
        """Whether each row's site is in another list too.

        A code that both rows have decides alone. Otherwise the name and the coordinates must both agree.
        """
        kinds = [kind for kind in self._codes if kind in other._codes and self._shares_codes(other, kind)]
        is_found = np.zeros(len(self.own), dtype=bool)
        for kind in kinds:
            is_found |= self._codes[kind].isin(other._codes[kind].dropna()).to_numpy()
        ours, theirs = (
            pd.DataFrame(
                {
                    "name": each._names,
                    "lat": np.real(each._points),
                    "lon": np.imag(each._points),
                    "has_code": each._codes[kinds].notna().any(axis=1),
                }
            ).dropna()
            for each in (self, other)
        )
        pairs = ours.reset_index().merge(theirs.drop_duplicates(), on=["name", "lat", "lon"])
        is_found[pairs.loc[~(pairs["has_code_x"] & pairs["has_code_y"]), "index"]] = True
        return is_found
