"""What this browser keeps: the earlier lists, a way to forget it all, and a warning if it cannot."""

import streamlit as st

from dashboard import ui
from dashboard.i18n import t
from dashboard.panels.downloads import save_scenario
from dashboard.work.visit import current, visit
from sgdc_core.language import excerpt


def failure_notice() -> None:
    kept = visit().keeping
    with st.container(key="flashes-storage", horizontal=True, vertical_alignment="center"):
        if cause := kept.too_large or kept.failure:
            cause = t("browser.full") if cause == "QuotaExceededError" else cause
            ui.notice("warning", t("browser.failed", cause=cause))
            save_scenario(with_sites=True, label=t("browser.download"))


def wait_for_saved_work() -> None:
    """Until the last piece of a large list has come, the page would show the wrong one."""
    if incoming := visit().keeping.incoming:
        st.progress(incoming.share_received, t("browser.restoring"))
        st.stop()


def _forget() -> None:
    visit().keeping.forget(current())
    current().flash("kept", "success", t("browser.forgotten"))


def kept_work() -> None:
    st.markdown(t("browser.about"))
    for number, saved in enumerate(visit().keeping.lists):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center", width=640):
            count = saved["count"] if isinstance(saved.get("count"), int) else 0
            ui.text(
                t(
                    "browser.list",
                    count=count,
                    first=excerpt(saved.get("first", "")),
                    time=excerpt(saved.get("time", "")),
                )
                + f" · {t('browser.set_aside')}" * bool(saved.get("set_aside")),
                "small",
            )
            st.button(
                t("browser.open"),
                key=f"kept-{number}",
                on_click=visit().keeping.open_list,
                args=[str(saved.get("id"))],
            )
    st.button(t("browser.forget"), icon=":material/delete:", on_click=_forget)
    ui.flashes("kept")
