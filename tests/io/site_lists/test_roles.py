import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sgdc_core import InputError, read_sites
from sgdc_core.geo.names import cities_named, find_city
from tests.helpers import notices_of, points_of, results_of, sites_in

NAMES = ["Vila Aurora", "Boca do Igarapé", "Céu Claro"]
POINTS = [(-3.4712, -62.2531), (-9.5655, -69.1571), (3.1197, -60.5733)]
CELLS = {
    "name": NAMES,
    "lat": [str(lat).replace(".", ",") for lat, _ in POINTS],
    "lon": [str(lon).replace(".", ",") for _, lon in POINTS],
    "pair": [f"({lat}, {lon})" for lat, lon in POINTS],
    "wkt": [f"POINT ({lon} {lat})" for lat, lon in POINTS],
    "code": ["1301308", "1200500", "1400100"],
    "city": ["Codajás", "Sena Madureira", "Boa Vista"],
    "uf": ["AM", "AC", "RR"],
    "id": ["13000012", "12000345", "14000678"],
    "kind": ["Rural", "Rural", "Urbana"],
    "person": ["Ana Lima", "Rui Melo", "Eva Reis"],
    "area": ["12,53", "3,07", "140,11"],
    "far lat": ["-3,11", "-9,97", "2,82"],
    "far lon": ["-60,02", "-67,81", "-60,67"],
    "none": ["", "", ""],
}


def table(header, kinds):
    rows = zip(*(CELLS[kind] for kind in kinds.split(";")), strict=True)
    return "".join(f"{line}\n" for line in filter(None, [header, *map(";".join, rows)]))


@pytest.mark.parametrize(
    ("header", "kinds"),
    [
        ("NM_RESPONSAVEL;NOMEESCOLA;VL_LAT;VL_LONG", "person;name;lat;lon"),
        ("Diretor;Comunidade;LatDD;LongDD", "person;name;lat;lon"),
        ("Escola;NO_RAZAO_SOCIAL;Y;X", "id;name;lat;lon"),
        ("name;Localização;nom_assentamento;latitud;longitud", "none;kind;name;lat;lon"),
        ("Nome da Escola Municipal;Latitude;Longitude;LAT_GEO;LONG_GEO", "name;none;none;lat;lon"),
        ("Nome;lat_sede;long_escola;lat_escola", "name;far lat;lon;lat"),
        ("Nome;Latitude;Longtude", "name;lat;lon"),
        ("a;b;c;d;e", "id;name;lon;lat;area"),
        ("Sítio;Onde", "name;pair"),
        ("Nome;IBGE;forma", "name;code;wkt"),
        ("", "name;lat;lon"),
        ("", "id;name;wkt"),
    ],
)
def test_other_portals_headers(header, kinds):
    sites = sites_in(table(header, kinds))
    assert sites["name"].tolist() == NAMES
    np.testing.assert_array_equal(points_of(sites), POINTS)


@pytest.mark.parametrize(
    ("header", "kinds"),
    [
        ("Nome;c1", "name;code"),
        ("Nome;MUNIC;SIGLA", "name;city;uf"),
        ("Comunidade;lugar;onde", "name;city;uf"),
        ("Nome;Município;NM_MUN;Estado;SG_UF", "name;id;city;kind;uf"),
        ("", "city;uf"),
    ],
)
def test_the_municipality_is_told_by_its_cells(header, kinds):
    assert results_of(table(header, kinds))["nearest_city"].tolist() == [
        "Codajás",
        "Sena Madureira",
        "Boa Vista",
    ]


def test_a_column_that_contradicts_a_plain_one_is_not_taken():
    notes = results_of("Escola;Município;UF;cod_mun_regional\nA;Xapuri;AC;1200401\n")["note"]
    assert notes[0].endswith("seat of Xapuri, AC.")


def test_villages_that_are_named_like_towns_are_not_put_there():
    with pytest.raises(InputError, match="no columns"):
        sites_in("Comunidade;UF\nBoa Vista;PB\nSanta Luzia;PB\n")


@given(st.permutations(["name", "lat", "lon", "code", "id", "kind", "area", "uf", "none"]))
def test_the_order_of_unnamed_columns_does_not_matter(kinds):
    sites = sites_in(table(";".join(f"campo{n}" for n in range(len(kinds))), ";".join(kinds)))
    assert sites["name"].tolist() == NAMES
    np.testing.assert_array_equal(points_of(sites), POINTS)


@pytest.mark.parametrize(
    ("header", "kinds", "words"),
    [
        ("lat;lon;CNES", "lat;lon;id", "the sites have none"),
        ("Cidade;UF", "city;uf", "named after its municipality"),
        (
            "Nome;lat;lon;Lat sede;Long sede",
            "name;lat;lon;far lat;far lon",
            "not used: “Lat sede”, “Long sede”",
        ),
        ("Nome;IBGE;a;b;c;d", "name;code;lat;lon;far lat;far lon", "not used: “a”, “b”, “c”, “d”"),
        ("Nome;IBGE;UTM", "name;code;id", "not used: “UTM”"),
        ("", "name;lat;lon", "no header"),
    ],
)
def test_what_is_missing_or_unused_is_said(header, kinds, words):
    assert words in notices_of(table(header, kinds))


def test_a_plain_list_gets_no_notice():
    assert notices_of(table("Nome;Latitude;Longitude;Área;UF;Código", "name;lat;lon;area;uf;id")) == ""


def test_python_is_warned_of_seats_beside_an_unused_position(tmp_path):
    (tmp_path / "a.csv").write_text(table("Nome;IBGE;UTM", "name;code;id"), encoding="utf-8")
    with pytest.warns(UserWarning, match="“UTM”"):
        read_sites(tmp_path / "a.csv")


def test_half_a_position_is_refused():
    with pytest.raises(InputError, match=r"“Latitude” is half.*longitude"):
        sites_in(table("Nome;IBGE;Latitude", "name;code;lat"))


@pytest.mark.parametrize(
    ("row", "status", "words"),
    [
        ("Total;;;;", "invalid", "row of totals"),
        ("TOTAL GERAL;;;-9,9;-192", "invalid", "row of totals"),
        ("Total Manaus;Manaus;AM;;", "invalid", "row of totals"),
        (";Manaus Total;AM;;", "invalid", "row of totals"),
        ("Total de escolas;Manaus;AM;;", "invalid", "row of totals"),
        ("Média;;;-5,1;-60,2", "covered", "Suspect: this looks like a row of totals"),
        (";;;graus;graus", "invalid", "row of units"),
        ("texto;texto;sigla;(°);[decimal degrees]", "invalid", "row of units"),
        ("Colégio Total;Manaus;AM;;", "covered", "placed at the seat"),
        ("Total Energia;Manaus;AM;;", "covered", "placed at the seat"),
    ],
)
def test_totals_and_units(row, status, words):
    results = results_of(f"Escola;Município;UF;Latitude;Longitude\n{row}\nIpê;;AC;-10,6;-68,5\n")
    assert results["status"].tolist() == [status, "covered"]
    assert words in results["note"][0]


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("Parati", "Paraty, RJ"),
        ("Embu, SP", "Embu das Artes, SP"),
        ("Santarém PB", "Joca Claudino, PB"),
        ("Santarém", "Santarém, PA"),
        ("Alta Floresta do Oeste", "Alta Floresta D'Oeste, RO"),
        ("Santana do Livramento", "Sant'Ana do Livramento, RS"),
        ("120070 Xapuri", "Xapuri, AC"),
    ],
)
def test_former_and_variant_names(text, label):
    assert cities_named(text) == [find_city(label)]


def test_a_code_agrees_with_its_former_name():
    assert results_of("ibge;cidade\n2513653;Santarém\n")["nearest_city"][0] == "Joca Claudino"


def test_an_unknown_name_is_offered_the_nearest():
    notes = results_of("cidade;uf\nXapury do Acre;AC\nSena Madurera;AC\nManaus;AC\nXapuri;AC\n")["note"]
    assert notes[1].endswith("Close names: Sena Madureira, AC.")
    assert notes[2].endswith("Close names: Manaus, AM.")


def test_one_odd_cell_does_not_cost_a_column_of_names_its_role():
    rows = [
        f"{name},Regional {n},-3.{n}1,-60.25" for n, name in enumerate(["<b>Aurora</b>", "Ipê", "Maracá"])
    ]
    sites = sites_in("\n".join(["nome_aldeia,nome_cr,lat,lon", *rows]))
    assert sites["name"].tolist() == ["<b>Aurora</b>", "Ipê", "Maracá"]


@pytest.mark.parametrize(
    "cell", ["-62.2531 -3.4712", "https://maps.example/@-3.4712,-62.2531,9z", "Lat: -3,4712 Long: -62,2531"]
)
def test_a_position_among_other_text_is_not_passed_over_in_silence(cell):
    assert "not used: “onde”" in notices_of(f"nome;ibge;onde\nAurora;1301308;{cell}")


def test_a_pair_with_an_escaped_comma():
    sites = sites_in("nome;ibge;georef_location\nAurora;1301308;-3.4712\\,-62.2531")
    assert sites.loc[0, ["lat_deg", "lon_deg"]].tolist() == [-3.4712, -62.2531]
