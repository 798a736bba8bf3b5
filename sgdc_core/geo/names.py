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
_ALIKE = tuple(
    (re.compile(pattern), sound)
    for pattern, sound in (
        (r"\bd(?:[aeo]s?)? ", ""),
        ("th", "t"),
        ("y", "i"),
        ("z", "s"),
        ("j(?=[ei])", "g"),
        (r"([cglmnpt])\1", r"\1"),
        (" ", ""),
    )
)


def _sound(folded: str) -> str:
    for pattern, sound in _ALIKE:
        folded = pattern.sub(sound, folded)
    return folded


@cache
def _rows_by_sound() -> dict[str, list[int]]:
    """Former names too."""
    rows = defaultdict(set)
    for name, namesakes in _rows_by_name().items():
        rows[_sound(name)].update(namesakes)
    for code, name in pd.read_csv(DATA_DIR / "former_names.csv", dtype=str).to_numpy():
        rows[_sound(fold(name))].add(row_by_code()[code])
    return {sound: sorted(alike) for sound, alike in rows.items()}


@cache
def _ufs() -> list[str]:
    return cities()["uf"].tolist()


@cache
def _rows_by_name() -> dict[str, list[int]]:
    rows = defaultdict(list)
    for row, name in enumerate(cities()["name"].tolist()):
        rows[fold(name)].append(row)
    return dict(rows)


@cache
def row_by_code() -> dict[str, int]:
    """IBGE codes with and without their check digit."""
    return {str(code)[:digits]: row for row, code in enumerate(cities()["ibge_code"]) for digits in (6, 7)}


@cache
def _uf_by_spelling() -> dict[str, str]:
    table = states()
    return {
        fold(str(spelling)): uf
        for uf, name, code in zip(table.index, table["name"], table["ibge_code"], strict=True)
        for spelling in (uf, name, code)
    }


def uf_named(text: str) -> str | None:
    """The UF for an abbreviation, a state's name or its IBGE code."""
    return _uf_by_spelling().get(fold(text)) if text else None


def _found(text: str, uf: str | None, rows_for: Callable[[str], list[int]]) -> list[int]:
    """A name may end in its state."""
    if not (words := fold(text[:200]).split()):
        return []
    readings = [(words, uf)]
    for cut in range(max(len(words) - 4, 1), len(words)):
        if (named := uf_named(" ".join(words[cut:]))) and uf in (None, named):
            readings.append((words[:cut], named))
    for name, state in readings:
        if rows := [row for row in rows_for(" ".join(name)) if state in (None, _ufs()[row])]:
            return rows
    return []


def cities_named_exactly(text: str, uf: str | None = None) -> list[int]:
    """Rows of `cities()` with this IBGE code, or this name today, accents aside."""
    if (code := _CODE.fullmatch(text.strip())) and code[1] in row_by_code():
        return [row_by_code()[code[1]]]
    return _found(text, uf, lambda name: _rows_by_name().get(name, []))


def cities_named_alike(text: str, uf: str | None = None) -> list[int]:
    """Rows with this name in any spelling, today or in the past."""
    return _found(text, uf, lambda name: _rows_by_sound().get(_sound(name), []))


def cities_named(text: str, uf: str | None = None) -> list[int]:
    return cities_named_exactly(text, uf) or cities_named_alike(text, uf)


def suggest_cities(text: str, uf: str | None = None, limit: int = 6) -> list[int]:
    """Rows whose name holds the text, largest first; failing that, those with a similar spelling."""
    wanted, index = fold(text[:100]), _rows_by_name()
    if uf:
        index = {
            name: here for name, rows in index.items() if (here := [row for row in rows if _ufs()[row] == uf])
        }
    if not wanted:
        return []
    if rows := [row for name, rows in index.items() if wanted in name for row in rows]:
        return cities()["population"].iloc[rows].fillna(0).nlargest(limit).index.tolist()
    wanted = fold(re.split(r"[,/(]", text[:100])[0])
    similar = difflib.get_close_matches(wanted, index, limit, 0.75)
    return [row for name in similar for row in index[name]][:limit]


def labels(rows: list[int]) -> str:
    return "; ".join(cities()["label"].iloc[rows])


def not_found(text: str, uf: str | None = None) -> Message:
    """That no municipality has the name, with the state's nearest names, or its namesakes elsewhere."""
    name = excerpt(f"{text}, {uf}" if uf else text)
    if similar := [*suggest_cities(text, uf), *(cities_named(text) if uf else ())]:
        return Message("place.similar", name=name, choices=labels(similar))
    return Message("place.unknown", name=name)


def find_city(text: str) -> int:
    """The one municipality that the text names. Otherwise an `InputError` with the choices."""
    rows = cities_named(text)
    if len(rows) == 1:
        return rows[0]
    if rows:
        raise InputError("place.ambiguous", name=excerpt(text), choices=labels(rows))
    raise InputError.saying(not_found(text))
