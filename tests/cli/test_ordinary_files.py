"""Ordinary files that are easily misread. Each kind has two, written differently."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sgdc_core import InputError, plan_sites
from sgdc_core.io.files import decode
from sgdc_core.io.footprints.reader import layout_from_bytes
from sgdc_core.io.joining import joined
from sgdc_core.planning.demand import demand_of
from tests.helpers import notices_of, points_of, results_of, sites_in


def near(header, *cells, separator=";"):
    """A list of sites in one beam, with these further columns."""
    rows = [
        f"Escola {n};-9.4{n % 10}1;-40.5{n // 10}1;".replace(";", separator) + str(each)
        for n, each in enumerate(cells)
    ]
    return "\n".join(["Nome;Latitude;Longitude;".replace(";", separator) + header, *rows])


@pytest.fixture
def run(sgdc):
    """Run a command on `given.csv`, with `new.csv` at hand. Gives its JSON, and its notices in one line."""
    Path("new.csv").write_text("Nome;lat;lon\nNova A;-9,31;-40,41\nNova B;-9,32;-40,42\n")

    def with_file(content, *arguments, code=0):
        Path("given.csv").write_text(content, encoding="utf-8")
        done = sgdc(*arguments, "--json", code=code)
        return json.loads(done.out or "{}"), " ".join(done.err.split())

    return with_file


def served(run, content, *options):
    run(content, "plan", *options, "-o", "out.csv")
    return (pd.read_csv("out.csv")["plan_outcome"] == "connected").sum()


# Units and placeholders


@pytest.mark.parametrize(
    ("header", "cells", "chosen"),
    [
        ("Velocidade (kbps)", (512, 4096), []),
        ("Taxa em kbit/s", ("512", "4,0960 Mbps"), ["--column", "plan_mbps=4"]),
    ],
)
def test_a_header_gives_its_unit_to_the_cells_that_have_none(run, header, cells, chosen):
    run(near(header, *cells), "plan", "given.csv", *chosen, "--set", "contention=1", "-o", "out.csv")
    assert pd.read_csv("out.csv")["plan_guaranteed_mbps"].tolist() == [0.512, 4.096]


def test_two_lists_in_different_units_are_joined_in_one():
    both = joined(sites_in(near("Velocidade (kbps)", 512)), sites_in(near("Plano (Mbps)", 20)))
    assert demand_of(both).own_sold_mbps.tolist() == [0.512, 20]


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Velocidade contratada", (2048, 1024, 4096, 512)), ("Banda contratada", (256, 512, "1.024"))],
)
def test_speeds_that_no_beam_could_carry_give_no_plan_until_their_unit_is_said(run, header, cells):
    for arguments in (["new.csv", "--existing", "given.csv"], ["given.csv"]):
        _, said = run(near(header, *cells), "plan", *arguments, code=2)
        assert "may be kb/s" in said and "“(kbps)”" in said
    with pytest.raises(InputError, match="may be kb/s"):
        plan_sites(sites_in(near("x", 1)), existing=sites_in(near(header, *cells)))
    assert served(run, near(f"{header} (kbps)", *cells * 9), "new.csv", "--existing", "given.csv") == 2


@pytest.mark.parametrize("header", ["Plano (Mbps)", "Velocidade contratada"])
def test_one_speed_beyond_any_beam_is_named(run, header):
    _, said = run(near(header, 20, 30, 20_000), "plan", "given.csv")
    assert "which no beam carries: Escola 2" in said


@pytest.mark.parametrize(
    ("header", "cells", "chosen"),
    [("Antena (cm)", (120, 180), []), ("Prato_mm", (1200, 1800), ["--column", "dish_m=5"])],
)
def test_dishes_in_another_unit(run, header, cells, chosen):
    in_metres, _ = run(near("SNR;Antena (m)", "11;1,2", "12;1,8"), "check", "given.csv")
    found, said = run(
        near(f"SNR;{header}", f"11;{cells[0]}", f"12;{cells[1]}"), "check", "given.csv", *chosen
    )
    assert found == in_metres and "no valid dish" not in said


@pytest.mark.parametrize("header", ["Diâmetro", "Parabólica"])
def test_an_unused_column_of_dishes_gets_a_notice_and_can_be_chosen(run, header):
    arguments = near(header, "1,2", "1,8"), "plan", "new.csv", "--existing", "given.csv"
    assert (
        f"were not used: “{header}”" in run(*arguments)[1]
        and "--existing-column dish_m" in run(*arguments)[1]
    )
    assert f"dish_m = “{header}”" in run(*arguments, "--existing-column", f"dish_m={header}")[1]


@pytest.mark.parametrize(("header", "cells"), [("SNR", ("34%", "29 %")), ("SNR (%)", (34, 29))])
def test_percentages_are_no_decibels(run, header, cells):
    found, said = run(near(header, *cells), "check", "given.csv")
    assert found["sites"] == 0 and "%" in said


@pytest.mark.parametrize("zero", ["0", "0,00 dB"])
def test_an_offline_modems_zero_is_no_reading(run, zero):
    online, _ = run(near("Es/N0 (dB)", "11,8", "12,1"), "check", "given.csv")
    found, said = run(near("Es/N0 (dB)", "11,8", "12,1", zero, zero, zero), "check", "given.csv")
    assert found == online and "offline reports, are left out: 3" in said


# Money


@pytest.mark.parametrize("header", ["Manutenção (R$/mês)", "Tarifa mensal em reais"])
def test_a_price_by_the_month_is_noticed_and_can_be_chosen(run, header):
    arguments = near(header, "400,00", "450,00", "500,00"), "plan", "given.csv", "--set", "budget_brl=20000"
    assert f"were not used: “{header}”" in run(*arguments)[1]
    assert run(*arguments, "--column", f"monthly_brl={header}")[0]["cost_brl"] == 16_200


@pytest.mark.parametrize("header", ["monthly_brl", "Obra (R$)"])
@pytest.mark.parametrize("amount", ["1,900", "1.900", "1,9 mil", "R$ 1.900,00"])
def test_a_condition_on_money_reads_amounts_as_a_budget_does(run, header, amount):
    content = near(header, 1861.55, 950.5, 2000, separator=",")
    assert served(run, content, "given.csv", "--where", f"{header}>{amount}") == 1


@pytest.mark.parametrize(
    ("cells", "prices"),
    [
        (("1.861", "950.50", "R$ 2.500"), [1861, 950.5, 2500]),
        (("1,861", "950,50", "2,500"), [1861, 950.5, 2500]),
        (("R$1.861,00/mês", "1.861,00 R$", "1,8 mil"), [1861, 1861, 1800]),
        (("R$ 1 861 por mês", "833 reais", "BRL 2,740.00/month"), [1861, 833, 2740]),
    ],
)
def test_prices_as_people_write_them(cells, prices):
    assert demand_of(sites_in(near("monthly_brl", *cells))).own_monthly_brl.tolist() == prices


@pytest.mark.parametrize(
    ("cells", "written"), [(("1.567", "320"), ["1567", "320"]), (("1.567", "12.004"), ["1567", "12004"])]
)
@pytest.mark.parametrize("rule", [[], ["--first", "most:Alunos"]])
def test_brazilian_thousands_in_an_english_table(run, cells, written, rule):
    run(
        near("Alunos", *cells).replace("-9.", "-9,").replace("-40.", "-40,"),
        "plan",
        "given.csv",
        *rule,
        "--brief",
        "-o",
        "out.csv",
    )
    assert sorted(pd.read_csv("out.csv", dtype="str")["Alunos"]) == sorted(written)


# Rows and names


@pytest.mark.parametrize(
    ("header", "ours", "other"),
    [("Tecnologia", "Satélite", "Fibra óptica"), ("Situação", "Em operação", "Cancelado")],
)
def test_connected_sites_of_other_kinds_are_named_and_can_be_filtered(run, header, ours, other):
    content = near(f"{header};Plano (Mbps)", *[f"{ours};20"] * 6, *[f"{other};500"] * 54)
    existing = "new.csv", "--existing", "given.csv"
    assert f"though “{header}” has: {ours}, {other}" in run(content, "plan", *existing)[1]
    assert served(run, content, *existing) == 0
    assert served(run, content, *existing, "--existing-where", f"{header}={ours}") == 2
    assert "No row meets" in run(content, "plan", *existing, "--existing-where", f"{header}=x", code=2)[1]
    assert "need a list" in run(content, "plan", "new.csv", "--existing-where", "a=b", code=2)[1]


@pytest.mark.parametrize(
    ("towns", "uf"),
    [(("Chapecó", "Joaçaba", "Maravilha", "Turvo"), "SC"), (("Bom Jesus", "Teresina", "Parnaíba"), "PI")],
)
def test_a_shared_name_is_in_the_state_of_every_other_row(towns, uf):
    rows = [f"Escola {n};{town}" for n, town in enumerate(towns)]
    table = results_of("\n".join(["Escola;Município", *rows]))
    assert set(table["uf"]) == {uf} and table["note"].str.contains(f"other rows are all in {uf}").any()
    two_states = results_of("\n".join(["Escola;Município", *rows, "Escola Z;Manaus"]))
    assert two_states["note"].str.contains("Several municipalities").any()


@pytest.mark.parametrize(
    ("town", "point"), [("São Domingos", "-26,5548;-52,5313"), ("Bom Jesus", "-9,07;-44,36")]
)
def test_a_point_far_from_every_town_of_its_name_is_suspect(town, point):
    notes = results_of(f"Escola;Município;lat;lon\nA;{town};{point}\nB;{town};-3,119;-60,03\n")["note"]
    assert pd.isna(notes[0]) and f"outside every municipality called {town}" in notes[1]


@pytest.mark.parametrize(
    ("repeating", "values", "distinct", "form"),
    [
        ("NomeEntidade", ("OPERADORA ALFA S.A.", "OPERADORA BETA S.A."), "NumEstacao", "69000010{}"),
        ("Estabelecimento", ("Prefeitura", "Governo do Estado"), "Poço", "Poço do Meio {}"),
        ("Local", ("Centro", "Zona Leste"), "Praça", "Praça das Flores {}"),
        ("submitterName", ("Equipe Sul", "Equipe Norte"), "community", "lagoa funda {}"),
        ("Local", [f"Rua das Flores, {n}" for n in range(8)], "Feira", "Feira do Largo {}"),
    ],
)
def test_the_name_is_the_column_that_tells_the_sites_apart(repeating, values, distinct, form):
    rows = [f"{values[n % len(values)]};{form.format(n)};-15,{n}1;-47,5" for n in range(8)]
    assert sites_in("\n".join([f"{repeating};{distinct};lat;lon", *rows]))["name"][3] == form.format(3)


@pytest.mark.parametrize(
    "extra", ["-----;-----;-----;-----", "Fonte: INEP, 2025", "=====", "Obs.: dados parciais;;;"]
)
def test_a_rule_or_a_note_is_no_site(extra):
    header, *rows = near("Alunos", 10, 20).split("\n")
    for lines in ([header, extra, *rows], [header, *rows, extra]):
        assert "1 row was skipped" in notices_of("\n".join(lines))


@pytest.mark.parametrize("form", ["Município: {} - Para", "Cidade: {} / UF: PA"])
def test_a_labelled_town(form):
    rows = [f"Escola {town},{form.format(town)}" for town in ("Breves", "Portel", "Cametá")]
    table = results_of("\n".join(["nome_escola,local", *rows]))
    assert table["nearest_city"].tolist() == ["Breves", "Portel", "Cametá"]


@pytest.mark.parametrize("address", ["Tefé, AM", "Tefé"])
def test_a_placemark_with_only_a_town_beside_others_with_points(address):
    point = (
        "<Placemark><name>Aldeia Sol</name><Point><coordinates>-60.1,-3.1</coordinates></Point></Placemark>"
    )
    town = f"<Placemark><name>Aldeia Lua</name><address>{address}</address></Placemark>"
    assert results_of(f"<kml><Document>{point}{town}</Document></kml>")["note"][1].endswith(
        "seat of Tefé, AM."
    )


@pytest.mark.parametrize("name", ["Média", "Total"])
def test_a_village_with_the_name_of_a_sum(name):
    table = results_of(f"Aldeia;Município;UF\nSol;Tefé;AM\n{name};Coari;AM\n{name};;\n")
    assert table["status"].tolist() == ["covered", "covered", "invalid"]


@pytest.mark.parametrize("encoding", ["mac_roman", "cp850"])
@pytest.mark.parametrize("town", ["Tefé", "São João do Piauí"])
def test_an_old_encoding_is_named_as_the_likely_cause(encoding, town):
    with pytest.raises(InputError, match=r"Macintosh.*MS-DOS.*UTF-8"):
        sites_in(f"Descrição;Município\nAçaí;{town}\n".encode(encoding))


@given(
    st.lists(
        st.sampled_from(["Tefé", "AÇAÍ", "São João", "Ipê", "nº 3", "SANTO ANTÔNIO", "Sol"]),
        min_size=1,
        max_size=8,
    ),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_the_usual_encodings_are_told_apart(names, encoding):
    text = "\n".join(["nome", *names])
    assert decode(text.encode(encoding))[0] == text


def test_a_header_may_give_the_hemisphere():
    assert points_of(sites_in("Nome;Latitude (S);Longitude (O)\nA;3,1;60,02\n")).tolist() == [[-3.1, -60.02]]


# Tables of beams

BEAMS = "Feixe;Latitude;Longitude;Largura (°);Gateway\nA;-3,1;-60;0,65;Brasília\nB;-15,8;-47,9;0,65;Rio\n"


def beams_in(text):
    layout = layout_from_bytes(text.encode(), "beams.csv")
    return layout, " ".join(map(str, layout.notices))


@pytest.mark.parametrize("codes", [("1", "2"), ("GW-1", "B")])
def test_a_numbered_gateway_is_the_nearest(codes):
    layout, said = beams_in(BEAMS.replace("Brasília", codes[0]).replace("Rio", codes[1]))
    assert layout.beams[1].gateway == "Brasília" and f"a code such as “{codes[0]}”" in said


@pytest.mark.parametrize(
    ("centre", "note"), [("-47,9;-15,8", "look swapped"), ("15,8;-47,9", "lost its minus")]
)
def test_a_beams_centre_gets_a_sites_checks(centre, note):
    assert "Suspect" not in beams_in(BEAMS)[1]
    said = beams_in(BEAMS.replace("-15,8;-47,9", centre))[1]
    assert "Line 3: Suspect" in said and note in said


@pytest.mark.parametrize(
    "table",
    [
        BEAMS + "Total;;;1,3;\n",
        BEAMS + "\nFonte: operadora\n",
        BEAMS.replace("Gateway\n", "Gateway\n;graus;graus;graus;\n"),
        BEAMS.replace("-", "").replace("Latitude;Longitude", "Latitude (S);Longitude (°O)"),
    ],
)
def test_a_table_of_beams_is_read_as_a_list_is(table):
    assert beams_in(table)[0].beams == beams_in(BEAMS)[0].beams


# What must not be taken for the above


@pytest.mark.parametrize("total", ["Total;Tefé;AM;30", "Média;Tefé;AM;15", "Total;Tefé;AM;"])
def test_a_towns_subtotal_is_no_village(total):
    table = results_of(
        f"Escola;Município;UF;Alunos\nSol;Tefé;AM;10\nLua;Tefé;AM;20\n{total}\nMédia;Tefé;AM;77\n"
    )
    assert table["status"].tolist() == ["covered", "covered", "invalid", "covered"]


@pytest.mark.parametrize(
    ("header", "cells", "degrees"),
    [
        ("Latitude (S)", ("3,1", "SEM DADOS", "2,82 Norte"), [-3.1, np.nan, 2.82]),
        ("Latitude (S)", ("-3,1", "-4,1", "2,82"), [-3.1, -4.1, 2.82]),
        ("Latitude (g m s)", ("2 49 12",), [2.82]),
        ("Latitude (N ou S)", ("2,82",), [2.82]),
    ],
)
def test_only_a_lone_hemisphere_signs_only_bare_cells(header, cells, degrees):
    rows = [f"E;{cell};-60,7" for cell in cells]
    np.testing.assert_array_equal(
        sites_in("\n".join([f"Nome;{header};Longitude", *rows]))["lat_deg"], degrees
    )


@pytest.mark.parametrize(
    ("header", "form"), [("Alunos da escola", "12{}"), ("Descrição", "Sem energia no bloco {}")]
)
def test_no_count_or_remark_is_a_name(header, form):
    rows = [f"Escola do {'Sol' if n % 2 else 'Rio'};{form.format(n)};-15,{n}1;-47,5" for n in range(8)]
    assert sites_in("\n".join([f"Nome da Escola;{header};lat;lon", *rows]))["name"][0] == "Escola do Rio"


@pytest.mark.parametrize("header", ["Velocidade (kbps) contratada", "VelocidadeKbps", "Taxa kb/s (download)"])
def test_a_unit_counts_anywhere_in_a_header(run, header):
    _, said = run(
        near(header, "512", "10.240"),
        "plan",
        "given.csv",
        "--column",
        "plan_mbps=4",
        "--set",
        "contention=1",
        "-o",
        "out.csv",
    )
    assert (
        pd.read_csv("out.csv")["plan_guaranteed_mbps"].tolist() == [0.512, 10.24] and "read as 10240" in said
    )


def test_prices_in_thousands(run):
    content = near("Valor mensal (R$ mil)", "1,861", "0,950", "1,2")
    assert run(content, "plan", "given.csv", "--column", "monthly_brl=4")[0]["cost_brl"] == 12 * (
        1861 + 950 + 1200
    )


def test_a_priority_has_no_unit(run):
    assert (
        "priority"
        not in run(near("IDH-M", "0,6", "0,7"), "plan", "given.csv", "--column", "priority=4")[1].partition(
            "IDH-M"
        )[2]
    )


def test_a_workbooks_percentages_are_no_decibels(run):
    found, said = run(near("SNR", "0,25", "0,78"), "check", "given.csv")
    assert found["sites"] == 0 and "look like percentages" in said


def test_the_speeds_of_rows_that_are_filtered_out_refuse_nothing(run):
    content = near("TP_CONEXAO;Velocidade contratada", "VSAT;20", "FTTH;500", "FTTH;2000", "FTTH;600")
    assert (
        served(run, content, "new.csv", "--existing", "given.csv", "--existing-where", "TP_CONEXAO=VSAT") == 2
    )


def test_a_gateways_name_counts_beside_its_number_and_a_mean_is_no_beam():
    layout, said = beams_in(BEAMS.replace("Rio", "Rio 1") + "Média;-9,45;-54;0,65;\n")
    assert [beam.gateway for beam in layout.beams] == [
        "Brasília",
        "Rio de Janeiro",
    ] and "Line 4 was skipped" in said


def test_another_state_in_any_row_leaves_a_shared_name_open():
    table = results_of(
        "Escola;Município;UF\nA;Chapecó;\nB;Joinville;\nC;Terezinna do Norte;PI\nD;Bom Jesus;\n"
    )
    assert "Several municipalities" in table["note"][3]


def test_an_abbreviated_saint():
    assert results_of("Município\nSta. Isabel do Rio Negro\n")["uf"].tolist() == ["AM"]


def test_a_swapped_position_does_not_make_its_state_one_that_gets_none(sgdc):
    Path("given.csv").write_text("Nome;UF;lat;lon\nA;AC;-67,81;-9,97\nB;DF;-15,8;-47,9\n", encoding="utf-8")
    assert "gets none" not in sgdc("plan", "given.csv", "-o", "out.csv").out


def test_a_place_in_a_queue_is_a_whole_number(run):
    run(
        near("Plano (Mbps)", 200, 200, 200, 200),
        "plan",
        "given.csv",
        "--set",
        "contention=1",
        "--brief",
        "-o",
        "out.csv",
    )
    assert re.search(r"served up to number \d\.(?!\d)", Path("out.csv").read_text(encoding="utf-8"))


# An accountant's minus


def test_brackets_for_a_minus_make_no_row_of_units():
    results = results_of('nome,lat,lon\nA,(3.1),(60.5)\nB,"(9,5)","(40,5)"\nC,(29.8),(55.8)\n')
    assert results["lat_deg"].tolist() == [-3.1, -9.5, -29.8]
    assert not results["note"].fillna("").str.contains("Suspect").any()
    table = b"Feixe,Latitude,Longitude,Largura\nNorte,(3.1),(60.5),0.65\nSul,(29.8),(55.8),0.7\n"
    assert layout_from_bytes(table, "beams.csv").values("center_lat_deg").tolist() == [-3.1, -29.8]


@pytest.mark.parametrize("written", ["(1,5)", "1,5-", "(1.5)"])
def test_a_reading_may_have_an_accountants_minus(run, written):
    clean, _ = run(near("Es/N0 (dB)", "11", "-1,5"), "check", "given.csv")
    found, _ = run(near("Es/N0 (dB)", "11", written), "check", "given.csv")
    assert found == clean and found["sites"] == 2
