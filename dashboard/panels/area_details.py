"""An area's details, on request: its regions or states, its weakest seats, and all its municipalities."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, num, t
from dashboard.panels.downloads import csv_dialect, download, table_file
from dashboard.work.session import current
from sgdc_core.country.area import Area
from sgdc_core.country.national import municipalities, shares
from sgdc_core.geo.places import cities, fold, states
from sgdc_core.io.exports.writer import FORMATS, write_export
from sgdc_core.sites.evaluate import Evaluation, without_lost_service
from sgdc_core.words.area_sentences import roughly
from sgdc_core.words.verdict import percent_text

COUNTED = ("area", "seats", "population")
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


def share_text(percent: float) -> str:
    """A share as text, rounded so that only all is 100% and only none is 0%."""
    if 0 < percent < 0.1:
        return "< " + num(0.1, ".1f", "%")
    if 99.9 < percent < 100 - 1e-9:
        return num(99.9, ".1f", "%")
    return num(percent, ".1f", "%")


def _weakest_first(seats: pd.DataFrame) -> pd.DataFrame:
    """The seats by rising availability. Among those with no service at all, the largest comes first."""
    order = {
        "up": seats["link_availability_pct"].mask(seats["gateway_down"]),
        "people": -cities()["population"].fillna(0),
    }
    return seats.assign(**order).sort_values(list(order), na_position="first")


def _summary(area: Area, seats: pd.DataFrame, by: str) -> None:
    """Show how much of each region or state meets the target. `seats` has the weakest first."""
    st.header(t("country.summary"))
    room = area.room_by(by)
    meeting = shares(area.setup, by).xs("meets_target", axis=1, level=1)
    meeting = meeting.sort_values("area", kind="stable")
    group = seats["uf"] if by == "uf" else seats["uf"].map(states()["region"])
    weakest = seats.index.to_series().groupby(group).first()
    rows = []
    for place, percents in meeting.iterrows():
        name = states().at[place, "name"] if by == "uf" else t(f"region.{place}")
        texts = [share_text(percent) for percent in percents]
        weakest_seat = cities()["label"].iat[weakest[place]]
        rows.append([name, *texts, num(roughly(room[place]), ","), weakest_seat])
    headings = [t(f"country.{name}") for name in COUNTED]
    ui.table(["", *headings, t("country.room"), t("country.weakest")], rows)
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
    build = table_file(lambda out, progress: write_export(seats, out, file_format, lang(), progress))
    download(t("export.download"), t("country.file_name") + FORMATS[file_format], build, type="primary")


def _filter_and_rank(table: pd.DataFrame) -> pd.DataFrame:
    """Draw the filters and the choice of ranking, and return the rows that pass, in that order."""
    choices = current().view_state.municipalities
    rankings = {name: t(f"rank.{name}") for name in _RANKINGS}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        typed = ui.field(st.text_input, choices, "name", t("country.name_filter"), width=220)
        ranking = ui.field(st.selectbox, choices, "ranking", t("rank.label"), labels=rankings, width=260)
        only_short = ui.field(st.toggle, choices, "only_short", t("country.only_short"))
    if only_short:
        table = table[~table["meets_target"]]
    wanted = fold(typed)
    if wanted:
        matches = [wanted in fold(name) for name in table["name"]]
        table = table.loc[matches]
    column, ascending = _RANKINGS[ranking]
    return table.sort_values(
        column, ascending=ascending, na_position="first" if ascending else "last", kind="stable"
    )


def _municipalities(evaluation: Evaluation, seats: pd.DataFrame) -> None:
    """Show the table of these seats, with its filters and its download."""
    st.header(t("country.municipalities"))
    table = seats.assign(population=cities()["population"])
    table = _filter_and_rank(table)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if len(table):
            _download(evaluation.rows(table.index))
        ui.text(t("country.shown", count=len(table), total=len(seats)), "quiet")
    ui.grid(table[_COLUMNS], {"name": (t("role.city"), "")}, height=420)


def _show(area: Area, chosen: str) -> None:
    evaluation = municipalities(area.setup, lang())
    seats = without_lost_service(evaluation.results).loc[area.seat_rows.index]
    if chosen == "municipalities":
        _municipalities(evaluation, seats)
    elif chosen == "worst":
        _worst_seats(_weakest_first(seats))
    else:
        _summary(area, _weakest_first(seats), chosen)


def details_of(area: Area) -> dict[str, Callable[[], None]]:
    """What draws each of the details that the area has."""
    offered = ["worst", "municipalities"] if area.uf else ["region", "uf", "worst", "municipalities"]
    return {name: partial(_show, area, name) for name in offered}
