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
from sgdc_core.sites.evaluate import Evaluation, without_lost_service
from sgdc_core.words import palette
from sgdc_core.words.display import speed
from sgdc_core.words.setup_warnings import band_warning
from sgdc_core.words.verdict import footprints_sentence, percent_text

_COUNTED = ("area", "seats", "population")
_COLUMNS = [
    "name",
    "uf",
    "population",
    "link_availability_pct",
    "min_dish_m",
    "rain_db",
    "forward_clear_mbps",
    "forward_faded_mbps",
    "return_faded_mbps",
]
# Each ranking's column, and whether it runs from the smallest value.
_RANKINGS = {
    "availability": ("link_availability_pct", True),
    "capacity": ("forward_faded_mbps", True),
    "rain": ("rain_db", False),
    "population": ("population", False),
}


def _share_text(percent: float) -> str:
    """A share as text, rounded so that only all is 100% and only none is 0%."""
    if 0 < percent < 0.1:
        return "< " + num(0.1, ".1f", "%")
    if 99.9 < percent < 100 - 1e-9:
        return num(99.9, ".1f", "%")
    return num(percent, ".1f", "%")


def _share_texts(whole: pd.Series, test: str) -> dict[str, str]:
    """The shares of the country's area, seats and population that pass a test, as texts."""
    return {name: _share_text(whole[name, test]) for name in _COUNTED}


def _headline() -> None:
    """Say how much of the country meets the target."""
    work = current()
    whole = shares(work.setup, "country").iloc[0]
    meeting = _share_texts(whole, "meets_target")
    sentence = t(
        "country.headline", target=work.scenario.availability_pct, dish=work.scenario.dish_m, **meeting
    )
    warnings = [words(warning) for warning in band_warning(work.setup)]
    ui.verdict(sentence, " ".join([*warnings, t("country.not_service")]), "info")


def _seats_chart() -> None:
    work = current()
    by_dish = seat_availability_by_dish(work.setup)
    ui.chart(seats_against_target(by_dish, work.scenario.availability_pct), "seats", t("country.curves"))


def _sites_held_chart() -> None:
    """Draw how many sites the satellite could hold in each region."""
    work = current()
    visit().subject = visit().subject._replace(with_plan=True)
    held = sites_held(work.setup).sort_values(ascending=False)
    regions = [t(f"region.{name}") for name in held.index]
    drawing = bars(regions, held.round(-1).tolist(), palette.ACCENT)
    ui.chart(drawing, "held", t("country.held"))
    about = t(
        "country.held_about",
        total=round(held.sum(), -2),
        plan=speed(work.scenario.plan_mbps),
        guaranteed=speed(guaranteed(work.scenario.plan_mbps, work.scenario)),
    )
    st.caption(about)


def _claims() -> None:
    """Check the study's claims. They are about the whole system, so every gateway is on."""
    work = current()
    setup = replace(work.setup, gateways_down=())
    whole = shares(setup, "country").iloc[0]
    with_largest_dish = seat_availability_by_dish(setup)[STOCK_DISHES_M[-1]]
    covered = _share_texts(whole, "covered")
    claimed = _share_texts(whole, "meets_claim")
    claimed["largest"] = _share_text(100 * (with_largest_dish >= CLAIMED_AVAILABILITY_PCT).mean())
    if work.layout.source == MODELLED:
        caveat = t("country.claim_by_design")
    else:
        caveat = footprints_sentence(work.layout.source, lang())
    st.header(t("country.claims"))
    ui.text(f"{t('country.claim_coverage', **covered)} {caveat}")
    ui.text(
        t("country.claim_availability", claim=CLAIMED_AVAILABILITY_PCT, dish=work.scenario.dish_m, **claimed)
    )


def _weakest_first(seats: pd.DataFrame) -> pd.DataFrame:
    """The seats by rising availability. Among those with no service at all, the largest comes first."""
    order = {
        "up": seats["link_availability_pct"].mask(seats["gateway_down"]),
        "people": -cities()["population"].fillna(0),
    }
    return seats.assign(**order).sort_values(list(order), na_position="first")


def _summary(seats: pd.DataFrame) -> None:
    """Show how much of each region or state meets the target. `seats` has the weakest first."""
    st.header(t("country.summary"))
    by = ui.pick(current().view_state.municipalities, "group", "group", ["region", "uf"])
    meeting = shares(current().setup, by).xs("meets_target", axis=1, level=1)
    meeting = meeting.sort_values("area", kind="stable")
    group = seats["uf"] if by == "uf" else seats["uf"].map(states()["region"])
    weakest = seats.index.to_series().groupby(group).first()
    rows = []
    for place, percents in meeting.iterrows():
        name = states().at[place, "name"] if by == "uf" else t(f"region.{place}")
        texts = [_share_text(percent) for percent in percents]
        weakest_seat = cities()["label"].iat[weakest[place]]
        rows.append([name, *texts, weakest_seat])
    headings = [t(f"country.{name}") for name in _COUNTED]
    ui.table(["", *headings, t("country.weakest")], rows)
    st.caption(t("country.summary_about"))


def _availability_text(seat: pd.Series) -> str:
    """A seat's availability, or why it has none."""
    if seat["gateway_down"]:
        return t("outcome.gateway_down")
    if seat["status"] != "covered":
        return t("outcome.no_coverage")
    return percent_text(seat["link_availability_pct"], lang())


def _worst_seats(seats: pd.DataFrame) -> None:
    """Show the first few of `seats`, which has the weakest first."""
    st.header(t("country.worst"))
    rows = []
    for row, seat in seats.head(8).iterrows():
        name = cities()["label"].iat[row]
        hours = num(seat["outage_hours"], ",.0f")
        dish = num(seat["min_dish_m"], ".1f")
        rows.append([name, _availability_text(seat), hours, dish])
    ui.table(["", t("layer.availability"), t("label.outage_hours"), t("label.min_dish_m")], rows)


def _download(seats: Evaluation) -> None:
    """Draw the choice of format, and the button that downloads these seats."""
    choices = current().view_state.municipalities
    labels = {name: t(f"format.{name}") for name in FORMATS}
    file_format = ui.bound(
        st.selectbox,
        "format",
        choices.file_format or csv_dialect(),
        partial(setattr, choices, "file_format"),
        t("format.label"),
        labels=labels,
        width=290,
    )
    extension, mime = FORMATS[file_format]
    build = table_file(lambda out, progress: write_export(seats, out, file_format, lang(), progress))
    download(t("export.download"), t("country.file_name") + extension, mime, build, type="primary")


def _filter_and_rank(table: pd.DataFrame) -> pd.DataFrame:
    """Draw the filters and the choice of ranking, and return the rows that pass, in that order."""
    choices = current().view_state.municipalities
    rankings = {name: t(f"rank.{name}") for name in _RANKINGS}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        typed = ui.field(st.text_input, choices, "name", t("country.name_filter"), width=220)
        ufs = ui.field(
            st.multiselect,
            choices,
            "states",
            t("country.states"),
            options=sorted(states().index),
            placeholder=t("country.all"),
            width=220,
        )
        ranking = ui.field(st.selectbox, choices, "ranking", t("rank.label"), labels=rankings, width=260)
        only_short = ui.field(st.toggle, choices, "only_short", t("country.only_short"))
    if only_short:
        table = table[~table["meets_target"]]
    if ufs:
        table = table[table["uf"].isin(ufs)]
    wanted = fold(typed)
    if wanted:
        matches = [wanted in fold(name) for name in table["name"]]
        table = table.loc[matches]
    column, ascending = _RANKINGS[ranking]
    return table.sort_values(
        column, ascending=ascending, na_position="first" if ascending else "last", kind="stable"
    )


def _municipalities(evaluation: Evaluation) -> None:
    """Show the table of every seat, with its filters and its download."""
    st.header(t("country.municipalities"))
    table = without_lost_service(evaluation.results).assign(population=cities()["population"])
    table = _filter_and_rank(table)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if len(table):
            _download(evaluation.rows(table.index))
        ui.text(t("country.shown", count=len(table), total=len(cities())), "quiet")
    ui.grid(table[_COLUMNS], {"name": (t("role.city"), "")}, height=420)


def show() -> None:
    """Draw the Brazil page."""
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
    curves, held = st.columns([3, 2], gap="large")
    with curves:
        _seats_chart()
    with held:
        _sites_held_chart()
    _claims()
    seats = _weakest_first(without_lost_service(evaluation.results))
    summary, worst = st.columns(2, gap="large")
    with summary:
        _summary(seats)
    with worst:
        _worst_seats(seats)
    _municipalities(evaluation)
