"""What a workbook hides stays out, unless it is asked for."""

import io
import json
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableColumn, TableRow
from odf.text import P

from sgdc_core import plan_sites, read_sites

# The first column is empty, and the second row of sites and the last three columns are hidden.
ROWS = [
    ["", "Escola", "Latitude", "Longitude", "Zona", "CPF do diretor", "Plano (Mbps)", "Alunos"],
    ["", "Ipê", "-9.97", "-67.81", "Rural", "111.222.333-44", "60", "30"],
    ["", "Oculta", "-9.96", "-67.82", "Rural", "555.666.777-88", "60", "500"],
    ["", "Buriti", "-9.95", "-67.83", "Urbana", "999.000.111-22", "40", "12"],
]


def xlsx():
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append([cell or None for cell in row])
    book.active.row_dimensions[3].hidden = True
    book.active.column_dimensions.group("F", "H", hidden=True)
    book.save("list")


def xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Escolas")
    for row, cells in enumerate(ROWS):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
            sheet.col(column).hidden = column >= 5
    sheet.row(2).hidden = True
    book.save("list")


def ods():
    table = Table(name="Escolas")
    table.addElement(TableColumn(numbercolumnsrepeated=5))
    table.addElement(TableColumn(numbercolumnsrepeated=3, visibility="collapse"))
    for number, cells in enumerate(ROWS):
        row = TableRow(visibility="filter" if number == 2 else "visible")
        for text in cells:
            cell = TableCell(valuetype="string") if text else TableCell()
            cell.addElement(P(text=text))
            row.addElement(cell)
        table.addElement(row)
    book = OpenDocumentSpreadsheet()
    book.spreadsheet.addElement(table)
    book.save("list")


def excel_2003():
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    rows = [
        f'<Row ss:Hidden="{int(number == 2)}">'
        + "".join(f'<Cell><Data ss:Type="String">{cell}</Data></Cell>' for cell in cells)
        + "</Row>"
        for number, cells in enumerate(ROWS)
    ]
    table = f'<Table><Column ss:Index="6" ss:Span="2" ss:Hidden="1"/>{"".join(rows)}</Table>'
    book = (
        f'<Workbook xmlns="{space}" xmlns:ss="{space}"><Worksheet ss:Name="A">{table}</Worksheet></Workbook>'
    )
    Path("list").write_text(book, encoding="utf-8")


@pytest.mark.parametrize("write", [xlsx, xls, ods, excel_2003])
def test_hidden_rows_and_columns_are_left_out_and_a_hidden_speed_is_used(sgdc, write):
    write()
    with pytest.warns(UserWarning, match="keep-hidden"):
        plan = plan_sites(read_sites("list"))
    assert plan["name"].tolist() == ["Ipê", "Buriti"]
    assert plan["plan_guaranteed_mbps"].tolist() == [3, 2]
    assert list(plan.loc[:, "magnetic_azimuth_deg":"plan_outcome"])[1:-1] == ["Zona"]
    assert read_sites("list", keep_hidden=True).iloc[:, 5:].to_numpy().tolist() == [
        row[4:] for row in ROWS[1:]
    ]


@pytest.mark.parametrize(
    "export", ["a.csv", "a.kml", "a.geojson", "a.csv --brief", "a.xlsx", "a.xlsx --workbook"]
)
def test_no_export_has_a_hidden_column_even_if_an_option_names_it(sgdc, export):
    xlsx()
    name, *options = export.split()
    output = sgdc("plan", "list", "--where", "alunos>20", "--json", "-o", name, *options)
    assert json.loads(output.out)["sites"] == 1
    content = Path(name).read_bytes()
    if name.endswith("xlsx"):
        content = b"".join(map(zipfile.ZipFile(name).read, zipfile.ZipFile(name).namelist()))
    assert b"Rural" in content
    assert not any(word in content for word in (b"CPF", b"111.222", b"Plano (", b"Oculta"))


def test_the_options_that_keep_and_skip(sgdc):
    xlsx()
    kept = pd.read_csv(io.StringIO(sgdc("batch", "list", "--keep-hidden").out))
    assert kept["CPF do diretor"].count() == 3
    assert sgdc("batch", "list", "--skip-hidden") == sgdc("batch", "list")
