"""Beams from a table, such as a CSV file or a workbook, with a row for each."""

import math
import re
from typing import Any

import pandas as pd

from sgdc_core.errors import InputError
from sgdc_core.geo.geometry import look
from sgdc_core.geo.orbit_view import SLOT_DEG
from sgdc_core.geo.places import state_at
from sgdc_core.io.cells import unguard_formulas
from sgdc_core.io.footprints.defaults import (
    APERTURE,
    Draft,
    check_beam_count,
    checked_number,
    gateway_in,
    unused_notices,
)
from sgdc_core.io.footprints.table_headers import beam_columns, one_column_each
from sgdc_core.io.site_lists.cells.headers import can_place
from sgdc_core.io.site_lists.step1_table.formats import read_table
from sgdc_core.io.site_lists.step2_roles.guess import find_roles
from sgdc_core.io.site_lists.step3_positions.rows import PlacedRows, place_rows
from sgdc_core.io.site_lists.step4_checks.slips import flag_slips
from sgdc_core.io.site_lists.table import RawTable
from sgdc_core.language import Message, and_list, excerpt
from sgdc_core.numerals import StoredNumber, cell_text, with_origin
from sgdc_core.satellite.beams import MODELLED
from sgdc_core.sites.remarks import Flag, LatLon, Remark
from sgdc_core.units import read_in

# The properties that are plain numbers, which no list of sites has, each with its unit.
_UNITS = {"beamwidth_deg": "°", "carriers": "", "eirp_dbw": "dBW", "gt_db_k": "dB/K"}
_BEYOND_BRAZIL_KM = 500  # a real beam's centre may be this far out
_NO_TABLE = ("file.no_rows", "file.unknown_zip")
_MOST_SHEETS_TRIED = 10


def _has_beams(table: RawTable) -> bool:
    return beam_columns(table.header).keys() >= set(APERTURE)


def _table_in(data: bytes) -> RawTable:
    """The first of a file's sheets that has a beam's columns, or else the likeliest."""
    try:
        first = read_table(data)
    except InputError as error:
        if error.message.key in _NO_TABLE:
            raise InputError("beams.unknown_format") from None
        raise
    if _has_beams(first):
        return first
    for sheet in first.sheets[1:_MOST_SHEETS_TRIED]:
        try:
            other = read_table(data, sheet)
        except InputError:  # a sheet of notes, say
            continue
        if _has_beams(other):
            return other
    return first


def _why_no_beams(table: RawTable) -> InputError:
    """The error for a table that lacks a beam's centre or width."""
    found = beam_columns(table.header)
    if not _UNITS.keys() & found.keys():
        names_beams = re.search("(?i)feixe|beam", " ".join(table.header))
        has_header = all(notice.key != "notice.no_header" for notice in table.notices)
        if not has_header:
            return InputError("beam_table.no_header")
        if not names_beams and can_place(find_roles(table)):
            return InputError("beam_table.sites")
        if not found:
            return InputError("beams.unknown_format")
    missing = [Message(f"beam_property.{name}") for name in APERTURE if name not in found]
    header = excerpt(", ".join(table.header), 200)
    return InputError("beam_table.missing", what=and_list(missing), header=header)


def _as_digits(cells: pd.Series, unit: str) -> list[str]:
    """The cells, with each number in plain digits. None reaches a thousand, so any mark is for decimals."""
    decimals = with_origin(cells.str.replace(",", "."), list(range(len(cells))), StoredNumber)
    numbers = read_in(unit, decimals.rename("")).values.tolist()
    return [
        cell if math.isnan(number) else cell_text(number) for cell, number in zip(cells, numbers, strict=True)
    ]


def _texts(table: RawTable, columns: dict[str, int]) -> pd.DataFrame:
    """A column of text for each property, which is empty where a cell holds no value."""
    texts = pd.DataFrame({name: table.filled(columns, name) for name in columns})
    if "beam_id" in columns:  # "NA" may well be a beam's name
        names = table.cells[columns["beam_id"]].str.strip()
        texts["beam_id"] = unguard_formulas(names) if table.delimited else names
    for name, unit in _UNITS.items():
        if name in columns:
            texts[name] = _as_digits(texts[name], unit)
    if "color" in columns:  # "Azul" is "azul", and "1,0" is "1"
        texts["color"] = texts["color"].str.lower().str.replace(r"^(\d+)[.,]0+$", r"\1", regex=True)
    return texts


def _properties(row: dict[str, str], headers: dict[str, str], centre: LatLon) -> dict[str, Any]:
    """What a row says of its beam. Raises InputError if a cell is missing or cannot be used."""
    lat_deg, lon_deg = centre
    if look(lat_deg, lon_deg, 0.0, SLOT_DEG).elevation_deg <= 0:
        raise InputError("beam_table.out_of_sight", lat=lat_deg, lon=lon_deg)
    given: dict[str, Any] = {name: text for name, text in row.items() if text}
    given |= {"center_lat_deg": lat_deg, "center_lon_deg": lon_deg}
    for name in ("center_lat_deg", *_UNITS):
        if name in given:
            given[name] = checked_number(given, name, f"“{headers[name]}”")
    gateway_in(given)  # so that an unknown one is refused with its line
    return given


def _is_no_beam(remark: Remark | None) -> bool:
    return remark is not None and (remark.flag is Flag.SKIPPED or remark.message.key == "suspect.totals")


def _drafts(table: RawTable, columns: dict[str, int], placed: PlacedRows) -> list[Draft]:
    """A beam for each row that is one. Raises InputError, with its line, at the first bad one."""
    headers = {name: excerpt(table.header[column]) for name, column in columns.items()}
    lines_by_id: dict[str, int] = {}
    drafts: list[Draft] = []
    for index, row in enumerate(_texts(table, columns).to_dict("records")):
        remark, line = placed.remarks[index], table.lines[index]
        if index in table.hidden_rows or _is_no_beam(remark):
            continue
        beam_id = row.setdefault("beam_id", str(len(drafts) + 1))
        try:
            for name in () if index in table.faults else ("beam_id", *APERTURE):
                if not row[name]:
                    raise InputError("beam_table.empty_cell", header=headers[name])
            if remark and remark.flag is Flag.INVALID:
                raise InputError.saying(remark.message.values["cause"])
            if beam_id in lines_by_id:
                raise InputError("beam_table.repeated", beam=excerpt(beam_id), line=lines_by_id[beam_id])
            centre = float(placed.lat_deg[index]), float(placed.lon_deg[index])
            drafts.append(Draft(_properties(row, headers, centre)))
        except InputError as error:
            raise InputError("beam_table.at_line", line=line, cause=error.message) from None
        lines_by_id[beam_id] = line
    return drafts


def _row_notices(table: RawTable, placed: PlacedRows) -> list[Message]:
    """The notes that a site would get, on the rows that are skipped and on the centres far from Brazil."""
    is_far = pd.isna(state_at(placed.lat_deg, placed.lon_deg, _BEYOND_BRAZIL_KM))
    notices = []
    for index, remark in enumerate(placed.remarks):
        if _is_no_beam(remark):
            notices.append(Message("beam_table.skipped", line=table.lines[index]))
        elif remark and remark.flag is Flag.SUSPECT and is_far[index] and index not in table.hidden_rows:
            notices.append(Message("beam_table.at_line", line=table.lines[index], cause=remark.message))
    return notices


def _notices(table: RawTable, columns: dict[str, int]) -> list[Message]:
    """What there is to say about the table as a whole, and about its columns that are not used."""
    notices = [notice for notice in table.notices if notice.key != "notice.other_sheets"]
    if table.hidden_rows:
        notices.append(Message("beam_table.hidden_rows", count=len(table.hidden_rows)))
    if "beam_id" not in columns:
        notices.append(Message("beam_table.numbered"))
    used = set(columns.values())
    if not (table.filled(columns, "source") == MODELLED).any():
        used.discard(columns.get("source", -1))
    unused = []
    for column, header in enumerate(table.header):
        if column not in used and (header or table.cells[column].str.strip().any()):
            unused.append(header or f"#{column + 1}")
    return notices + unused_notices(unused)


def table_drafts(data: bytes) -> tuple[list[Draft], list[Message]]:
    """The beams in a table's file, and the notices. Raises InputError if it is no table of beams."""
    table = _table_in(data)
    if not _has_beams(table):
        raise _why_no_beams(table)
    check_beam_count(len(table.cells))
    columns = one_column_each(table.header)
    if "beam_id" in columns and not table.cells[columns["beam_id"]].any():
        del columns["beam_id"]
    roles = {"lat_deg": columns["center_lat_deg"], "lon_deg": columns["center_lon_deg"]}
    placed = flag_slips(place_rows(table, roles | {"name": columns.get("beam_id", 0)}))
    return _drafts(table, columns, placed), _notices(table, columns) + _row_notices(table, placed)
