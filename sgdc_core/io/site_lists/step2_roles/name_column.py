"""Which column holds the sites' names."""

from enum import IntEnum

from sgdc_core.io.site_lists.cells import kinds
from sgdc_core.io.site_lists.cells.headers import (
    POSITIONS,
    NameRank,
    name_rank,
    place_kind,
    surely_names_the_site,
)
from sgdc_core.io.site_lists.step2_roles.sampled import HALF, MOST, Columns

_SOME = 0.3  # of a column's cells
_SURELY_A_NAME = kinds.SURELY_IS["name"]


class _Evidence(IntEnum):
    NONE = 0
    CODE = 1  # a site's number, which may only take the place of a poor name
    CELLS = 2
    HEADER = 3
    BOTH = 4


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
        is_code = rank is NameRank.PLACE and variety >= 0.8 and columns.passes(column, str.isdigit)
        return _Evidence.HEADER if is_plain else _Evidence.CODE if is_code else _Evidence.NONE
    if is_plain or rank >= NameRank.NAME or (rank is NameRank.PLACE and variety >= 0.5):
        return _Evidence.BOTH
    are_distinct = variety >= 0.8 and len(columns.rows) > 2 and columns.passes(column, _SURELY_A_NAME, MOST)
    are_establishments = variety >= _SOME and columns.passes(column, kinds.is_an_establishment, MOST)
    return _Evidence.CELLS if are_distinct or are_establishments else _Evidence.NONE


def name_candidates(columns: Columns) -> list[int]:
    """The free columns that may hold the sites' names, the best first.

    Unless one is headed just "name", a column that tells the sites apart beats one whose values repeat. Then
    the evidence decides, then the more specific place, such as a school over its village, then the header.
    """
    plain = columns.plain("name")
    scores = {}
    for column in columns.filled(columns.free()):
        header = columns.header[column]
        if name_rank(header) is NameRank.OTHER_THING:
            continue
        variety = _variety(columns, column)
        evidence = _evidence(columns, column, variety, column in plain)
        is_just_name = header == "name" or (evidence is _Evidence.BOTH and header.lower() in ("name", "nome"))
        kind = place_kind(header) if columns.passes(column, _SURELY_A_NAME) else None
        specific = (2 if column in plain else 0.5) if kind is None else kind
        plainness = -[*plain, column].index(column)
        if evidence:
            scores[column] = (
                is_just_name,
                variety > 0.5,
                evidence,
                specific,
                plainness,
                name_rank(header),
                variety,
            )
    has_only_codes = all(evidence is _Evidence.CODE for _, _, evidence, *_ in scores.values())
    return [] if has_only_codes else sorted(scores, key=scores.__getitem__, reverse=True)
