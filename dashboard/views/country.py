"""The Brazil page: how much of the country meets the target, and where service is weakest."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, num, t
from dashboard.panels import controls
from dashboard.panels.downloads import export_controls
from dashboard.work.state import session
from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.geo.places import cities, fold, states
from sgdc_core.planning.national import CLAIMED_AVAILABILITY_PCT, municipalities, shares
from sgdc_core.satellite.beams import MODELLED
from sgdc_core.sites.evaluate import Evaluation
from sgdc_core.words.verdict import footprints_sentence, percent_text

_COUNTED = ("area", "seats", "population")
_COLUMNS = [
    *("name", "uf", "population", "link_availability_pct", "min_dish_m", "rain_db"),
    *("forward_clear_mbps", "forward_faded_mbps", "return_faded_mbps"),
]
# Each ranking's column, and whether it runs from the smallest value.
_RANKINGS = {
    "availability": ("link_availability_pct", True),
    "capacity": ("forward_faded_mbps", True),
    "rain": ("rain_db", False),
    "population": ("population", False),
}


def _share(percent: float) -> str:
    """Only all is 100%, and only none is 0%."""
    if 0 < percent < 0.1:
        return "< " + num(0.1, ".1f", "%")
    return num(99.9 if 99.9 < percent < 100 - 1e-9 else percent, ".1f", "%")


def _headline() -> None:
    work = session()
    whole = shares(work.setup, "country").iloc[0]
    for counted, column in zip(_COUNTED, st.columns(3), strict=True):
        value = _share(whole[counted, "meets_target"])
        column.metric(t(f"country.{counted}_meets"), value, help=t(f"country.{counted}_help"), border=True)
    covered, claimed = (
        {name: _share(whole[name, test]) for name in _COUNTED} for test in ("covered", "meets_claim")
    )
    st.header(t("country.claims"))
    caveat = (
        t("country.claim_by_design")
        if work.plan.source == MODELLED
        else footprints_sentence(work.plan.source, lang())
    )
    ui.text(f"{t('country.claim_coverage', **covered)} {caveat}")
    largest = replace(work.setup, scenario=work.scenario.replace(dish_m=STOCK_DISHES_M[-1]))
    availability = municipalities(largest, lang()).results["link_availability_pct"]
    claimed["largest"] = _share(100 * (availability >= CLAIMED_AVAILABILITY_PCT).mean())
    ui.text(
        t("country.claim_availability", claim=CLAIMED_AVAILABILITY_PCT, dish=work.scenario.dish_m, **claimed)
    )


def _by_place(seats: pd.DataFrame) -> None:
    # Among seats with no service at all, the largest comes first.
    seats = seats.assign(people=-cities()["population"].fillna(0)).sort_values(
        ["link_availability_pct", "people"], na_position="first"
    )
    summary, worst = st.columns(2, gap="large")
    with summary:
        st.header(t("country.summary"))
        by = ui.pick("group", ["region", "uf"], "region")
        table = (
            shares(session().setup, by).xs("meets_target", axis=1, level=1).sort_values("area", kind="stable")
        )
        group = seats["uf"] if by == "uf" else seats["uf"].map(states()["region"])
        weakest = seats.index.to_series().groupby(group).first()
        rows = [
            [
                states().at[place, "name"] if by == "uf" else t(f"region.{place}"),
                *map(_share, row),
                cities()["label"].iat[weakest[place]],
            ]
            for place, row in table.iterrows()
        ]
        ui.table(["", *(t(f"country.{name}") for name in _COUNTED), t("country.weakest")], rows)
    with worst:
        st.header(t("country.worst"))
        rows = [
            [
                cities()["label"].iat[row],
                percent_text(seat["link_availability_pct"], lang())
                if seat["status"] == "covered"
                else t("outcome.unserved"),
                num(seat["outage_hours"], ",.0f"),
                num(seat["min_dish_m"], ".1f"),
            ]
            for row, seat in seats.head(8).iterrows()
        ]
        ui.table(["", t("layer.availability"), t("label.outage_hours"), t("label.min_dish_m")], rows)


def _municipalities(evaluation: Evaluation) -> None:
    st.header(t("country.municipalities"))
    table = evaluation.results.assign(population=cities()["population"])
    rankings = {name: t(f"rank.{name}") for name in _RANKINGS}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        wanted = fold(ui.remembered(st.text_input, "city_filter", "", t("country.name_filter"), width=220))
        ufs = ui.remembered(
            st.multiselect,
            "ufs",
            [],
            t("country.states"),
            options=sorted(states().index),
            placeholder=t("country.all"),
            width=220,
        )
        ranking = ui.remembered(
            st.selectbox,
            "rank",
            "availability",
            t("rank.label"),
            options=list(rankings),
            format_func=rankings.get,
            width=260,
        )
        if ui.remembered(st.toggle, "only_short", False, t("country.only_short")):
            table = table[~table["meets_target"]]
    if ufs:
        table = table[table["uf"].isin(ufs)]
    if wanted:
        table = table.loc[[wanted in fold(name) for name in table["name"]]]
    column, ascending = _RANKINGS[ranking]
    table = table.sort_values(
        column, ascending=ascending, na_position="first" if ascending else "last", kind="stable"
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = replace(evaluation, results=table, own=evaluation.own.loc[table.index])
        export_controls(chosen, t("country.file_name"))
        ui.text(t("country.shown", count=len(table), total=len(cities())), "quiet")
    ui.grid(table[_COLUMNS], {"name": (t("role.city"), "")}, height=420)


def show() -> None:
    title, availability, dish = st.columns([4, 1.3, 1.3], vertical_alignment="center")
    title.title(t("country.title"))
    with availability:
        controls.stepped("availability_pct")
    with dish:
        controls.stepped("dish_m")
    evaluation = municipalities(session().setup, lang())
    controls.changed_settings("availability_pct", "dish_m")
    _headline()
    _by_place(evaluation.results)
    _municipalities(evaluation)
