"""The Brazil page: how much of the country meets the target, and where service is weakest."""

from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.charts.base import bars
from dashboard.charts.plan import seats_against_target
from dashboard.i18n import lang, num, t, words
from dashboard.panels import controls
from dashboard.panels.downloads import csv_dialect, download, table_file
from dashboard.work.visit import Subject, current, visit
from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.country.national import (
    CLAIMED_AVAILABILITY_PCT,
    municipalities,
    seat_availability_by_dish,
    shares,
    sites_held,
)
from sgdc_core.geo.places import cities, fold, states
from sgdc_core.io.exports.writer import FORMATS, write_export
from sgdc_core.satellite.beams import MODELLED
from sgdc_core.scenario import guaranteed
from sgdc_core.sites.evaluate import Evaluation, as_delivered
from sgdc_core.words import palette
from sgdc_core.words.display import speed
from sgdc_core.words.setup_warnings import band_warning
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
    work = current()
    whole = shares(work.setup, "country").iloc[0]
    meeting = {name: _share(whole[name, "meets_target"]) for name in _COUNTED}
    sentence = t(
        "country.headline", target=work.scenario.availability_pct, dish=work.scenario.dish_m, **meeting
    )
    warnings = [words(warning) for warning in band_warning(work.setup)]
    ui.verdict(sentence, " ".join([*warnings, t("country.not_service")]), "info")
    curves, room = st.columns([3, 2], gap="large")
    with curves:
        by_dish = seat_availability_by_dish(work.setup)
        ui.chart(seats_against_target(by_dish, work.scenario.availability_pct), "seats", t("country.curves"))
    with room:
        visit().subject = visit().subject._replace(with_plan=True)
        held = sites_held(work.setup).sort_values(ascending=False)
        ui.chart(
            bars([t(f"region.{name}") for name in held.index], held.round(-1).tolist(), palette.ACCENT),
            "held",
            t("country.held"),
        )
        st.caption(
            t(
                "country.held_about",
                total=round(held.sum(), -2),
                plan=speed(work.scenario.plan_mbps),
                guaranteed=speed(guaranteed(work.scenario.plan_mbps, work.scenario)),
            )
        )


def _claims() -> None:
    """They are about the whole system, so every gateway is on."""
    work = current()
    setup = replace(work.setup, gateways_down=())
    whole, by_dish = shares(setup, "country").iloc[0], seat_availability_by_dish(setup)
    covered, claimed = (
        {name: _share(whole[name, test]) for name in _COUNTED} for test in ("covered", "meets_claim")
    )
    st.header(t("country.claims"))
    caveat = (
        t("country.claim_by_design")
        if work.layout.source == MODELLED
        else footprints_sentence(work.layout.source, lang())
    )
    ui.text(f"{t('country.claim_coverage', **covered)} {caveat}")
    claimed["largest"] = _share(100 * (by_dish[STOCK_DISHES_M[-1]] >= CLAIMED_AVAILABILITY_PCT).mean())
    ui.text(
        t("country.claim_availability", claim=CLAIMED_AVAILABILITY_PCT, dish=work.scenario.dish_m, **claimed)
    )


def _by_place(seats: pd.DataFrame) -> None:
    # Among seats with no service at all, the largest comes first.
    order = {
        "up": seats["link_availability_pct"].mask(seats["gateway_down"]),
        "people": -cities()["population"].fillna(0),
    }
    seats = seats.assign(**order).sort_values(list(order), na_position="first")
    summary, worst = st.columns(2, gap="large")
    with summary:
        st.header(t("country.summary"))
        by = ui.pick(current().view_state.municipalities, "group", "group", ["region", "uf"])
        table = (
            shares(current().setup, by).xs("meets_target", axis=1, level=1).sort_values("area", kind="stable")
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
        st.caption(t("country.summary_about"))
    with worst:
        st.header(t("country.worst"))
        rows = [
            [
                cities()["label"].iat[row],
                percent_text(seat["link_availability_pct"], lang())
                if seat["status"] == "covered" and not seat["gateway_down"]
                else t("outcome.gateway_down" if seat["gateway_down"] else "outcome.no_coverage"),
                num(seat["outage_hours"], ",.0f"),
                num(seat["min_dish_m"], ".1f"),
            ]
            for row, seat in seats.head(8).iterrows()
        ]
        ui.table(["", t("layer.availability"), t("label.outage_hours"), t("label.min_dish_m")], rows)


def _download(seats: Evaluation) -> None:
    shown, labels = current().view_state.municipalities, {name: t(f"format.{name}") for name in FORMATS}
    file_format = ui.bound(
        st.selectbox,
        "format",
        shown.file_format or csv_dialect(),
        partial(setattr, shown, "file_format"),
        t("format.label"),
        labels=labels,
        width=290,
    )
    extension, mime = FORMATS[file_format]
    build = table_file(lambda out, progress: write_export(seats, out, file_format, lang(), progress))
    download(t("export.download"), t("country.file_name") + extension, mime, build, type="primary")


def _municipalities(evaluation: Evaluation) -> None:
    st.header(t("country.municipalities"))
    table = as_delivered(evaluation.results).assign(population=cities()["population"])
    shown, rankings = current().view_state.municipalities, {name: t(f"rank.{name}") for name in _RANKINGS}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        wanted = fold(ui.field(st.text_input, shown, "name", t("country.name_filter"), width=220))
        ufs = ui.field(
            st.multiselect,
            shown,
            "states",
            t("country.states"),
            options=sorted(states().index),
            placeholder=t("country.all"),
            width=220,
        )
        ranking = ui.field(
            st.selectbox,
            shown,
            "ranking",
            t("rank.label"),
            labels=rankings,
            width=260,
        )
        if ui.field(st.toggle, shown, "only_short", t("country.only_short")):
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
        if len(table):
            _download(evaluation.rows(table.index))
        ui.text(t("country.shown", count=len(table), total=len(cities())), "quiet")
    ui.grid(table[_COLUMNS], {"name": (t("role.city"), "")}, height=420)


def show() -> None:
    title, availability, dish = st.columns([4, 1.3, 1.3], vertical_alignment="center")
    title.title(t("country.title"))
    with availability:
        controls.stepped("availability_pct")
    with dish:
        controls.stepped("dish_m")
    visit().subject = Subject(t("page.brazil"), current().setup)
    evaluation = municipalities(current().setup, lang())
    controls.changed_settings("availability_pct", "dish_m")
    _headline()
    _claims()
    _by_place(as_delivered(evaluation.results))
    _municipalities(evaluation)
