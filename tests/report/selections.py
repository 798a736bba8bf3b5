"""The odd selections that every statement must be true of."""

from functools import cache

import numpy as np

from sgdc_core import Scenario
from sgdc_core.columns import OUTCOMES
from sgdc_core.geo.places import states
from sgdc_core.io.footprints.reader import layout_from_bytes
from sgdc_core.io.site_lists.named import existing_in, listing_of
from sgdc_core.planning.layouts import with_layouts
from sgdc_core.planning.plan import plan_list
from sgdc_core.planning.rules import parse_rules
from sgdc_core.selection.criteria import Filters
from sgdc_core.selection.filtering import select
from tests.helpers import gxt, planned, schools, sites_in

TIGHT = Scenario(plan_mbps=300, contention=8, availability_pct=99.6)
_ODD_ROWS = (
    "Sem posição;95;-50;PI;Rural;10",
    "No mar;-5;-33,5;;Rural;10",
    "No Uruguai;-31,7;-55,98;;Rural;10",
    "Dupla;-9,9;-67,8;AC;Rural;10",
    "Dupla;-9,9;-67,8;AC;Rural;10",
    "Longe;-30;-30;;Rural;10",
    # Rows that name one state and stand in another.
    *(f"Fora {n};-15,{n};-48,9;DF;Rural;10" for n in range(1, 10)),
    *(f"Além {n};-8,{n};-36,{n};AL;Urbana;10" for n in range(1, 10)),
)
SIZES = (1, 2, 8, 11)
NAMES = (
    "whole",
    *states().index,
    *(outcome for outcome in OUTCOMES if outcome != "repeated"),
    *(f"{size} sites" for size in SIZES),
    "invalid row",
    "gateways off",
    "gateways off, one site",
    "gateways off, Piauí",
    "footprint",
    "footprint, Bahia",
    "signed",
    "signed, Bahia",
    "signed, Piauí",
    "signed, one site",
    "shared",
    "shared, Bahia",
    "upload",
)


@cache
def sites():
    return sites_in(schools(3000) + "\n".join(_ODD_ROWS))


@cache
def _plan(kind):
    if kind == "footprint":
        setup = _plan("plain").setup.with_layout(layout_from_bytes(gxt().encode(), "beam.gxt"))
        return plan_list(listing_of(sites()), setup, max_dish_m=1.8)
    if kind == "signed":  # beside existing sites, within a budget, and on every layout
        existing = existing_in(sites_in(schools(500, seed=9) + "\n".join(_ODD_ROWS[-6:])))
        return with_layouts(_plan("plain").with_settings(budget_brl=2e6).beside(existing))
    if kind == "shared":
        return with_layouts(_plan("signed").with_rules(parse_rules(["share:uf", "spread"])))
    if kind == "upload":
        return planned(sites(), TIGHT.replace(upload_mbps=4), count="Matrículas", repeats="add")
    down = ("Rio de Janeiro", "Brasília") if kind == "off" else ()
    return planned(sites(), TIGHT, down, count="Matrículas", repeats="add")


def _rows_with(plan, outcome):
    return select(plan, Filters(outcomes=(outcome,))).rows


def selection(name):
    kinds = {
        "gateway": "off",
        "footprint": "footprint",
        "signed": "signed",
        "over_budget": "signed",
        "already": "signed",
        "shared": "shared",
        "upload": "upload",
    }
    plan = _plan(next((kind for word, kind in kinds.items() if word in name), "plain"))
    if name == "signed, one site":
        return select(plan, Filters(), _rows_with(plan, "over_budget")[:1])
    if name in states().index:
        return select(plan, Filters(states=(name,)))
    if name in OUTCOMES:
        return select(plan, Filters(outcomes=(name,)))
    if name.endswith(" sites"):
        size = int(name.split()[0])
        return select(plan, Filters(), np.random.default_rng(size).choice(3000, size, replace=False))
    if name == "invalid row":
        return select(plan, Filters(), _rows_with(plan, "invalid"))
    if name.endswith("one site"):
        return select(plan, Filters(), _rows_with(plan, "gateway_down")[:1])
    return select(plan, Filters(states={"Piauí": ("PI",), "Bahia": ("BA",)}.get(name.partition(", ")[2], ())))
