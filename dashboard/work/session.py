"""One browser tab's Streamlit session: its work, and what drawing that work takes."""

import secrets
import weakref
import zlib
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from threading import Event
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.navigation.page import Page

from dashboard.work.background import WORK_OF_THREAD, Download, FileButton
from dashboard.work.saving import Autosave
from dashboard.work.state import Work
from sgdc_core.sites.setup import Setup

SESSIONS: "weakref.WeakValueDictionary[str, Session]" = weakref.WeakValueDictionary()  # by secret


class Subject(NamedTuple):
    """What the charts that follow are about, for the captions of their saved pictures."""

    name: str = ""
    setup: Setup | None = None  # what they were computed with; None if they depend on no setting
    with_plan: bool = False  # whether they depend on the plan's terms too


@dataclass(eq=False)
class Session:
    """One tab's work, what it exchanges with the browser through routes.py, and the state of its page."""

    work: Work
    autosave: Autosave
    token: str = field(default_factory=lambda: secrets.token_hex(4))  # tells it from one before a restart
    secret: str = field(default_factory=lambda: secrets.token_hex(16))
    # What routes.py takes and serves
    uploads: dict[str, bytes] = field(default_factory=dict)
    restores: int = 0  # how often the browser has handed work back
    map_data: dict[str, tuple[int, bytes]] = field(default_factory=dict)  # each file, after its checksum
    has_map: Event = field(default_factory=Event)  # set once the browser has drawn one
    downloads: dict[str, Download] = field(default_factory=dict)
    # The page
    pages: dict[str, Page] = field(default_factory=dict)
    page: str = ""
    page_changes: int = 0
    runs: int = 0
    widget_editions: Counter[str] = field(default_factory=Counter)  # see `ui.bound`
    progress_slot: DeltaGenerator | None = None
    file_buttons: dict[str, FileButton] = field(default_factory=dict)  # by key, as each was last drawn
    pressed_file_buttons: set[str] = field(default_factory=set)
    subject: Subject = field(default_factory=Subject)

    @property
    def url(self) -> str:
        """The address of this session's routes, relative to a page."""
        return f"session/{self.secret}"

    def arrive_at(self, page: str) -> None:
        """Count a run of this page."""
        if page != self.page:
            self.page_changes += 1
            if self.runs:
                self.work.flashes.pop("page", None)
        self.page = page
        self.runs += 1
        self.subject = Subject()

    def serve_to_map(self, name: str, content: bytes) -> str:
        """An address, relative to the map's frame, at which it can fetch large data just once."""
        checksum = zlib.crc32(content)
        self.map_data[name] = checksum, content
        return f"../../{self.url}/map/{name}/{checksum}"

    def drop_results(self) -> None:
        """Let go of all that can be computed again."""
        for results in (self.work.cache, self.autosave.cache, self.map_data, self.file_buttons):
            results.clear()


@st.cache_resource(scope="session", show_spinner=False, on_release=Session.drop_results)
def _hold_while_connected(token: str) -> Session:
    """Streamlit keeps a session for a while after its tab has gone, but releases this at once."""
    return session()


def open_session(work_from_address: Callable[[], Work]) -> Session:
    """This tab's session, which its first run begins with the work that the address describes."""
    if "session" not in st.session_state:
        work = work_from_address()
        st.session_state["session"] = begun = Session(work, Autosave.of(work))
        SESSIONS[begun.secret] = begun
    return _hold_while_connected(session().token)


def session() -> Session:
    """This tab's session. Asking for it is also where Streamlit ends a run that a click has overtaken."""
    return st.session_state["session"]


def current() -> Work:
    """This session's work; or, in a thread that makes a file, the work as it was when that was asked for."""
    return WORK_OF_THREAD.get(None) or session().work


def go_to_page(name: str) -> None:
    """Leave this page for the one with this name."""
    st.switch_page(session().pages[name])
