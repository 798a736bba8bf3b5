"""What this browser keeps: earlier work, work that a link brought, and a warning if it cannot save."""

from typing import Any

import streamlit as st

from dashboard import ui
from dashboard.i18n import t
from dashboard.panels.downloads import save_scenario
from dashboard.work.visit import current, visit
from sgdc_core.language import excerpt

_LINES_IN_SIGHT = 6


def failure_notice() -> None:
    """If the work cannot be saved, say why and offer it as a file."""
    keeping = visit().keeping
    with st.container(key="flashes-storage", horizontal=True, vertical_alignment="center"):
        cause = keeping.too_large or keeping.failure
        if cause:
            if cause == "QuotaExceededError":
                cause = t("browser.full")
            ui.notice("warning", t("browser.failed", cause=cause))
            save_scenario(with_sites=True, label=t("browser.download"))


def apart_notice() -> None:
    """If the tab does not show the visitor's own work, say so and offer the way back."""
    keeping = visit().keeping
    with st.container(key="flashes-apart", horizontal=True, vertical_alignment="center"):
        reason = current().apart
        if reason:
            ui.notice("info", t(f"apart.{reason}"))
            st.button(t("apart.back"), on_click=keeping.open_own_work)
            st.button(t("apart.take"), on_click=keeping.take_as_own, help=t("apart.take_help"))


def wait_for_saved_work() -> None:
    """Stop the page until the last piece of a large list has come: it would show the wrong one."""
    incoming = visit().keeping.incoming
    if incoming:
        st.progress(incoming.share_received, t("browser.restoring"))
        st.stop()


def _description(saved: dict[str, Any]) -> str:
    """A line about saved work, such as "3/1/2027, 10:05 · sites: 2 · Escola Ipê"."""
    parts = [excerpt(saved.get("time", ""))]
    if saved.get("has_list") and isinstance(saved.get("count"), int):
        parts += [t("browser.sites", count=saved["count"]), excerpt(saved.get("first", ""))]
    else:
        parts.append(t("browser.settings_only"))
    if saved.get("apart"):
        parts.append(t("browser.apart"))
    if saved.get("set_aside"):
        parts.append(t("browser.set_aside"))
    return " · ".join(part for part in parts if part)


def _saved_work_line(saved: dict[str, Any]) -> None:
    """Describe one piece of saved work, beside the buttons that open it and delete it."""
    keeping = visit().keeping
    record = str(saved.get("id"))
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        ui.text(_description(saved), "small")
        st.button(t("browser.open"), key=f"open-{record}", on_click=keeping.open_record, args=[record])
        with st.popover(t("browser.delete"), type="tertiary", key=f"deleting-{record}"):
            label = t("browser.delete_for_good")
            st.button(label, key=f"delete-{record}", on_click=keeping.delete_record, args=[record])


def kept_work() -> None:
    """List the browser's earlier work, each with buttons to open it and to delete it."""
    keeping = visit().keeping
    st.markdown(t("browser.about"))
    scrolls = len(keeping.earlier) > _LINES_IN_SIGHT
    with st.container(key="kept", width=760, height=340 if scrolls else "content", border=False):
        for saved in keeping.earlier:
            _saved_work_line(saved)
    with st.popover(t("browser.forget"), icon=":material/delete:"):
        st.button(t("browser.forget_for_good"), on_click=keeping.forget)
    ui.flashes("kept")
