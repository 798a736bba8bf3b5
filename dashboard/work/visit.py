"""One browser tab's Streamlit session: its work, and what drawing that work takes."""

import secrets
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.navigation.page import Page

from dashboard.work.keeping import Keeping
from dashboard.work.state import Work
from sgdc_core.sites.setup import Setup


class Subject(NamedTuple):
    """What the charts that follow are about, for the captions of their saved pictures."""

    name: str = ""
    setup: Setup | None = None  # what they were computed with; None if they depend on no setting
    with_plan: bool = False  # whether they depend on the plan's terms too


@dataclass(slots=True)
class Visit:
    """One tab's session: its work, its link with the browser's store, and the state of the page."""

    work: Work
    keeping: Keeping
    token: str = field(default_factory=lambda: secrets.token_hex(4))  # tells it from one before a restart
    pages: dict[str, Page] = field(default_factory=dict)
    page: str = ""
    page_changes: int = 0
    runs: int = 0
    has_left: bool = False  # see session_cleanup.py
    widget_editions: Counter[str] = field(default_factory=Counter)  # see `ui.bound`
    progress_slot: DeltaGenerator | None = None
    download_slot: DeltaGenerator | None = None
    unfinished: set[str] = field(default_factory=set)  # the files that were asked for and not yet made
    subject: Subject = field(default_factory=Subject)

    def arrive_at(self, page: str) -> None:
        """Count a run of this page."""
        if page != self.page:
            self.page_changes += 1
            if self.runs:
                self.work.flashes.pop("page", None)
        self.page = page
        self.runs += 1

    @property
    def is_arriving(self) -> bool:
        """Whether this is the first run, on the Map page: see map/arrival.py."""
        return self.runs == 1 and not self.page


def has_visit() -> bool:
    """Whether this session has a visit, and has not let go of its work."""
    return "visit" in st.session_state and not visit().has_left


def start(work: Work) -> None:
    """Begin this session's visit with this work."""
    st.session_state["visit"] = Visit(work, Keeping.of(work))


def visit() -> Visit:
    """This session's visit."""
    return st.session_state["visit"]


def current() -> Work:
    """This session's work."""
    return visit().work


def go_to_page(name: str) -> None:
    """Leave this page for the one with this name."""
    st.switch_page(visit().pages[name])
