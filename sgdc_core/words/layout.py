"""What was understood of a user's footprints."""

from collections.abc import Iterable

from sgdc_core.language import Message, and_list, plural
from sgdc_core.satellite.beams import Beam, BeamLayout

_MOST_LEVELS = 12


def levels_db(beams: Iterable[Beam]) -> list[Message]:
    levels = {round(level, 1) for beam in beams if beam.pattern for level in beam.pattern.levels_db}
    return [Message("figure.short", value=level) for level in sorted(levels, reverse=True)]


def layout_sentences(layout: BeamLayout) -> list[Message]:
    count, levels = plural("notice.beams_read", len(layout.beams)), levels_db(layout.beams)
    return (
        [count, Message("notice.beam_levels", levels=and_list(levels))]
        if 0 < len(levels) <= _MOST_LEVELS
        else [count]
    )
