"""What was understood of a user's footprints."""

from collections.abc import Iterable

from sgdc_core.language import Message, and_list, plural
from sgdc_core.satellite.beams import Beam, BeamLayout

_MOST_LEVELS = 12


def levels_db(beams: Iterable[Beam]) -> list[Message]:
    """The distinct levels of the beams' contours, to a tenth of a decibel, the highest first."""
    levels: set[float] = set()
    for beam in beams:
        if beam.pattern:
            levels.update(round(level, 1) for level in beam.pattern.levels_db)
    return [Message("figure.short", value=level) for level in sorted(levels, reverse=True)]


def layout_sentences(layout: BeamLayout) -> list[Message]:
    """Sentences that say how many beams were read, and their levels if there are few enough to list."""
    sentences = [plural("notice.beams_read", len(layout.beams))]
    levels = levels_db(layout.beams)
    if 0 < len(levels) <= _MOST_LEVELS:
        sentences.append(Message("notice.beam_levels", levels=and_list(levels)))
    return sentences
