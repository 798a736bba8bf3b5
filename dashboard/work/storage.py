"""Carries keeping.py's messages to and from the scripts in store/."""

import re
from pathlib import Path

import streamlit as st

from dashboard.work.media_url import media_url
from dashboard.work.side_runs import widen_side_run
from dashboard.work.visit import has_visit, visit

_REPLIES = ("found", "piece", "failed")


def _joined(*names: str) -> str:
    """The modules as one, since a component takes a single script."""
    folder = Path(__file__).parent / "store"
    sources = [(folder / name).read_text(encoding="utf-8") for name in names]
    return re.sub(r"^import [^;]*;$", "", "\n".join(sources), flags=re.MULTILINE)


_store = st.components.v2.component("sgdc_storage", js=_joined("database.js", "tab.js", "exchange.js"))


@st.fragment
def _take_receipts() -> None:
    """Pass on the browser's word that it has saved.

    A receipt runs only this function again, so it neither redraws the page nor stops a download.
    """
    if has_visit():
        replies = _store(key="storage-receipts", data={"role": "receipts"}, on_saved_change=widen_side_run)
        visit().keeping.confirm(replies.get("saved"))


def keep_work() -> None:
    """Hear the browser's replies, and tell it what to do next.

    The replies have a component of their own, and no callbacks: a change of page drops what those read.
    """
    this_visit = visit()
    keeping = this_visit.keeping
    _take_receipts()
    listeners = {f"on_{name}_change": lambda: None for name in _REPLIES}
    replies = _store(key="storage-replies", data={"role": "replies"}, **listeners)  # type: ignore[arg-type]
    keeping.hear(this_visit.work, **{name: replies.get(name) for name in _REPLIES})
    orders = keeping.say(media_url) | {"session": this_visit.token}
    if orders["request"] or orders["wanted"] or orders["record"]:
        orders["run"] = this_visit.runs  # so that each run asks again, in case a reply was lost
    _store(key="storage", data=orders)
