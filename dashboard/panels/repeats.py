"""A list with a site on several rows: the choice of how to take them, which a column may wait for."""

from functools import partial

import streamlit as st

from dashboard import ui
from dashboard.i18n import t
from dashboard.work import results
from dashboard.work.session import current
from sgdc_core.language import Message
from sgdc_core.sites.repeats import REPEAT_CHOICES, Repeats


def repeated_rows() -> int:
    """How many of the list's rows repeat a site, whatever the visitor has chosen."""
    return int(Repeats.of(results.listing(current()), None).is_repeat.sum())


def repeats_choice(name: str, label: str) -> None:
    """Draw the three ways to take a site's rows."""
    work = current()
    labels = {choice: t(f"repeats.choice_{choice}") for choice in REPEAT_CHOICES}
    change = partial(work.set_request, "repeats")
    ui.bound(st.segmented_control, name, work.request.repeats, change, label, labels=labels, wrap=True)


def request_notices() -> None:
    """Say why a rule or the count is left out. If it waits to know whether rows add up, ask."""
    causes = results.unusable_request(current())
    questions = [cause for cause in causes if cause.key == "repeats.ask"]
    with st.container(key="flashes-request"):
        for cause in causes:
            if cause not in questions:
                ui.notice("warning", Message("order.left_out", cause=cause))
        if questions:
            ui.notice("warning", t("repeats.question", column=questions[0].values["column"]))
            repeats_choice("repeats-asked", t("repeats.label"))
