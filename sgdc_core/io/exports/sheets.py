"""Results for spreadsheets: CSV and XLSX. Users' text never becomes a formula."""

from collections.abc import Iterable, Iterator
from itertools import repeat
from typing import Any, BinaryIO

import pandas as pd
import pyarrow

from sgdc_core.columns import RESULT_COLUMNS, YIELDING_SUFFIX, free_names
from sgdc_core.io.cells import guard_formulas
from sgdc_core.io.export_columns import RELEASED_SETTING_COLUMNS
from sgdc_core.io.exports.rows import Export, row_blocks, settings_used
from sgdc_core.io.exports.xlsx_cells import Book, with_numbers
from sgdc_core.language import CORE_TEXTS, Message
from sgdc_core.scenario import SETTINGS
from sgdc_core.sites.chain import Progress
from sgdc_core.words.verdict import footprints_sentence


def write_csv(export: Export, out: BinaryIO, brazilian: bool, progress: Progress | None) -> None:
    """Built a column at a time, which is several times faster than `DataFrame.to_csv`."""
    separator, mark = (";", ",") if brazilian else (",", ".")

    def as_text(column: pd.Series) -> pd.Series:
        if column.dtype.kind == "f":
            text = pd.Series(pyarrow.array(column).cast(pyarrow.string()), dtype="str", index=column.index)
            return text.fillna("").str.replace(".", mark) if brazilian else text.fillna("")
        text = guard_formulas(column.astype("str").fillna(""))
        return text.mask(text.str.contains('[;,"\r\n]|^ '), '"' + text.str.replace('"', '""') + '"')

    used = settings_used(export.setup)
    names = free_names(list(used), export.table.columns, YIELDING_SUFFIX)
    settings = {
        name: as_text(pd.Series([value])).iat[0] for name, value in zip(names, used.values(), strict=True)
    }
    newer = names[len(RELEASED_SETTING_COLUMNS) :]
    order = [*RESULT_COLUMNS, *export.own_columns, *RELEASED_SETTING_COLUMNS, *export.added.values(), *newer]
    out.write(f"{separator.join(as_text(pd.Series(list(map(str, order)))))}\r\n".encode())
    for block in row_blocks(export.table, progress):
        columns: list[Iterable[str]] = [
            repeat(settings[name]) if name in settings else as_text(block[name]).tolist() for name in order
        ]
        out.write("".join(f"{separator.join(row)}\r\n" for row in zip(*columns, strict=False)).encode())


def _about_rows(export: Export, lang: str) -> Iterator[list[Any]]:
    text, setup = CORE_TEXTS.in_language(lang), export.setup
    yield [text(f"export.{name}") for name in ("setting", "value", "meaning", "source")]
    for name, value in settings_used(setup).items():
        if setting := SETTINGS.get(name):
            meaning = text(f"setting.{name}") + (f" ({setting.unit})" if setting.unit else "")
            yield [name, value, meaning, text(f"source.{setting.source}")]
        else:
            yield [
                name,
                value,
                footprints_sentence(value, lang) if name == "footprints" else text(f"export.{name}"),
            ]
    yield []
    yield [text("export.column"), None, text("export.meaning")]
    for name in (*RESULT_COLUMNS, *export.added):
        yield [export.added.get(name, name), None, text(f"meaning.{name}")]


def write_xlsx(export: Export, out: BinaryIO, lang: str, progress: Progress | None) -> list[Message]:
    table = export.dated()
    for name in export.own_columns:
        table[name] = with_numbers(table[name])
    with Book(out) as book:
        book.add_table(CORE_TEXTS.text("export.sites", lang), table, progress, wide=("name", "note"))
        about = [*_about_rows(export, lang), [], *([notice.text(lang)] for notice in book.notices())]
        book.add_blocks(CORE_TEXTS.text("export.about", lang), about, widths=(26, 14, 100, 24))
    return book.notices()
