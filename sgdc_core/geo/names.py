"""Finding a municipality or a state by its name, a former name or its IBGE code."""

import difflib
import re
from collections import defaultdict
from collections.abc import Callable
from functools import cache

import pandas as pd

from sgdc_core.datafiles import DATA_DIR
from sgdc_core.errors import InputError
from sgdc_core.geo.places import cities, fold, states
from sgdc_core.language import Message, excerpt

_CODE = re.compile(r"(\d+)(?:[.,]0+| \D+)?")  # DATASUS writes the name after it
# Where spellings of one name differ, as in Moji and Mogi, Thomé and Tomé, Luiz and Luís, or "do" and "de".
_ALIKE = (
    (re.compile(r"\bd(?:[aeo]s?)? "), ""),
    (re.compile(r"\bst([ao]) "), r"sant\1 "),
    (re.compile("th"), "t"),
    (re.compile("y"), "i"),
    (re.compile("z"), "s"),
    (re.compile("j(?=[ei])"), "g"),
    (re.compile(r"([cglmnpt])\1"), r"\1"),
    (re.compile(" "), ""),
)


def _sound(folded: str) -> str:
    """A folded name reduced to what all its spellings share."""
    for pattern, sound in _ALIKE:
        folded = pattern.sub(sound, folded)
    return folded


@cache
def _rows_by_sound() -> dict[str, list[int]]:
    """The rows of `cities()` for the sound of each name, former names included."""
    rows = defaultdict(set)
    for name, namesakes in _rows_by_name().items():
        rows[_sound(name)].update(namesakes)
    for code, name in pd.read_csv(DATA_DIR / "former_names.csv", dtype=str).to_numpy():
        rows[_sound(fold(name))].add(row_by_code()[code])
    return {sound: sorted(alike) for sound, alike in rows.items()}


@cache
def _ufs() -> list[str]:
    """The UF of each row of `cities()`."""
    return cities()["uf"].tolist()


@cache
def _rows_by_name() -> dict[str, list[int]]:
    """The rows of `cities()` for each folded name."""
    rows = defaultdict(list)
    for row, name in enumerate(cities()["name"].tolist()):
        rows[fold(name)].append(row)
    return dict(rows)


@cache
def row_by_code() -> dict[str, int]:
    """The row of `cities()` for each IBGE code, with and without its check digit."""
    rows = {}
    for row, code in enumerate(cities()["ibge_code"]):
        digits = str(code)
        rows[digits[:6]] = row
        rows[digits[:7]] = row
    return rows


@cache
def _uf_by_spelling() -> dict[str, str]:
    table = states()
    ufs = {}
    for uf, name, code in zip(table.index, table["name"], table["ibge_code"], strict=True):
        for spelling in (uf, name, code):
            ufs[fold(str(spelling))] = uf
    return ufs


def uf_named(text: str) -> str | None:
    """The UF for an abbreviation, a state's name or its IBGE code."""
    return _uf_by_spelling().get(fold(text)) if text else None


def _matching_rows(text: str, uf: str | None, rows_for: Callable[[str], list[int]]) -> list[int]:
    """The rows that `rows_for` gives for the folded text, kept to the state `uf` if there is one.

    If the whole text matches none, its last words are tried as the name of a state.
    """
    words = fold(text[:200]).split()
    if not words:
        return []
    readings = [(words, uf)]
    first_cut = max(len(words) - 4, 1)  # a state's name has up to four words
    for cut in range(first_cut, len(words)):
        ending_uf = uf_named(" ".join(words[cut:]))
        if ending_uf and uf in (None, ending_uf):
            readings.append((words[:cut], ending_uf))
    for name_words, state in readings:
        namesakes = rows_for(" ".join(name_words))
        rows = [row for row in namesakes if state in (None, _ufs()[row])]
        if rows:
            return rows
    return []


def cities_named_exactly(text: str, uf: str | None = None) -> list[int]:
    """Rows of `cities()` with this IBGE code, or this name today, accents aside."""
    code = _CODE.fullmatch(text.strip())
    if code and code[1] in row_by_code():
        return [row_by_code()[code[1]]]
    return _matching_rows(text, uf, lambda name: _rows_by_name().get(name, []))


def cities_named_alike(text: str, uf: str | None = None) -> list[int]:
    """Rows of `cities()` with this name in any spelling, today or in the past."""
    return _matching_rows(text, uf, lambda name: _rows_by_sound().get(_sound(name), []))


def cities_named(text: str, uf: str | None = None) -> list[int]:
    """Rows of `cities()` with exactly this name or code; failing that, with another spelling of it."""
    return cities_named_exactly(text, uf) or cities_named_alike(text, uf)


def _rows_by_name_in(uf: str) -> dict[str, list[int]]:
    """The rows of `cities()` for each folded name in one state."""
    in_state = defaultdict(list)
    for name, rows in _rows_by_name().items():
        for row in rows:
            if _ufs()[row] == uf:
                in_state[name].append(row)
    return dict(in_state)


def suggest_cities(text: str, uf: str | None = None, limit: int = 6) -> list[int]:
    """Rows whose name holds the text, largest first; failing that, those with a similar spelling."""
    text = text[:100]
    wanted = fold(text)
    if not wanted:
        return []
    index = _rows_by_name_in(uf) if uf else _rows_by_name()
    rows = []
    for name, namesakes in index.items():
        if wanted in name:
            rows += namesakes
    if rows:
        populations = cities()["population"].iloc[rows].fillna(0)
        return populations.nlargest(limit).index.tolist()
    without_state = fold(re.split(r"[,/(]", text)[0])
    alike = [name for name in index if name[0] == without_state[:1]]  # a slip is seldom in the first letter
    for name in difflib.get_close_matches(without_state, alike, n=limit, cutoff=0.8):
        rows += index[name]
    return rows[:limit]


def labels(rows: list[int]) -> str:
    """The labels of some rows of `cities()` as one text, such as "Bonito, MS; Bonito, PA"."""
    return "; ".join(cities()["label"].iloc[rows])


def not_found(text: str, uf: str | None = None) -> Message:
    """The message that no municipality has the name.

    It offers the state's nearest names, and the namesakes elsewhere.
    """
    name = excerpt(f"{text}, {uf}" if uf else text)
    similar = suggest_cities(text, uf)
    if uf:
        similar += cities_named(text)
    if similar:
        return Message("place.similar", name=name, choices=labels(similar))
    return Message("place.unknown", name=name)


def find_city(text: str) -> int:
    """The row of the one municipality that the text names. Otherwise raises InputError with the choices."""
    rows = cities_named(text)
    if len(rows) == 1:
        return rows[0]
    if rows:
        raise InputError("place.ambiguous", name=excerpt(text), choices=labels(rows))
    raise InputError.saying(not_found(text))
