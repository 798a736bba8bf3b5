"""The parts of a page that need the other layouts of beams. They follow the rest, and hold nothing up.

Such a part is a fragment. The page's own run leaves it empty, the browser then asks for that fragment alone,
and any click interrupts it. It is drawn from the work as it then is, so it is never stale.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import streamlit as st

from dashboard.work import results
from dashboard.work.side_runs import widen_side_run
from dashboard.work.visit import current, has_visit, visit
from sgdc_core.report.story import Story

_ask = st.components.v2.component(
    "sgdc_after_layouts", js=Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
)


@contextmanager
def _progress_in_place() -> Iterator[None]:
    """Have progress bars drawn where the code within stands: a side run cannot draw in the page's slot."""
    this_visit = visit()
    page_slot = this_visit.progress_slot
    this_visit.progress_slot = None
    try:
        yield
    finally:
        this_visit.progress_slot = page_slot


def after_layouts(
    key: str, draw: Callable[[Story], None], meanwhile: Callable[[Story], None] | None = None
) -> None:
    """Call `draw` with the full story once the page has been drawn, and `meanwhile` with the quick one."""
    is_side_run = False

    @st.fragment
    def part() -> None:
        if not has_visit():
            return
        slot = st.empty()
        with _progress_in_place():
            if not results.has_layouts_at_hand(current()):
                with slot.container(gap="xsmall", key=f"awaited-{key}"):
                    if meanwhile:
                        meanwhile(results.story(current()))
                    if not is_side_run:
                        _ask(key=f"ask-{key}", data=visit().runs, on_drawn_change=widen_side_run)
                        return
                    results.full_story(current())  # here, so that its progress shows in this part
            with slot.container(gap="xsmall", key=f"layouts-{key}"):
                draw(results.full_story(current()))

    part()
    is_side_run = True  # for the calls that the browser asks for
