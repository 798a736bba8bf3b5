"""A plan's beams and states, with their names."""

import pandas as pd

from sgdc_core.errors import excerpt
from sgdc_core.geo.places import states
from sgdc_core.language import CORE_TEXTS, Message
from sgdc_core.planning.by_beam import beam_towns
from sgdc_core.planning.chosen import Chosen
from sgdc_core.sites.listing import ABROAD, NOWHERE

_BEAM_COLUMNS = ["sites", "candidates", "connected", "demand", "load", "room", "short_mbps"]


def listed_beams(chosen: Chosen) -> pd.DataFrame:
    """The beams of the chosen sites, the most wanted first, with the whole list's figures."""
    setup = chosen.plan.setup
    beams = setup.working_layout.beams
    names = {
        "beam_id": [beam.beam_id for beam in beams],
        "town": beam_towns(setup),
        "gateway": [beam.gateway for beam in beams],
    }
    named = pd.DataFrame(names).join(chosen.beams[_BEAM_COLUMNS], how="right")
    return named.sort_values("demand", ascending=False, kind="stable")


def state_name(state: str) -> Message:
    """For a value of `Listing.state`."""
    if state in (ABROAD, NOWHERE):
        return Message(f"plan.{state}")
    return Message("kept.note", text=states().at[state, "name"])


def states_table(chosen: Chosen, lang: str, only_met: bool = False) -> pd.DataFrame:
    """`Chosen.by_state` in words, then the counted column's sums. `only_met` drops empty outcomes."""
    text, people = CORE_TEXTS.in_language(lang), chosen.plan.terms.counted
    outcomes = [name for name, count in chosen.counts.items() if count or not only_met]
    table = chosen.by_state()[["sites", *outcomes]]
    table.columns = [text("export.sites"), *(text(f"outcome.{name}") for name in outcomes)]
    if people is not None:
        sums, column = chosen.by_state(people), excerpt(chosen.plan.terms.aims.count, 30)
        table[text("plan.count_total", column=column)] = sums["sites"]
        table[text("plan.count_served", column=column)] = sums["connected"]
    return table.rename(index=lambda state: state_name(state).text(lang))
