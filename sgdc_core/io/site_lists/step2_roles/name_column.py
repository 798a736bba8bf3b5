"""Which column holds the sites' names."""

from collections.abc import Iterator
from itertools import permutations

from sgdc_core.io.site_lists.cells.headers import NameRank, name_rank, place_kind, surely_names_the_site
from sgdc_core.io.site_lists.cells.kinds import (
    COULD_BE,
    is_a_person,
    is_a_provider,
    is_a_street,
    is_an_establishment,
)
from sgdc_core.io.site_lists.step2_roles.sampled import HALF, MOST, Columns

_SOME = 0.3  # of a column's cells


def _names_something_else(columns: Columns, column: int) -> bool:
    """Whether a column with a doubtful header has streets, people, providers or a survey's answers."""
    if surely_names_the_site(columns.header[column]):
        return False
    sample = columns.sample(column)
    answers = set(sample)
    if len(answers) < min(6, len(sample)) and all(answer.islower() for answer in answers):
        return True
    return any(columns.passes(column, test, _SOME) for test in (is_a_street, is_a_person, is_a_provider))


def _holds_names(columns: Columns, column: int, rank: NameRank) -> bool:
    """Whether a column's cells read as sites' names. Fewer need to under a header that says "name"."""
    if rank is NameRank.OTHER_THING:
        return False
    share = HALF if rank >= NameRank.NAME else MOST
    return columns.passes(column, COULD_BE["name"], share) and not _names_something_else(columns, column)


def _variety(columns: Columns, column: int) -> float:
    """The number of different texts in a column, as a share of the sampled rows."""
    texts = {text.strip() for text in columns.rows[column]}
    return len(texts - {""}) / len(columns.rows)


def _nested_places(
    columns: Columns, worded: list[int], by_cells: list[int], variety: dict[int, float]
) -> list[tuple[int, int]]:
    """The pairs of columns where the second's places lie within the first's, as schools do in villages."""
    kinds = {}
    for column in worded:
        kind = place_kind(columns.header[column])
        if kind is not None:
            kinds[column] = kind
    nested = []
    for outer, inner in permutations(kinds, 2):
        if kinds[outer] < kinds[inner] and inner in by_cells and 2 * variety[inner] >= variety[outer]:
            nested.append((outer, inner))
    return nested


def name_candidates(columns: Columns) -> Iterator[int]:
    """The free columns that may hold the sites' names, the best first."""
    plain = columns.filled(columns.plain("name"))
    ranks = {column: name_rank(columns.header[column]) for column in columns.free()}
    worded = [column for column, rank in ranks.items() if _holds_names(columns, column, rank)]
    variety = {column: _variety(columns, column) for column in worded}
    worded.sort(key=lambda column: (variety[column] >= 0.5, ranks[column], variety[column]), reverse=True)
    by_cells = columns.unnamed("name")

    # The most specific place wins: a village over its district, and a school over its village.
    nested = _nested_places(columns, worded, by_cells, variety)
    containers = {outer for outer, _ in nested}
    plain = [column for column in plain if column not in containers]
    worded = [column for column in worded if column not in containers]

    for column in plain:
        if columns.header[column] == "name" or column in worded:
            yield column
    for column in worded:  # such as "nome_aldeia"
        if ranks[column] >= NameRank.NAME and (variety[column] >= 0.5 or not plain):
            yield column
    yield from plain  # though they hold codes
    for column in worded:  # such as "Aldeia"
        if ranks[column] > NameRank.NOTHING and variety[column] >= 0.5:
            yield column
    for _, inner in nested:
        if inner in worded:
            yield inner
    for column in worded:
        if variety[column] >= 0.3 and columns.passes(column, is_an_establishment, MOST):
            yield column
    for column in worded:
        if variety[column] >= 0.8 and len(columns.rows) > 2 and column in by_cells:
            yield column
