"""What a list's own columns say of each site: its speed, priority, price, dish and modem reading."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, FloatArray
from sgdc_core.columns import DISH, MEASURED, PRICE, PRIORITY, SPEED, hidden_header
from sgdc_core.errors import InputError, excerpt
from sgdc_core.geo.places import fold
from sgdc_core.numerals import Reading
from sgdc_core.scenario import SETTINGS, Scenario
from sgdc_core.units import read_in, states_a_unit

_QUALIFIERS = "(?: (?:d[aeo]|em|plano?|speed|velocidade|contratad[ao]|download|internet|link|conexao))*"
# A Shapefile cuts a header to ten letters, and so the unit too.
_RATE = "(?:[kmg]bps?|[kmg]b(?: s)?|[kmg]bits?(?: s)?|megas?)"
# Not a bare "CN", which in Anatel's lists is the area code.
_SIGNAL = "(?:es ?n[0o]|snr|sinr|cnr|cnir|c n(?: i)?|(?:relacao )?sinal ruido)"
_AS_READ = "(?:measured|medid[ao]|medicao|reading|leitura|modem|forward|fwd|rx|downlink|download|d[aeo])"
MEASURED_LIMITS_DB = (-10, 40)  # beyond these, a cell is a modem's code for no signal, or in another unit
FASTEST_BEAM_MBPS = 1000  # about what a beam of four carriers has at its centre, in its best mode
_HIGH_PLAN_MBPS = 200  # no list has a typical plan this fast
_HEADERS = {
    SPEED: f"(?:plano?|velocidade|vel|speed|banda){_QUALIFIERS} {_RATE}"
    f"|(?:velocidade|vel|banda){_QUALIFIERS} contratada{_QUALIFIERS}(?: {_RATE})?"
    "|velocidade do plano|plan speed",
    PRIORITY: "(?:(?:nu|vl|nivel|ordem|grau)(?: de)? )?(?:priority|prioridade)"
    "(?: (?:de|do|da|para|no|na) (?:atendimento|instalacao|conexao|implantacao|fila|local|escola))?",
    PRICE: "monthly brl|(?:preco mensal|monthly price) r",
    DISH: "(?:(?:diametro|diam|tamanho)(?: da)? )?(?:antena|dish|antenna)"
    "(?: size| diameter)?(?: em)?(?: [cm]?m| metros)?",
    MEASURED: f"(?:{_AS_READ} )*{_SIGNAL}(?: {_AS_READ})*(?:(?: em| in)? d ?b)?|(?:measured|medido) db",
}
UNITS = {SPEED: "Mb/s", PRIORITY: "", PRICE: "R$", DISH: "m", MEASURED: "dB"}
# The lowest and the highest value that can be used.
_LIMITS = {
    SPEED: (np.finfo(float).tiny, np.inf),
    PRIORITY: (-np.inf, np.inf),
    PRICE: (SETTINGS[PRICE].low, SETTINGS[PRICE].high),
    DISH: (SETTINGS[DISH].low, SETTINGS[DISH].high),
    MEASURED: MEASURED_LIMITS_DB,
}


def site_cost_brl(monthly_brl: FloatArray, scenario: Scenario) -> FloatArray:
    """The cost, to the cent, of sites with these monthly prices."""
    return np.round(scenario.install_brl + scenario.months * monthly_brl, 2)


class RoleColumn(NamedTuple):
    """The user's column for a role, such as the sites' own speeds, and how it was read."""

    cells: pd.Series
    reading: Reading
    is_unusable: BoolArray  # a value was given, and the default stands in for it


class Demand(NamedTuple):
    """Each site's own speed, priority and price."""

    own_sold_mbps: FloatArray  # NaN where the scenario's applies
    priority: FloatArray  # infinite where there is none
    own_monthly_brl: FloatArray  # NaN where the scenario's applies
    columns: dict[str, RoleColumn]  # by role, for those that the list has

    def sold_mbps(self, default_mbps: float) -> FloatArray:
        """The speed that each site is sold: its own, or else the default."""
        return np.where(np.isnan(self.own_sold_mbps), default_mbps, self.own_sold_mbps)

    def cost_brl(self, scenario: Scenario) -> FloatArray:
        """What each site costs over the scenario's months, with its installation."""
        monthly_brl = np.where(np.isnan(self.own_monthly_brl), scenario.monthly_brl, self.own_monthly_brl)
        return site_cost_brl(monthly_brl, scenario)

    @property
    def has_prices(self) -> bool:
        """Whether any site has a price of its own."""
        return bool(np.isfinite(self.own_monthly_brl).any())

    @property
    def has_priorities(self) -> bool:
        """Whether any site has a priority."""
        return bool(np.isfinite(self.priority).any())


def column_for(role: str, headers: Iterable[object]) -> int | None:
    """The place of the column with the role's own name, else of the first whose header means the same."""
    names = list(map(str, headers))
    for name in (hidden_header(role), role):
        if name in names:
            return names.index(name)
    for place, name in enumerate(names):
        if re.fullmatch(_HEADERS[role], fold(name[:80])):
            return place
    return None


def _read_role(cells: pd.Series, role: str) -> tuple[FloatArray, RoleColumn]:
    """A column's values in the role's unit, with NaN where there is no usable one, and how it was read."""
    reading = read_in(UNITS[role], cells)
    low, high = _LIMITS[role]
    values = np.where((low <= reading.values) & (reading.values <= high), reading.values, np.nan)
    is_unusable = (cells.astype("str").fillna("").str.strip() != "").to_numpy() & np.isnan(values)
    return values, RoleColumn(cells, reading, is_unusable)


def check_speeds(cells: pd.Series) -> None:
    """Raise `InputError` if a column of speeds states no unit, and can hardly be in Mb/s."""
    mbps = pd.Series(read_in(UNITS[SPEED], cells).values)
    if mbps.max() > FASTEST_BEAM_MBPS and mbps.median() > _HIGH_PLAN_MBPS and not states_a_unit(cells):
        raise InputError("plan.maybe_kbps", column=excerpt(cells.name), low=mbps.min(), high=mbps.max())


def read_roles(
    sites: pd.DataFrame, roles: Iterable[str]
) -> tuple[dict[str, FloatArray], dict[str, RoleColumn]]:
    """Each role's values, which are all NaN if the list has no such column; and the columns that it has."""
    values = {}
    columns = {}
    for role in roles:
        place = column_for(role, sites.columns)
        if place is None:
            values[role] = np.full(len(sites), np.nan)
        else:
            values[role], columns[role] = _read_role(sites.iloc[:, place], role)
    return values, columns


def demand_of(sites: pd.DataFrame) -> Demand:
    """Each site's own speed, priority and price, from the columns whose headers name them."""
    values, columns = read_roles(sites, (SPEED, PRIORITY, PRICE))
    priority = np.nan_to_num(values[PRIORITY], nan=np.inf)
    return Demand(values[SPEED], priority, values[PRICE], columns)
