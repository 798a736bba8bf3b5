"""A layout as a table with a row for each beam, which the footprint reader takes back."""

from typing import BinaryIO

import pandas as pd

from sgdc_core.errors import InputError
from sgdc_core.io.exports.delimited import write_delimited
from sgdc_core.io.exports.xlsx_cells import Book
from sgdc_core.language import Message
from sgdc_core.satellite.beams import MODELLED, MODELLED_FIELDS, OWN_POWER_FIELDS, BeamLayout


def _table(layout: BeamLayout) -> pd.DataFrame:
    """A row for each beam. A model, or a file that says it is one, is marked so in a last column."""
    if layout.has_contours:
        raise InputError("beam_table.contours")
    table = pd.DataFrame({name: layout.values(name) for name in (*MODELLED_FIELDS, *OWN_POWER_FIELDS)})
    if layout.is_a_model:
        table["source"] = MODELLED
    return table


def write_beams_csv(layout: BeamLayout, out: BinaryIO, brazilian: bool = False) -> None:
    """Write the beams as CSV. Raises InputError if any is given by contours."""
    write_delimited(_table(layout), out, brazilian)


def write_beams_workbook(layout: BeamLayout, out: BinaryIO, lang: str) -> None:
    """Write the beams as a workbook. Raises InputError if any is given by contours."""
    table = _table(layout)
    with Book(out) as book:
        book.add_table(Message("plan.beams").text(lang), table, wide=["gateway"])
