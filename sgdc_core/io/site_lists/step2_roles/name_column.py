"""Which column holds the sites' names."""

from enum import IntEnum
from typing import NamedTuple

from sgdc_core.io.site_lists.cells import kinds
from sgdc_core.io.site_lists.cells.headers import (
    POSITIONS,
    NameRank,
    name_rank,
    place_kind,
    surely_names_the_site,
)
from sgdc_core.io.site_lists.step2_roles.sampled import HALF, MOST, Columns
from sgdc_core.numerals import speaks_of_a_code

_SOME = 0.3  # of a column's cells
_SURELY_A_NAME = kinds.SURELY_IS["name"]


class _Evidence(IntEnum):
    NONE = 0
    CODE = 1  # a site's number, which may only take the place of a poor name
    CELLS = 2
    HEADER = 3
    BOTH = 4


class _Score(NamedTuple):
    """What makes a column the sites' names, the weightiest first."""

    is_headed_just_name: bool
    tells_sites_apart: bool
    evidence: _Evidence
    kind_of_place: float  # a school beats its village
    plainness: int
    rank: NameRank
    variety: float


def _reads_as_names(columns: Columns, column: int) -> bool:
    """Whether a column's cells are words, and not streets, people, providers or a survey's answers."""
    header, sample = columns.header[column], columns.sample(column)
    share = HALF if name_rank(header) >= NameRank.NAME else MOST
    if not columns.passes(column, kinds.COULD_BE["name"], share):
        return False
    if surely_names_the_site(header):
        return True
    are_answers = len(set(sample)) < min(6, len(sample)) and all(answer.islower() for answer in sample)
    others = (kinds.is_a_street, kinds.is_a_person, kinds.is_a_provider)
    return not are_answers and not any(columns.passes(column, test, _SOME) for test in others)


def _variety(columns: Columns, column: int) -> float:
    """The number of different texts in a column, as a share of the sampled rows that are no repeats."""
    placing = [columns.roles[role] for together in POSITIONS for role in together if role in columns.roles]
    texts = columns.texts[column]
    rows = set(zip(texts, *(columns.texts[each] for each in placing), strict=True)) if placing else texts
    return len(set(texts) - {""}) / len(rows)


def _evidence(columns: Columns, column: int, variety: float, is_plain: bool) -> _Evidence:
    """What says that a column has the sites' names."""
    rank = name_rank(columns.header[column])
    if rank is not NameRank.NAME and columns.passes(column, kinds.is_a_street):
        return _Evidence.NONE
    if not _reads_as_names(columns, column):
        is_code = rank is NameRank.PLACE and variety >= 0.8 and speaks_of_a_code(columns.header[column])
        return _Evidence.HEADER if is_plain else _Evidence.CODE if is_code else _Evidence.NONE
    if is_plain or rank >= NameRank.NAME or (rank is NameRank.PLACE and variety >= 0.5):
        return _Evidence.BOTH
    are_distinct = variety >= 0.8 and len(columns.rows) > 2 and columns.passes(column, _SURELY_A_NAME, MOST)
    are_establishments = variety >= _SOME and columns.passes(column, kinds.is_an_establishment, MOST)
    return _Evidence.CELLS if are_distinct or are_establishments else _Evidence.NONE


def name_candidates(columns: Columns) -> list[int]:
    """The free columns that may hold the sites' names, the best first."""
    plain = columns.plain("name")
    scores = {}
    for column in columns.filled(columns.free()):
        header = columns.header[column]
        rank = name_rank(header)
        variety = _variety(columns, column)
        evidence = _evidence(columns, column, variety, column in plain)
        if rank is NameRank.OTHER_THING or not evidence:
            continue
        is_just_name = header == "name" or (evidence is _Evidence.BOTH and header.lower() in ("name", "nome"))
        kind = place_kind(header) if columns.passes(column, _SURELY_A_NAME) else None
        specific = (2 if column in plain else 0.5) if kind is None else kind
        plainness = -[*plain, column].index(column)
        scores[column] = _Score(is_just_name, variety > 0.5, evidence, specific, plainness, rank, variety)
    found = {(score.evidence, score.rank) for score in scores.values()}
    if all(evidence is _Evidence.CODE for evidence, _ in found):
        return []
    if (_Evidence.BOTH, NameRank.NAME_OF_PLACE) in found:  # no free text beats "Nome da escola"
        scores = {column: score for column, score in scores.items() if score.evidence is not _Evidence.CELLS}
    return sorted(scores, key=scores.__getitem__, reverse=True)
