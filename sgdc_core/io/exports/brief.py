"""The brief table of a selection, as CSV or XLSX."""

from typing import BinaryIO

import pandas as pd

from sgdc_core.io.exports.delimited import write_delimited
from sgdc_core.io.exports.own_numbers import (
    is_surely_numbers,
    with_decimal_mark,
    with_numbers,
)
from sgdc_core.io.exports.xlsx_cells import Book
from sgdc_core.language import CORE_TEXTS, Message
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.chain import Progress, halves
from sgdc_core.words.rule_warnings import numeric_columns
from sgdc_core.words.site_tables import brief_table, own_columns_of_sites


def write_brief(
    selection: Selection,
    out: BinaryIO,
    file_format: str,
    lang: str,
    progress: Progress | None = None,
    byte_order_mark: bool = True,
    compared: bool = False,
) -> list[Message]:
    """Write the selection's brief table, and return what the format could not hold.

    `compared` adds the other figures that the Map page compares, and their terms.
    """
    rows = selection.rows_by_rank
    computing, writing = halves(progress)
    table = brief_table(selection.plan, rows, lang, computing, compared)
    columns = [cells for _, cells in table.items()]
    were_read = numeric_columns(selection.plan.listing, selection.plan.request)
    # Each column is judged whole, so that a selection reads its cells as the plan did.
    for place, (name, cells) in enumerate(own_columns_of_sites(selection.plan).items(), 1):
        if file_format == "xlsx":
            cells = with_numbers(cells, name in were_read)
        elif name in were_read or is_surely_numbers(cells):
            cells = with_decimal_mark(cells, file_format == "csv-br", name in were_read)
        columns[place] = cells.iloc[rows]
    if file_format != "xlsx":
        write_delimited(pd.concat(columns, axis=1), out, file_format == "csv-br", writing, byte_order_mark)
        return []
    text = CORE_TEXTS.in_language(lang)
    wide = [text(f"label.{name}") for name in ("name", "ibge_municipality", "reason", "note")]
    with Book(out, writing) as book:
        book.add_table(text("export.sites"), pd.concat(columns, axis=1), wide)
    return book.notices()
