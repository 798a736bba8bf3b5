"""The brief table of a selection, as CSV or XLSX."""

import codecs
from typing import BinaryIO

import pandas as pd

from sgdc_core.io.exports.delimited import write_delimited
from sgdc_core.io.exports.xlsx_cells import Book, with_numbers
from sgdc_core.language import CORE_TEXTS, Message
from sgdc_core.planning.brief import brief_table
from sgdc_core.planning.chosen import Chosen
from sgdc_core.sites.chain import Progress, halves


def write_brief(
    chosen: Chosen,
    out: BinaryIO,
    file_format: str,
    lang: str,
    progress: Progress | None = None,
    byte_order_mark: bool = True,
) -> list[Message]:
    computing, writing = halves(progress)
    table = brief_table(chosen.plan, chosen.rows, lang, computing)
    columns = [cells for _, cells in table.items()]
    if file_format != "xlsx":
        out.write(codecs.BOM_UTF8 if byte_order_mark else b"")
        write_delimited(list(table.columns), columns, out, file_format == "csv-br", writing)
        return []
    own = slice(1, 1 + chosen.plan.listing.own.shape[1])
    columns[own] = map(with_numbers, columns[own])
    text = CORE_TEXTS.in_language(lang)
    wide = [text(f"label.{name}") for name in ("name", "ibge_municipality", "reason", "note")]
    with Book(out, writing) as book:
        book.add_table(text("export.sites"), pd.concat(columns, axis=1), wide)
    return book.notices()
