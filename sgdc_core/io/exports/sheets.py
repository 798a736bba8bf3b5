"""Results for spreadsheets: CSV and XLSX. Users' text never becomes a formula."""

from collections.abc import Iterator
from functools import partial
from typing import Any, BinaryIO

import numpy as np
import pandas as pd

from sgdc_core.columns import RESULT_COLUMNS, YIELDING_SUFFIX, free_names
from sgdc_core.io.export_columns import LAST_COLUMNS, RELEASED_SETTING_COLUMNS
from sgdc_core.io.exports.delimited import write_delimited
from sgdc_core.io.exports.own_numbers import stored_as_text, with_numbers
from sgdc_core.io.exports.rows import Export
from sgdc_core.io.exports.xlsx_cells import Book
from sgdc_core.language import CORE_TEXTS, Message
from sgdc_core.scenario import SETTINGS
from sgdc_core.sites.chain import Progress
from sgdc_core.words.verdict import footprints_sentence


def write_csv(
    export: Export, out: BinaryIO, brazilian: bool, progress: Progress | None, byte_order_mark: bool
) -> None:
    """Write every row, with the settings as columns."""
    names = free_names(list(export.settings), export.table.columns, YIELDING_SUFFIX)
    headers = dict(zip(export.settings, names, strict=True)) | export.added
    newer = [name for name in [*export.added, *export.settings] if name not in RELEASED_SETTING_COLUMNS]
    newer.sort(key=lambda name: LAST_COLUMNS.index(name) if name in LAST_COLUMNS else -1)
    order = [
        *RESULT_COLUMNS,
        *export.own_columns,
        *RELEASED_SETTING_COLUMNS,
    ]
    order += [headers[name] for name in newer]
    table = export.with_own(partial(stored_as_text, brazilian=brazilian)).table
    codes = np.zeros(len(table), dtype=np.int8)  # a setting's column holds its value just once
    settings = {
        name: pd.Categorical.from_codes(codes, [value])
        for name, value in zip(names, export.settings.values(), strict=True)
    }
    table = pd.concat([table, pd.DataFrame(settings)], axis=1)
    write_delimited(table[order], out, brazilian, progress, byte_order_mark)


def _setting_row(name: str, value: Any, lang: str) -> list[Any]:
    """A setting's name, value and meaning, and its origin if it has one."""
    text = CORE_TEXTS.in_language(lang)
    if name not in SETTINGS:
        return [name, value, text(f"export.{name}")]
    setting = SETTINGS[name]
    unit = f" ({setting.unit})" if setting.unit else ""
    return [name, value, text(f"setting.{name}") + unit, text(f"source.{setting.source}")]


def _about_rows(export: Export, lang: str) -> Iterator[list[Any]]:
    """The rows of the second sheet: the settings, then the meaning of each column."""
    text = CORE_TEXTS.in_language(lang)
    yield [text(f"export.{name}") for name in ("setting", "value", "meaning", "source")]
    for name, value in export.settings.items():
        if name == "footprints":
            yield [name, value, footprints_sentence(export.setup.layout, lang)]
        else:
            yield _setting_row(name, value, lang)
    yield []
    yield [text("export.column"), None, text("export.meaning")]
    for name in (*RESULT_COLUMNS, *export.added):
        yield [export.added.get(name, name), None, text(f"meaning.{name}")]


def write_xlsx(export: Export, out: BinaryIO, lang: str, progress: Progress | None) -> list[Message]:
    """Write every row and a sheet about them, and return what the format could not hold."""
    table = export.with_own(with_numbers).dated()
    with Book(out, progress) as book:
        book.add_table(CORE_TEXTS.text("export.sites", lang), table, wide=("name", "note"))
        about = [*_about_rows(export, lang), [], *([notice.text(lang)] for notice in book.notices())]
        book.add_blocks(CORE_TEXTS.text("export.about", lang), about, widths=(26, 14, 100, 24))
    return book.notices()
