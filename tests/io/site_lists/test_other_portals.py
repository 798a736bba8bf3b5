"""Lists that were once refused, or flagged for the wrong reason: each reported file, then others of its kind."""

import io
import json

import numpy as np
import openpyxl
import pandas as pd
import pyproj
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from odf import opendocument, table, text

from sgdc_core import InputError, plan_sites, read_sites
from sgdc_core.io.site_lists.cells.coordinates import parse_coordinate, plain_degrees
from tests.helpers import (
    COMMON_NAMES,
    COMMON_POINTS,
    FIXTURES,
    gives_results_or_a_clear_error,
    notices_of,
    points_of,
    results_of,
    sites_in,
    whole,
    zipped,
)

COMMON = list(zip(COMMON_NAMES, COMMON_POINTS, strict=True))


def reported(name):
    return (FIXTURES / "reported" / name).read_bytes()


def square(lat, lon):
    return [
        [lon + x, lat + y]
        for x, y in ((-0.01, -0.01), (0.01, -0.01), (0.01, 0.01), (-0.01, 0.01), (-0.01, -0.01))
    ]


def features(geometry, **members):
    listed = [
        {"type": "Feature", "properties": {"nome": name}, "geometry": geometry(*at)} for name, at in COMMON
    ]
    return json.dumps({"type": "FeatureCollection", "features": listed, **members})


def esri(geometry, **members):
    listed = [{"attributes": {"nome": name}, "geometry": geometry(*at)} for name, at in COMMON]
    return json.dumps({"features": listed, **members})


def overpass(shape):
    ways = [
        {"type": "way", "id": n, "tags": {"name": name}, **shape(n, *at)}
        for n, (name, at) in enumerate(COMMON)
    ]
    corners = [
        {"type": "node", "id": 10 * n + k, "lat": lat, "lon": lon}
        for n, (_, at) in enumerate(COMMON)
        for k, (lon, lat) in enumerate(square(*at)[:4])
    ]
    return json.dumps({"elements": ways + corners * ("nodes" in ways[0])})


def rows(header, cells):
    return header + "\n" + "".join(f"{name};{cells(*at)}\n" for name, at in COMMON)


def mercator(lat, lon):
    return list(pyproj.Transformer.from_crs(4326, 3857, always_xy=True).transform(lon, lat))


def dms(degrees, sign="-"):
    minutes, seconds = divmod(round(abs(degrees) * 3600, 4), 60)
    return f"{sign * (degrees < 0)}{minutes // 60:.0f};{minutes % 60:.0f};{seconds:.4f}".replace(".", ",")


def web_page(body_rows, header="<tr><th>Escola<th>Latitude<th>Longitude"):
    return (
        f"<html><body><table><tr><td>Menu</td></tr></table><table>{header}{''.join(body_rows)}</table></html>"
    )


HTML_ROWS = [
    f"<tr><td><b>{name}</b></td><td>{lat}</td><td>&nbsp;{lon}</td></tr>" for name, (lat, lon) in COMMON
]
EXCEL_XML = (
    '<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" '
    'xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="A"><Table>'
    + "".join(
        f'<Row><Cell><Data>{a}</Data></Cell><Cell ss:Index="3"><Data>{b}</Data></Cell><Cell><Data>{c}</Data></Cell></Row>'
        for a, (b, c) in [("Nome", ("lat", "lon")), *COMMON]
    )
    + "</Table></Worksheet></Workbook>"
)
FILES = {
    **{
        name: reported(name)
        for name in (
            *("closed_lines.geojson", "overpass_center.json", "esri_projected.json", "odk_geopoint.csv"),
            *("spoilt_lat_good_wkt.csv", "two_row_header.xlsx", "kml_space_separated.kml"),
        )
    },
    "lines that meet": features(
        lambda *at: {"type": "MultiLineString", "coordinates": [square(*at)[:3], square(*at)[2:]]}
    ),
    "closed WKT": rows(
        "nome;wkt", lambda *at: f"LINESTRING ({', '.join(f'{x} {y}' for x, y in square(*at))})"
    ),
    "multipoint": features(
        lambda lat, lon: {"type": "MultiPoint", "coordinates": [[lon, lat], [lon + 0.1, lat]]}
    ),
    "multipoint WKT": rows("nome;geom", lambda lat, lon: f"MULTIPOINT (({lon} {lat}), ({lon} {lat + 0.1}))"),
    "projected text": features(
        lambda *at: {"type": "Point", "coordinates": list(map(str, mercator(*at)))},
        crs={"type": "name", "properties": {"name": "EPSG:3857"}},
    ),
    "overpass geometry": overpass(
        lambda n, *at: {"geometry": [{"lat": y, "lon": x} for x, y in square(*at)]}
    ),
    "overpass nodes": overpass(lambda n, *at: {"nodes": [10 * n + k % 4 for k in range(5)]}),
    "overpass bounds": overpass(
        lambda n, y, x: {
            "bounds": {"minlat": y - 0.1, "maxlat": y + 0.1, "minlon": x - 0.1, "maxlon": x + 0.1}
        }
    ),
    "esri degrees": esri(lambda lat, lon: {"x": lon, "y": lat}, spatialReference={"wkid": 4674}),
    "esri rings": esri(lambda *at: {"rings": [square(*at)], "spatialReference": {"wkid": 4326}}),
    "esri's own code": esri(lambda *at: {"points": [mercator(*at)]}, spatialReference={"wkid": 102100}),
    "kobo": rows(
        "nome;Ponto GPS;_Ponto GPS_latitude;_Ponto GPS_longitude", lambda y, x: f"{y} {x} 0 5;{y};{x}"
    ),
    "odk shape": rows(
        "nome;area", lambda *at: '"' + ";".join(f"{y:.4f} {x:.4f} 0.0 0.0" for x, y in square(*at)) + '"'
    ),
    "signed angles": rows(
        "nome;lat_grau;lat_min;lat_seg;lon_grau;lon_min;lon_seg", lambda y, x: f"{dms(y)};{dms(x)}"
    ),
    "our own header": rows(
        "name;lat_deg;lat_min;lat_sec;lon_deg;lon_min;lon_sec", lambda y, x: f"{dms(y)};{dms(x)}"
    ),
    "lettered angles": rows(
        "nome;LONG;LONGM;LONGS;H;LAT;LATM;LATS;H", lambda y, x: f"{dms(x, '')};W;{dms(y, '')};S"
    ),
    "side in the header": rows(
        "nome;Latitude Sul;Min;Seg;Longitude Oeste;Min;Seg", lambda y, x: f"{dms(y, '')};{dms(x, '')}"
    ),
    "angles under two rows": rows(
        "Escola;Latitude;;;Longitude;;\n;Graus;Minutos;Segundos;Graus;Minutos;Segundos",
        lambda y, x: f"{dms(y)};{dms(x)}",
    ),
    "angles in any order": rows(
        "nome;lon_seg;lon_min;lon_g;lat_seg;lat_min;lat_g",
        lambda y, x: ";".join(f"{dms(y)};{dms(x)}".split(";")[::-1]),
    ),
    "web page": web_page(HTML_ROWS),
    "web page in 1252": web_page(HTML_ROWS).encode("cp1252"),
    "web page with spans": web_page(
        HTML_ROWS, "<tr><th rowspan=2>Escola<th colspan=2>Coordenadas<tr><th>Latitude<th>Longitude"
    ),
    "zipped web page": zipped({"escolas.xls": web_page(HTML_ROWS)}),
    "Excel 2003": EXCEL_XML,
}


@pytest.mark.parametrize("name", FILES)
def test_the_common_sites(name):
    results = results_of(FILES[name])
    assert results["name"].tolist() == COMMON_NAMES
    np.testing.assert_allclose(points_of(results), COMMON_POINTS, atol=2e-5)
    assert not results["note"].str.contains("Suspect").any()


@pytest.mark.parametrize("name", FILES)
@settings(max_examples=12)
@given(st.data())
def test_a_cut_or_spoilt_file_gives_results_or_a_clear_error(name, data):
    content = FILES[name].encode() if isinstance(FILES[name], str) else FILES[name]
    start = data.draw(st.integers(0, len(content)))
    patch = data.draw(st.sampled_from([None, b"", b"9" * 12, b'"', b"<", b"[]", b"null", b";"]))
    assert gives_results_or_a_clear_error(
        content[:start] + (b"" if patch is None else patch + content[start + 3 :])
    )


@given(st.floats(-33, 5), st.floats(-73, -35))
def test_split_angles_give_the_degrees_back(lat, lon):
    sites = sites_in(f"nome;lat_g;lat_m;lat_s;lon_g;lon_m;lon_s\nA;{dms(lat)};{dms(lon)}\n")
    assert points_of(sites)[0] == pytest.approx([lat, lon], abs=1e-7)


@given(st.from_regex(r"-?[0-9]{1,3}([.,][0-9]{1,20})?", fullmatch=True))
def test_a_column_of_plain_degrees_is_read_as_each_cell_would_be(cell):
    (degrees,) = plain_degrees(pd.Series([cell], dtype="str"), "lon_deg")
    assert (
        degrees == parse_coordinate(cell, "lon_deg")
        if np.isfinite(degrees)
        else abs(float(cell.replace(",", "."))) > 360
    )


def test_what_was_assumed_is_said():
    for name, words in (
        ("signed angles", "the latitude from “lat_grau, lat_min, lat_seg”"),
        ("multipoint", "placed at the first"),
        ("overpass nodes", "corners of outlines were left out: 16"),
        ("two_row_header.xlsx", "two rows"),
    ):
        assert words in notices_of(FILES[name])
    assert "only part of the list" in notices_of(
        esri(lambda y, x: {"x": x, "y": y}, exceededTransferLimit=True)
    )
    assert sites_in(FILES["odk_geopoint.csv"])["altitude_m"].tolist() == [150, 151, 152, 153]


def test_decimal_degrees_stand_over_split_angles_and_angles_with_no_side_are_suspect():
    both = rows(
        "nome;lat_g;lat_m;lat_s;lon_g;lon_m;lon_s;latitude;longitude", lambda y, x: f"1;2;3;40;5;6;{y};{x}"
    )
    assert points_of(sites_in(both)).tolist() == COMMON_POINTS
    unsigned = rows("nome;lat_g;lat_m;lat_s;lon_g;lon_m;lon_s", lambda y, x: f"{dms(y, '')};{dms(x, '')}")
    assert results_of(unsigned)["note"].str.contains("minus").all()


def test_a_row_with_a_bad_part_of_an_angle_is_invalid_and_a_bounding_box_is_no_angle():
    header = "nome;lat_g;lat_m;lat_s;lon_g;lon_m;lon_s\n"
    for row in ("A;;6;4;-60;1;30", "A;(3);6;4;(60);1;30", "A;-3;61;4;-60;1;30"):
        assert results_of(f"{header}{row}\nB;-3,00E+00;6;4;-60;1;30\n")["status"].tolist() == [
            "invalid",
            "covered",
        ]
    assert results_of(header + "A;(3);6;4;(60);1;30\n")["status"].tolist() == ["invalid"]
    boxed = sites_in("nome;lat;lon;lat_min;lon_min;lat_max;lon_max\nA;-3,1;-60,2;-4;-61;-3;-60\n")
    assert points_of(boxed).tolist() == [[-3.1, -60.2]]


@pytest.mark.parametrize(
    "header",
    [
        "Escola;Latitude;;;Longitude;;",
        "Escola;Latitude;;;Longitude;;\nA;-3;6;4;-60;1;30\n;Graus;Minutos;Segundos;Graus;Minutos;Segundos",
        "Escola;lat;a;b;lon;c;d",
    ],
)
def test_minutes_that_no_header_names_are_not_dropped_without_a_word(header, tmp_path):
    content = rows(header, lambda y, x: f"{dms(y)};{dms(x)}")
    assert "whole degrees" in notices_of(content)
    (tmp_path / "list.csv").write_text(content, encoding="utf-8")
    with pytest.warns(UserWarning, match="whole degrees"):
        read_sites(tmp_path / "list.csv")
    renamed = rows(
        "Escola;Latitude;lat_min;lat_sec;Longitude;lon_min;lon_sec", lambda y, x: f"{dms(y)};{dms(x)}"
    )
    np.testing.assert_allclose(points_of(sites_in(renamed)), COMMON_POINTS, atol=2e-5)
    assert "whole degrees" not in notices_of(renamed) + notices_of("nome;lat;lon\nA;-3;-60\n")


MERGED = [
    ("UF", "Município", "Escola"),
    ("PA", "Santarém", "Um"),
    ("", "", "Dois"),
    ("", "Belém", "Três"),
    ("PI", "Bom Jesus", "Quatro"),
]
SPANS = {(1, 0): 3, (1, 1): 2}


def merged_xls():
    sheet = (book := xlwt.Workbook()).add_sheet("S")
    for row, cells in enumerate(MERGED):
        for column, cell in enumerate(cells):
            if cell:
                sheet.write_merge(row, row + SPANS.get((row, column), 1) - 1, column, column, cell)
    book.save(out := io.BytesIO())
    return out.getvalue()


def merged_ods():
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="S")
    sheet.addElement(table.TableRow(numberrowsrepeated=2))
    for row, cells in enumerate(MERGED):
        sheet.addElement(line := table.TableRow())
        line.addElement(table.TableCell(numbercolumnsrepeated=2))
        for column, cell in enumerate(cells):
            spans = {"numberrowsspanned": SPANS.get((row, column), 1), "valuetype": "string"}
            line.addElement(made := table.TableCell(**spans) if cell else table.CoveredTableCell())
            if cell:
                made.addElement(text.P(text=cell))
    book.spreadsheet.addElement(sheet)
    book.write(out := io.BytesIO())
    return out.getvalue()


def merged_off_the_corner():
    sheet = (book := openpyxl.Workbook()).active
    for row, cells in enumerate(MERGED):
        for column, cell in enumerate(cells):
            sheet.cell(row + 4, column + 3, cell or None)
    for span in ("C5:C7", "D5:D6"):
        sheet.merge_cells(span)
    book.save(out := io.BytesIO())
    return out.getvalue()


def merged_page():
    cells = (
        [f"<td rowspan={SPANS.get((r, c), 1)}>{x}" for c, x in enumerate(row) if x]
        for r, row in enumerate(MERGED)
    )
    return web_page(("<tr>" + "".join(row) for row in cells), header="")


@pytest.mark.parametrize(
    "make", [lambda: reported("merged_down.xlsx"), merged_xls, merged_ods, merged_off_the_corner, merged_page]
)
def test_a_merged_cell_holds_for_all_its_rows(make):
    found = plan_sites(sites_in(make()))
    assert (found["ibge_municipality"] + " " + found["uf"]).tolist() == [
        "Santarém PA",
        "Santarém PA",
        "Belém PA",
        "Bom Jesus PI",
    ]
    assert "merged" in notices_of(make())


def test_a_group_names_the_columns_under_it():
    sites = sites_in("Escola;Município;Matrículas;\n;;Total;Rural\nIpê;Xapuri;10;4\n")
    assert (sites.columns[-2:].tolist(), len(sites)) == (["Matrículas Total", "Matrículas Rural"], 1)


@pytest.mark.parametrize(
    ("content", "towns"),
    [
        (reported("two_municipalities.csv"), ["Horizonte", "Maquiné", "Santarém"]),
        (
            "Comunidade;UF;Município\nA;CE;Horizonte e Pacajus\nB;PE;Abreu e Lima, Paulista\nC;PE;Abreu e Lima\n",
            ["Horizonte", "Abreu e Lima", "Abreu e Lima"],
        ),
    ],
)
def test_a_cell_that_names_two_municipalities_gives_the_first_with_a_note(content, towns):
    found = plan_sites(sites_in(content))
    assert found["ibge_municipality"].tolist() == towns
    assert found["note"].str.contains("several municipalities").tolist() == [True, True, False]


def test_a_point_in_the_second_of_two_municipalities_is_not_suspect():
    assert results_of("nome;municipio;lat;lon\nA;Manaus | Tefé;-3,35;-64,71\n")["note"].isna().all()


def test_a_name_that_is_cut_short_goes_by_the_code():
    found = plan_sites(sites_in(reported("short_city_name.csv")))
    assert found["ibge_municipality"].tolist() == ["São Mateus do Maranhão", "Santa Fé de Minas", "Santarém"]


def test_notes_give_the_true_cause():
    never_named = results_of(reported("suspect_state_never_named.csv"))
    assert never_named["lat_deg"].tolist() == [-28.5245, -26.4047, -26.9238]
    assert not never_named["note"].str.contains("state").any()
    assert results_of(reported("suspect_totals_sume.csv"))["note"].isna().all()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (reported("bare.dbf"), "dBase table"),
        (reported("network_link.kml"), "only links to another file, which is never opened"),
        (zipped({"doc.kml": reported("network_link.kml")}), "only links"),
        (web_page(HTML_ROWS)[:-60], "ends in the middle of its table"),
        ("<table></table>", "empty"),
        ("<table>" + "<tr>" * 1_100_000 + "</table>", "1,000,000 rows"),
        ("<table><tr><td colspan=9999999>a</table>", "1,000 columns"),
        ('<html><meta name="Excel Workbook Frameset"></html>', "another folder"),
        (EXCEL_XML[:-30], "not valid XML"),
        (EXCEL_XML.replace("?><Workbook", '?><!DOCTYPE a [<!ENTITY b "c">]><Workbook'), "entities"),
        (esri(lambda *at: dict(zip("xy", mercator(*at), strict=True))), "coordinate system"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_refusals_name_the_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        sites_in(content)


TOTALLED = "Escola;Município;UF;Alunos\nIpê;Xapuri;AC;30\nPampa;Alegrete;RS;12\nTotal;;;42\n"


def test_a_row_of_totals_is_skipped_and_a_full_export_keeps_it(sgdc, tmp_path):
    assert sum(whole(sites_in(TOTALLED), count="Alunos").count_sums.values()) == 42
    (tmp_path / "list.csv").write_text(TOTALLED, encoding="utf-8")
    for source, output in (("list.csv", "once.csv"), ("once.csv", "twice.csv")):
        said = sgdc("plan", source, "--json", "-o", output)
        assert (json.loads(said.out)["sites"], json.loads(said.out)["outcomes"]["invalid"]) == (2, 0)
        assert "1 row was skipped" in said.err
        assert pd.read_csv(output)["name"].tolist() == ["Ipê", "Pampa", "Total"]
    assert "Total" not in sgdc("plan", "list.csv", "--brief").out
