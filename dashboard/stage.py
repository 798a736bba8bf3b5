"""The layout of a page that is one large map beside a panel, and its mode for a projector."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard import ui
from dashboard.i18n import t
from dashboard.work.session import current


class Stage(NamedTuple):
    """The places to draw in, which assets/stage.css lays out. On a phone the map comes after `head`."""

    over: DeltaGenerator  # the controls that lie over the map
    head: DeltaGenerator  # the panel's name and verdict
    body: DeltaGenerator
    foot: DeltaGenerator
    map: DeltaGenerator
    below: DeltaGenerator  # details, which the page scrolls down to


def stage(is_wide: bool = False) -> Stage:
    """Draw the empty layout. `is_wide` gives the panel more of the window."""
    sheets = ["stage", *["present"] * current().view_state.is_presenting]
    styles = "".join((ui.ASSETS / f"{name}.css").read_text(encoding="utf-8") for name in sheets)
    st.html(f"<style>:root {{--panel-share: {1.5 if is_wide else 1}}}{styles}</style>")
    with st.container(key="stage", gap=None):
        over = st.container(key="stage-over", horizontal=True, gap="xsmall")
        with st.container(key="stage-side", gap=None):
            with st.container(key="stage-panel", gap=None):
                head = st.container(key="stage-head", gap=None)
                body = st.container(key="stage-body", gap=None)
            foot = st.container(key="stage-foot", horizontal=True, gap="xsmall", vertical_alignment="center")
        return Stage(over, head, body, foot, st.container(key="stage-map"), st.container(key="stage-below"))


def present_button() -> None:
    """Draw the button that starts Present, or ends it. assets/scripts/present.js fills the screen."""
    view = current().view_state
    turn = partial(setattr, view, "is_presenting")
    if view.is_presenting:
        st.button(t("app.leave"), key="leave-present", icon=":material/close:", on_click=turn, args=[False])
    else:
        st.button(
            t("app.present"), key="present", icon=":material/present_to_all:", on_click=turn, args=[True]
        )


def details_choice(
    page: Stage, owner: object, name: str, section: str, details: Mapping[str, Callable[[], None]]
) -> None:
    """Draw a menu of `details` in the panel's foot, and under the map the one that the field `name` holds."""

    def choose(chosen: str) -> None:
        setattr(owner, name, chosen)
        current().view_state.scroll_to = "stage-below"

    with page.foot:
        ui.menu(t("app.details"), "details", {key: t(f"{section}.{key}") for key in details}, choose)
    with page.below:
        if draw := details.get(getattr(owner, name)):
            draw()
            ui.scroll_if_asked()
