"""A visitor who has left costs no memory, though Streamlit holds their session for an hour in case they return.

What can be computed again goes as soon as the connection ends. The work itself goes a little later, if the
browser has it: a visitor who does return then starts afresh, and is given it back as after a restart.
"""

import gc
import threading
from collections.abc import Callable
from functools import partial

import pyarrow
import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from dashboard.work.state import Session
from dashboard.work.storage import Kept, kept

GRACE_S = 120  # a connection that comes back within this keeps its Undo


@st.cache_resource(scope="session", show_spinner=False, on_release=lambda leave: leave())
def _until_disconnected(token: str, _leave: Callable[[], None]) -> Callable[[], None]:
    """Streamlit releases a session's resources when its connection ends."""
    return _leave


def _free_memory() -> None:
    gc.collect()
    pyarrow.default_memory_pool().release_unused()


def _let_go(work: Session, runs: int) -> None:
    if work.runs == runs:
        work.let_go()
        _free_memory()


def _leave(work: Session, saving: Kept, session_id: str) -> None:
    work.step_away()
    if runtime.exists():
        runtime.get_instance().media_file_mgr.clear_session_refs(session_id)
    threading.Thread(target=_free_memory, daemon=True).start()
    if not saving.failure and not saving.too_large:
        timer = threading.Timer(GRACE_S, _let_go, [work, work.runs])
        timer.daemon = True
        timer.start()


def watch_for_leaving(work: Session) -> None:
    work.is_away = False
    if run := get_script_run_ctx():
        _until_disconnected(work.token, partial(_leave, work, kept(), run.session_id))
