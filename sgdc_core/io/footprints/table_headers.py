"""Which of a table's columns holds each property of a beam, by headers in Portuguese or English."""

import re
from collections.abc import Sequence

from sgdc_core.errors import InputError
from sgdc_core.geo.places import fold
from sgdc_core.language import Message, excerpt

_LINKING_WORDS = frozenset("de da do of the em in at no na o".split())
_BEAM = "(?:feixe|beam|spot)"
_IN_DEGREES = "deg|degrees?|graus?|decimal|decimais"
_OF_CENTRE = f"{_BEAM}|{_IN_DEGREES}|center|centre|centro|central|boresight|visada"
_AT_PEAK = f"{_BEAM}|peak|pico|max|maxim[ao]|maximum|center|centre|centro|satellite|satelite"


def _among(word: str, others: str) -> str:
    """A pattern for a header that has `word`, and apart from that only `others`."""
    return f"(?:(?:{others}) )*(?:{word})(?: (?:{others}))*"


# A header must match whole, so that another unit or quantity, as in "Largura (km)" or "EIRP na borda", is
# not taken for ours. For each property, the best spelling comes first.
_SPELLINGS = {
    "beam_id": (
        _among(_BEAM, f"{_BEAM}|id|n|num|numero|number|cod|codigo|code"),
        _among("name|nome", _BEAM),
        "id|n|num|numero|number|cod|codigo|code",
    ),
    "center_lat_deg": (_among("lat|latitude", f"{_OF_CENTRE}|n|s|sul|south"),),
    "center_lon_deg": (_among("lon|long|lng|longitude", f"{_OF_CENTRE}|e|l|w|oeste|west"),),
    "beamwidth_deg": (
        _among(
            "beamwidth|width|hpbw|largura|abertura",
            f"{_BEAM}|{_IN_DEGREES}|a|angular|angulo|3 ?d ?b|half power|meia potencia",
        ),
    ),
    "carriers": (_among("carriers?|portadoras?", "n|num|numero|number|count|qtde?|quantidade"),),
    "color": (_among("colou?r|cor", f"{_BEAM}|reuse|reuso|frequency|frequencia"),),
    "gateway": (_among("gateway|teleporto|teleport|estacao acesso", "name|nome|estacao"),),
    "eirp_dbw": (_among("eirp|e i r p|pire", f"{_AT_PEAK}|d ?bw"),),
    "gt_db_k": (_among("g t|gt", f"{_AT_PEAK}|d ?b ?k"),),
    "source": ("source",),
}


def _words(header: str) -> str:
    """The header's words, without case, accents or linking words."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|[º°]", " ", header[:80])
    return " ".join(word for word in fold(text).split() if word not in _LINKING_WORDS)


def beam_columns(header: Sequence[str]) -> dict[str, list[int]]:
    """For each property that the header names, the columns that do so equally well, counted from zero."""
    headings = [_words(cell) for cell in header]
    found = {}
    for name, spellings in _SPELLINGS.items():
        for spelling in spellings:
            columns = [column for column, words in enumerate(headings) if re.fullmatch(spelling, words)]
            if columns:
                found[name] = columns
                break
    return found


def one_column_each(header: Sequence[str]) -> dict[str, int]:
    """Each property's column. Raises InputError if two could be the same one, unless they only name beams."""
    chosen = {}
    for name, (first, *others) in beam_columns(header).items():
        if others and name != "beam_id":
            raise InputError(
                "beam_table.two_columns",
                first=excerpt(header[first]),
                second=excerpt(header[others[0]]),
                what=Message(f"beam_property.{name}"),
            )
        chosen[name] = first
    return chosen
