"""A plan's beams and states, with their names."""

import pandas as pd

from sgdc_core.errors import excerpt
from sgdc_core.language import CORE_TEXTS
from sgdc_core.planning.by_beam import beam_towns
from sgdc_core.selection.selection import Selection
from sgdc_core.words.selection_names import state_name

_BEAM_COLUMNS = ["sites", "candidates", "connected", "demand", "load", "room", "short_mbps"]


def listed_beams(selection: Selection) -> pd.DataFrame:
    """The beams of the selected sites, the most wanted first, with the whole list's figures."""
    setup = selection.plan.setup
    beams = setup.working_satellite.layout.beams
    names = {
        "beam_id": [beam.beam_id for beam in beams],
        "town": beam_towns(setup),
        "gateway": [beam.gateway for beam in beams],
    }
    columns = [*_BEAM_COLUMNS, "existing"] if selection.plan.existing else _BEAM_COLUMNS
    named = pd.DataFrame(names).join(selection.beams[columns], how="right")
    return named.sort_values("demand", ascending=False, kind="stable")


def states_table(selection: Selection, lang: str) -> pd.DataFrame:
    """Each state's sites by outcome, and any counted column's sums."""
    text = CORE_TEXTS.in_language(lang)
    people = selection.plan.count_values
    outcomes = list(selection.counts)
    table = selection.by_state()[["sites", *outcomes]]
    table.columns = [text("export.sites"), *(text(f"outcome.{name}") for name in outcomes)]
    if people is not None:
        sums = selection.by_state(people)
        column = excerpt(selection.plan.request.count, 30)
        table[text("plan.count_total", column=column)] = sums["sites"]
        table[text("plan.count_served", column=column)] = sums["connected"]
    return table.rename(index=lambda state: state_name(state).text(lang))
