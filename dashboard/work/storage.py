"""Carries keeping.py's messages to and from storage.js."""

from pathlib import Path

import streamlit as st

from dashboard.work.served import served
from dashboard.work.visit import visit

_REPLIES = ("found", "piece", "failed")
_store = st.components.v2.component(
    "sgdc_storage", js=Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
)


def keep_work() -> None:
    """The replies have a component of their own, and no callbacks: a change of page drops what those read."""
    now = visit()
    heard = _store(key="storage-replies", **{f"on_{name}_change": lambda: None for name in _REPLIES})  # type: ignore[arg-type]
    now.keeping.hear(now.work, **{name: heard.get(name) for name in _REPLIES})
    said = now.keeping.say(now.work, served) | {"session": now.token}
    # With the run's number, a piece that was lost on its way is asked for again.
    _store(key="storage", data=said | ({"run": now.runs} if said["wanted"] else {}))
