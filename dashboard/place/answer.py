"""The top of the panel: the place's name, the verdict, the terms and four numbers."""

import time
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, num, t, words
from dashboard.panels.controls import LINK_TERMS, changed_settings, link_terms
from dashboard.work import results
from dashboard.work.results import Answer
from dashboard.work.session import Subject, current, session
from sgdc_core.budget.service import advised_terminal
from sgdc_core.language import excerpt, paragraph
from sgdc_core.words.site_labels import site_labels
from sgdc_core.words.verdict import coordinates_text, title, whereabouts

_PAINTING_S = 0.06
_MOST_AT_A_POINT = 300


def _add() -> None:
    """Add the selected point to the list, and say so if one of the user's sites has the same name."""
    work = current()
    name = title(results.answer(work).site, lang())  # not the one on screen, which may be of an earlier click
    if _own_row() is not None:  # the second of a double click
        return
    has_same_name = work.sites["name"] == name
    if has_same_name[~work.examples].any():
        st.toast(ui.plain(t("answer.same_name", name=name)))
    work.add_place(work.point._replace(name=name))


def _own_row() -> int | None:
    """The selected point's row in the list. None if it is not listed, or is only an example."""
    row = current().listed_row()
    if row is None or current().examples[row]:
        return None
    return row


def _add_or_tick() -> None:
    """Draw the button that adds the place to the list or, once it is there, the box that ticks it."""
    work = current()
    row = _own_row()
    if row is None:
        st.button(t("answer.add"), key="add", icon=":material/add:", on_click=_add)
        return
    site_id = int(work.site_ids[row])
    with st.container(
        key="listed", width="content", horizontal=True, wrap=False, vertical_alignment="center"
    ):
        ui.text(f"✓ {t('answer.listed')}", "small")
        ui.bound(
            st.checkbox,
            f"tick-{site_id}",
            site_id in work.ticked,
            partial(work.tick, [site_id]),
            t("answer.tick"),
        )


def _others_here() -> None:
    """Draw the choice among the listed sites that stand at the selected point, if there are several."""
    work = current()
    plan = results.site_plan(work)
    checked = plan.listing.checked
    is_here = (checked.lat_deg == work.point.lat_deg) & (checked.lon_deg == work.point.lon_deg)
    rows = np.flatnonzero(is_here & plan.is_site)[:_MOST_AT_A_POINT]
    if len(rows) < 2:
        return
    version = work.sites_version

    def choose(row: int) -> None:
        if version == work.sites_version:
            work.select_row(row)

    labels = [ui.plain(excerpt(label, 70)) for label in site_labels(plan.listing, rows, lang())]
    ui.menu(
        t("answer.others_here", count=len(rows)),
        "here",
        dict(zip(rows.tolist(), labels, strict=True)),
        choose,
    )


def show_head(answer: Answer) -> None:
    """Draw the place's name and whereabouts, the control that adds or selects it, and the verdict."""
    site = answer.site
    name, town = title(site, lang()), whereabouts(site, lang())
    position = coordinates_text(site["lat_deg"], site["lon_deg"], lang())
    facts = [position] if town == name else [town, position]
    if pd.notna(site["beam_id"]):
        facts.append(t("answer.beam", beam=site["beam_id"], gateway=site["gateway"]))
    session().subject = Subject(f"{name} · {position}", answer.setup)
    with st.container(key="place", gap=None):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            ui.text(name, tag="h2")
            _add_or_tick()
        ui.text(" · ".join(facts), "quiet")
    first, *rest = answer.verdict
    is_barely_served = answer.is_close and answer.tone == "connected"
    with st.container(key="verdict", gap=None):
        ui.verdict(words(first), paragraph(rest, lang()), "warning" if is_barely_served else answer.tone)
        if terminal := _advised():
            label = t("answer.use_amplifier" if "tx_power_w" in terminal else "answer.use_dish", **terminal)
            icon = ":material/arrow_forward:"
            st.button(
                label, key="advice", type="tertiary", icon=icon, icon_position="right", on_click=_take_advice
            )


def _advised() -> dict[str, float]:
    """The terminal that the verdict advises for the place that is selected now."""
    answer = results.answer(current())
    return advised_terminal(answer.trace.link) if answer.offer.outcome == "below_target" else {}


def _take_advice() -> None:
    if terminal := _advised():
        current().change(**terminal)


def show_terms() -> None:
    """Draw the terms of the question, and the choice among sites that share the point."""
    link_terms()
    _others_here()


def show_figures(answer: Answer) -> None:
    """Draw the four numbers: elevation, path loss, rain fade and capacity."""
    site = answer.site
    mbps, beneath = site["forward_clear_mbps"], None
    if site["gateway_down"]:
        mbps, beneath = 0, t("answer.with_gateway", mbps=mbps)
    rain_hint = t("answer.rain_help", target=current().scenario.availability_pct)
    ui.figures(
        ui.Figure(
            t("answer.elevation"), num(site["elevation_deg"], ".1f", "°"), "", t("meaning.elevation_deg")
        ),
        ui.Figure(t("answer.path_loss"), num(site["fspl_db"], ".1f"), "dB", t("meaning.fspl_db")),
        ui.Figure(t("answer.rain"), num(site["rain_db"], ".1f"), "dB", rain_hint),
        ui.Figure(t("answer.capacity"), num(mbps, ",.0f"), "Mb/s", t("answer.capacity_help"), beneath),
    )
    changed_settings(*LINK_TERMS)


def let_a_new_answer_be_painted() -> None:
    """Pause after the numbers of a new place, so that they appear first.

    The browser draws all that has reached it in one go, and the charts and the map take it much longer.
    """
    view = current().view_state
    if view.answered not in (None, current().point):
        time.sleep(_PAINTING_S)
    view.answered = current().point
