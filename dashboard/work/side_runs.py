"""A side run is a run of one fragment that a script of the page asks for, such as a save's receipt.

Streamlit's front end sends all that changes within one turn of the browser as one request, and names just
one fragment in it. A click that leaves with a side run's request would change the work and redraw nothing.
"""

import streamlit as st
from streamlit.runtime.scriptrunner import RerunData, RerunException, get_script_run_ctx
from streamlit.runtime.state import SessionState

_OPEN_PAGE = "open page"  # the session's key for Streamlit's hash of it


def note_open_page() -> None:
    """Remember the page that is running, which is the one that `widen_side_run` runs again."""
    run = get_script_run_ctx()
    if run:
        st.session_state[_OPEN_PAGE] = run.page_script_hash


def _changed_fragments(state: SessionState, pressed_ids: set[str]) -> set[str | None]:
    """The ids of the fragments with a widget that this request changed. None stands for the page itself."""
    widgets = state._new_widget_state
    fragments = set()
    for widget_id in list(widgets):
        # A late request also has the last values of widgets that have gone.
        is_current = widget_id in state._old_state or widget_id in pressed_ids
        if is_current and widget_id in widgets.widget_metadata and state._widget_changed(widget_id):
            fragments.add(widgets.widget_metadata[widget_id].fragment_id)
    return fragments


def widen_side_run() -> None:
    """Run all that this request changed, if that is more than the fragment that it names.

    Give it as the callback of each component that asks for a side run.
    """
    run = get_script_run_ctx()
    if not run or not run.fragment_ids_this_run:
        return
    state = run.session_state._state
    pressed = state._filter_active_trigger_widget_states(state._current_interaction_widget_states)
    pressed_ids = {widget.id for widget in pressed.widgets} if pressed else set()
    changed = _changed_fragments(state, pressed_ids)
    if changed <= set(run.fragment_ids_this_run):
        return
    fragments = []  # which runs the whole page
    if None not in changed:
        fragments = [fragment for fragment in changed if fragment]
    # The request's cached messages are not passed on: if it is late, the browser may have dropped them.
    wider = RerunData(
        query_string=run.query_string,
        page_script_hash=st.session_state[_OPEN_PAGE],  # a late request may name an earlier one
        fragment_id_queue=fragments,
        is_fragment_scoped_rerun=bool(fragments),
        replay_trigger_states=pressed,  # a button reads as pressed, and its callback is not called again
        context_info=run.context_info,
    )
    raise RerunException(wider)
