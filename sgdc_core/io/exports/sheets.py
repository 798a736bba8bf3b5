"""Results for spreadsheets: CSV and XLSX. Users' text never becomes a formula."""

from collections.abc import Iterator
from typing import Any, BinaryIO

import pandas as pd
import pyarrow

from sgdc_core.columns import RESULT_COLUMNS
from sgdc_core.io.cells import guard_formulas
from sgdc_core.io.export_columns import SETTING_COLUMNS
from sgdc_core.io.exports.rows import plain_rows, row_blocks, settings_used
from sgdc_core.io.exports.xlsx_cells import CellWriter, with_numbers
from sgdc_core.language import CORE_TEXTS, Message
from sgdc_core.scenario import SETTINGS
from sgdc_core.sites.chain import Progress
from sgdc_core.sites.evaluate import Setup
from sgdc_core.words.verdict import footprints_sentence


def write_csv(
    table: pd.DataFrame, setup: Setup, out: BinaryIO, brazilian: bool, progress: Progress | None
) -> None:
    """Built a column at a time, which is several times faster than `DataFrame.to_csv`."""
    separator, mark = (";", ",") if brazilian else (",", ".")

    def as_text(column: pd.Series) -> pd.Series:
        if column.dtype.kind == "f":
            text = pd.Series(pyarrow.array(column).cast(pyarrow.string()), dtype="str", index=column.index)
            return text.fillna("").str.replace(".", mark) if brazilian else text.fillna("")
        text = guard_formulas(column.astype("str").fillna(""))
        return text.mask(text.str.contains('[;,"\r\n]|^ '), '"' + text.str.replace('"', '""') + '"')

    settings = separator.join(as_text(pd.Series([value])).iat[0] for value in settings_used(setup).values())
    header = as_text(pd.Series([*map(str, table.columns), *SETTING_COLUMNS]))
    out.write(f"{separator.join(header)}\r\n".encode())
    for block in row_blocks(table, progress):
        rows = zip(*(as_text(block[name]).tolist() for name in block), strict=True)
        out.write("".join(f"{separator.join(row)}{separator}{settings}\r\n" for row in rows).encode())


def _about_rows(setup: Setup, lang: str) -> Iterator[list[Any]]:
    def text(key: str) -> str:
        return CORE_TEXTS.text(key, lang)

    yield [text(f"export.{name}") for name in ("setting", "value", "meaning", "source")]
    for name, setting in SETTINGS.items():
        meaning = f"{text(f'setting.{name}')} ({setting.unit})" if setting.unit else text(f"setting.{name}")
        yield [name, getattr(setup.scenario, name), meaning, text(f"source.{setting.source}")]
    yield ["footprints", setup.plan.source, footprints_sentence(setup.plan.source, lang)]
    yield ["date", setup.date.isoformat(), text("export.date")]
    yield []
    yield [text("export.column"), None, text("export.meaning")]
    for name in RESULT_COLUMNS:
        yield [name, None, text(f"meaning.{name}")]


def write_xlsx(
    table: pd.DataFrame, setup: Setup, out: BinaryIO, lang: str, progress: Progress | None
) -> list[Message]:
    import xlsxwriter  # slow to import

    table = table.reset_index(drop=True)
    for name in table.columns[len(RESULT_COLUMNS) :]:
        table[name] = with_numbers(table[name])
    cells = CellWriter()
    with xlsxwriter.Workbook(out, {"constant_memory": True, "use_zip64": True}) as book:
        bold = book.add_format({"bold": True})
        sites, about = (
            book.add_worksheet(CORE_TEXTS.text(f"export.{name}", lang)) for name in ("sites", "about")
        )
        for column, name in enumerate(table.columns):
            sites.set_column(column, column, 32 if name in ("name", "note") else max(len(str(name)) + 4, 12))
        sites.freeze_panes(1, 1)
        sites.autofilter(0, 0, len(table), len(table.columns) - 1)
        cells.write_row(sites, 0, list(table.columns), bold)
        rows = (row for block in row_blocks(table, progress) for row in plain_rows(block))
        for number, row in enumerate(rows, 1):
            cells.write_row(sites, number, row)
        for column, width in enumerate((26, 14, 100, 24)):
            about.set_column(column, column, width)
        is_heading = True
        for number, row in enumerate(
            [*_about_rows(setup, lang), [], *([n.text(lang)] for n in cells.notices())]
        ):
            cells.write_row(about, number, row, bold if is_heading else None)
            is_heading = not row
    return cells.notices()
