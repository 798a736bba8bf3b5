"""Carry the list of sites and the footprints over a reload: they are too large for the address bar.

The browser tab remembers a random token for its session. Streamlit holds a session for a while after its
connection ends, so a new session in the same tab can still find the last one and take its work.
"""

import secrets
from pathlib import Path
from weakref import WeakValueDictionary

import streamlit as st

from dashboard.work.state import Session, session

_SESSIONS: WeakValueDictionary[str, Session] = WeakValueDictionary()
_remember_in_tab = st.components.v2.component(
    "sgdc_tab",
    js=Path(__file__).with_name("tab_token.js").read_text(encoding="utf-8"),
)


def _take_over() -> None:
    earlier, work = _SESSIONS.get(str(st.session_state["tab"].get("earlier"))), session()
    if earlier:
        work.beam_plan = earlier.beam_plan
        if earlier.sites_version:
            work.set_sites(earlier.sites)
            work.earlier_sites = list(earlier.earlier_sites)


def keep_work_in_tab() -> None:
    token = st.session_state.setdefault("token", secrets.token_urlsafe())
    _SESSIONS[token] = session()
    _remember_in_tab(key="tab", data={"token": token}, on_earlier_change=_take_over)
