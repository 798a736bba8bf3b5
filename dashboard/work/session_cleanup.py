"""A visitor who has left costs no memory, though Streamlit holds their session for an hour.

What can be computed again goes as soon as the connection ends. The work itself goes a little later, if the
browser has confirmed it: a visitor who does return then starts afresh, and gets it back as after a restart.
"""

import ctypes
import gc
import platform
import threading
from collections.abc import Callable
from functools import partial

import pyarrow
import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from dashboard.work.visit import Visit

GRACE_S = 120  # a connection that comes back within this keeps its Undo


@st.cache_resource(scope="session", show_spinner=False, on_release=lambda call: call())
def _until_disconnected(token: str, _leave: Callable[[], None]) -> Callable[[], None]:
    """Hold `_leave` as a resource, which Streamlit releases, and so calls, when the connection ends."""
    return _leave


def _free_memory() -> None:
    gc.collect()
    pyarrow.default_memory_pool().release_unused()
    if platform.libc_ver()[0] == "glibc":  # which keeps what each thread has freed
        ctypes.CDLL(None).malloc_trim(0)


def _let_go(visit: Visit, runs: int) -> None:
    """Empty the work, if the page has not run again and the browser has confirmed every change."""
    if visit.runs == runs and visit.keeping.is_saved:
        visit.has_left = True
        visit.work.__init__(visit.work.lang)  # type: ignore[misc]  # in place, since callbacks hold it too
        visit.keeping.end()
        _free_memory()


def leave(visit: Visit, session_id: str) -> None:
    """Drop what can be computed again now, and the work itself after `GRACE_S`."""
    visit.work.memos = None
    if runtime.exists():
        runtime.get_instance().media_file_mgr.clear_session_refs(session_id)
        runtime.get_instance().dataframe_source_mgr.clear_all_for_session(session_id)
    threading.Thread(target=_free_memory, daemon=True).start()
    timer = threading.Timer(GRACE_S, _let_go, [visit, visit.runs])
    timer.daemon = True
    timer.start()


def watch_for_leaving(visit: Visit) -> None:
    """Have `leave` called when the connection ends. A visitor who came back keeps results again."""
    if visit.work.memos is None:
        visit.work.memos = {}
    run = get_script_run_ctx()
    if run:
        _until_disconnected(visit.token, partial(leave, visit, run.session_id))
