import io
import re
from types import SimpleNamespace
from urllib.parse import urlencode

import openpyxl
import pandas as pd
import pytest
from PIL import Image
from pptx import Presentation

from dashboard.catalogue import TEXTS
from sgdc_core import Scenario, plan_sites
from sgdc_core.io.scenario_file import load_scenario
from sgdc_core.language import CORE_TEXTS
from sgdc_core.words import palette
from tests.helpers import FIXTURES, in_brazil, schools, sites_in
from tests.io.sample_files import PLACES, new_formats, xls

STUDY = ["Brasília, DF", "Alegrete, RS", "Alto Alegre, RR", "Barreiras, BA"]
ODD_ROWS = "Troca,-47.88,-15.8,a,\nMar,-30,-30,a,\nRuim,x,1,b,\nVeloz,-16.5,-48.5,b,5000\n"
SPREAD = in_brazil(900).round(4).assign(kind=["a", "b", "c"] * 300, plan_mbps=None)
LIST = SPREAD.set_axis([f"Escola {n}" for n in range(900)]).to_csv(index_label="name") + ODD_ROWS
SMALL = (
    "Nome;lat;lon;UF;Tipo\nIpê;-3,1;-60;AM;rural\nTroca;-47,88;-15,8;DF;rural\nPampa;-29,79;-55,8;RS;urbana\n"
)


def label(outcome):
    return CORE_TEXTS.text(f"outcome.{outcome}", "en")


def test_rename_remove_and_undo(screen):
    user = screen("sites")
    assert user.has_no_list
    user.with_examples()
    user.sees("These sites are only examples")
    assert user.names == STUDY
    user.rename(1, "Pampa")
    user.tick(0)
    user.press("Remove")
    assert user.names == ["Pampa", *STUDY[2:]]
    assert "Remove" not in user.text()  # a second click must not take the whole list
    user.type("Search the list", "a")
    user.press("Remove 3")
    assert (len(user.work.sites), user.has_no_list) == (0, True)
    user.press("Undo: removal of 3 sites")
    assert user.names == ["Pampa", *STUDY[2:]]
    user.tick(0)
    user.press("Show on the map")
    assert (user.title, user.scene["move"]["bounds"]) == ("Pampa", [-29.79, -55.8] * 2)


def test_an_upload_is_reviewed_and_a_failed_one_changes_nothing(screen):
    user = screen("sites").with_examples()
    template = TEXTS.text("upload.template", "en").encode("utf-8-sig")
    user.upload("list.csv", b"%PDF-1.4")
    user.sees("This is a PDF file")
    assert user.names == STUDY
    user.upload("template.csv", template)
    user.sees("Rows read: 2. Placed by municipality: 1. Suspect: 0. Invalid: 0.")
    user.upload("odd.csv", "Nome;Norte;Leste\nIpê;-3,1;-60,0\nRuim;x;1\n".encode("cp1252"))
    user.sees("Found no columns")
    user.select("Latitude", "Norte")
    user.select("Longitude", "Leste")
    user.sees("Invalid: 1")
    user.press("Replace the list")
    assert user.app.get_by_key("findings").label == "1 row to check"
    assert "The list has 2 sites · 1 invalid row" in user.styled("strong")
    assert "not UTF-8" in user.text("found")
    user.upload("more.csv", SMALL)
    user.press("Add to the list")
    assert user.names == ["Ipê", "Ruim", "Troca", "Pampa"]
    user.sees("1 row repeats a site")
    user.tick(1)
    assert "Line 3:" in user.text("editor")


def test_any_sheet_can_give_the_sites_and_any_column_their_speed(screen):
    with pd.ExcelWriter(book := io.BytesIO()) as writer:
        pd.DataFrame({"Município": ["Manaus"]}).to_excel(writer, sheet_name="Amazonas", index=False)
        fast = pd.DataFrame({"Velocidade máxima (Mbps)": [50_000], "lat": -15.8, "lon": -47.88})
        fast.to_excel(writer, sheet_name="Distrito Federal", index=False)
    user = screen("sites")
    user.upload("list.xlsx", book.getvalue())
    user.sees("were not read: “Distrito Federal”")
    user.select("Sheet", "Distrito Federal")
    user.select("Plan speed", "Velocidade")
    user.press("Use this list")
    user.sees("cannot be served, on a 50,000 Mb/s plan")


def test_an_old_workbook_in_utm_asks_for_its_zone(screen):
    user = screen("sites")
    wells = [("Poço", "UTM_E", "UTM_N"), ("Aurora", 442900, 9409400), ("Total", "", "")]
    user.upload("pocos.xls", xls(wells, [("cidade",), ("Manaus",)]))
    user.select("Sheet, layer or file", "S0")
    assert "zone" in user.styled("notice error")[0]
    user.select("UTM zone", "24")
    user.press("Use this list")
    assert user.names == ["Aurora"]
    table = pd.read_csv(io.BytesIO(user.download("CSV with commas")))
    assert table.loc[0, ["lat_deg", "lon_deg"]].tolist() == pytest.approx([-5.343, -39.515], abs=0.001)
    assert table["status"].tolist() == ["covered", "invalid"]


def test_a_zipped_shapefile_and_a_cut_one(screen):
    user, content = screen("sites"), new_formats()["shapefile"]
    user.upload("cut.zip", content[:400])
    assert "damaged" in user.styled("notice error")[0]
    user.import_list(content, "escolas.zip")
    assert user.names == [name for name, _, _ in PLACES]


def test_every_page_the_exports_and_the_report_give_the_same_counts(screen):
    scenario, down = Scenario(plan_mbps=100, contention=2), ("Rio de Janeiro", "Florianópolis")
    expected = plan_sites(sites_in(LIST), scenario, gateways_down=down)
    counts = expected["plan_outcome"].value_counts().to_dict()
    assert (len(counts), sum(counts.values())) == (7, 904)
    headline = (
        f"{counts['connected']} of 904 sites can be served, on a 100 Mb/s plan with 50 Mb/s guaranteed."
    )

    user = screen("sites")
    user.import_list(LIST)
    user.type("Plan (Mb/s)", "100")
    user.type("Contention", "2")
    user.go("network")
    for gateway in down:
        user.type(gateway, False)

    user.go("map")
    user.sees("gateways are switched off")
    for outcome in counts.keys() - {"invalid"}:
        assert f"{label(outcome)}: {counts[outcome]}" in [
            key["label"] for key in user.scene["legend"]["keys"]
        ]
        row = int(expected.index[expected["plan_outcome"] == outcome][-1])
        user.click(row=row)
        assert (user.title, user.scene["place"]["color"]) == (
            expected["name"][row],
            palette.OUTCOMES[outcome],
        )

    user.go("sites")
    assert headline in user.verdict
    user.press("Who is served")
    (bar,) = user.styled("shares")
    assert sum(map(int, re.findall(r"\d+", bar))) == 904
    assert f"{counts['connected']} served" in bar and f"{counts['beam_full']} in a full beam" in bar
    assert (
        pd.read_csv(io.BytesIO(user.download("CSV with commas")))["plan_outcome"].tolist()
        == expected["plan_outcome"].tolist()
    )
    assert load_scenario(user.download("Scenario")).gateways_down == down
    summary = openpyxl.load_workbook(io.BytesIO(user.download("Workbook"))).worksheets[0]
    assert {(label(outcome), count) for outcome, count in counts.items()} <= {
        row[:2] for row in summary.values
    }
    assert headline.encode() in user.download("Report")


def test_a_region_in_one_click_and_a_remedy_in_another(screen):
    user = screen("sites?contention=5")
    user.press("South")
    assert "of 1,191 sites can be served" in user.verdict
    user.press("Who is served")
    user.press("By beam")
    user.sees("around Londrina")
    user.press("What would help")
    before, added = int(user.verdict.split()[0]), int(user.text("remedy-max_dish_m").split()[0])
    user.press("Apply", within="remedy-max_dish_m")
    assert f"{before + added} of 1,191" in user.verdict
    assert user.chart("curve")["data"][2]["text"] == [f"As planned: {before + added:,}"]
    user.press("Apply", within="remedy-contention-10")
    assert "1,191 of 1,191" in user.verdict
    user.sees("All of these sites can already be served")
    user.press("Undo: Contention, 10")
    assert f"{before + added} of 1,191" in user.verdict


def test_filter_correct_and_export_rows(screen):
    user = screen("sites")
    user.import_list(SMALL)
    user.sees("2 of 3 sites can be served")
    user.type("Search the list", "IPE manaus")
    assert user.names == ["Ipê"]
    user.press("Clear")
    user.select("Filter by column", "Tipo")
    user.select("Value", "rural")
    assert user.names == ["Ipê", "Troca"]
    assert user.brief()["Site"].tolist() == ["Ipê", "Troca"]
    user.press("Show the suspect positions")
    assert user.names == ["Troca"]
    user.press("Swap latitude and longitude")
    user.sees("No site of the list matches this filter: suspect position")
    user.press("Undo: correction of 1 position")
    user.type("Latitude; longitude", "95; 1")
    user.sees("is not a latitude")
    user.press("Correct the likely errors (1)")
    user.press("Clear")
    user.sees("3 of 3 sites can be served")
    user.tick(0)
    user.tick(2)
    user.press("Show on the map")
    assert (user.scope, user.scene["sites"]["narrowed"]) == ("Ipê, Pampa", True)


def test_before_and_after_is_on_the_page_in_the_report_and_in_the_slides(screen):
    user = screen("sites?availability_pct=99.87").with_examples()
    finding = "The change serves 2 more sites, from 1 to 3"
    assert finding.encode() not in user.download("Report")
    user.compare()
    user.sees(finding)
    user.sees("Dish diameter: from 0.8 m to 1.2 m. 2 sites gain service, and none loses it.")
    assert Image.open(io.BytesIO(user.download("Download as a picture"))).width > 1500
    user.go("map")
    user.go("sites")
    assert finding.encode() in user.download("Report")
    assert finding in [
        slide.shapes.title.text for slide in Presentation(io.BytesIO(user.download("Slides"))).slides
    ]
    user.type("After: Dish diameter (m)", "big")
    user.sees("Dish diameter must be")
    assert user.download("Slides") is None
    assert "because of a value in “Before and after”" in user.file_notices[0]
    user.type("Include the before and after", False)
    assert finding.encode() not in user.download("Report")


def test_a_comparison_of_dishes_says_if_larger_ones_were_allowed_already(screen):
    user = screen("sites?max_dish_m=1.2").with_examples()
    user.compare()
    user.sees("Dishes of up to 1.2 m were already allowed")


def test_two_orders_can_be_compared(screen):
    user = screen("sites?plan_mbps=200&contention=1")
    user.import_list("Nome;lat;lon;Alunos\n" + "".join(f"E{n};-15,8;-47,88;{n}0\n" for n in range(1, 5)))
    user.select("Also count", "Alunos")
    user.compare()
    user.work.view_state.comparison.fields = ["first"]
    user.rerun()
    user.select("After: Who goes first", "The most Alunos")
    user.sees("Alunos: 70 gained and 30 lost")


def test_a_lists_total_has_its_range_and_the_report_gives_the_same(screen):
    user = screen("sites?availability_pct=99.8").with_examples()
    user.press("How sure")
    first, *_, left_out = user.text("range").split(". ")
    assert ("could be anywhere from" in first, "leaves out" in left_out) == (True, True)
    assert first.encode() in user.download("Report")


def test_rules_the_count_and_the_title_travel_in_links_files_and_the_workbook(screen):
    user = screen("sites?contention=2")
    user.import_list(schools(300))
    user.sees("whoever comes first in the file")
    for rule in ("Localização = Rural", "The most Matrículas"):
        user.select("Who goes first", rule)
    user.select("Also count", "Matrículas")
    user.type("Satellite share (%)", "42")
    user.type("Title", "Escolas rurais")
    user.sees(order := "Who goes first in a full beam: Localização = Rural, then the most Matrículas.")
    assert order.encode() in user.download("Report")
    book = openpyxl.load_workbook(io.BytesIO(user.download("Workbook")))
    assert {order, "The list may use 42% of the satellite."} <= {row[0] for row in book.worksheets[0].values}
    saved = load_scenario(user.download("Scenario"))
    assert (saved.request, saved.scenario.capacity_share_pct) == (user.work.request, 42)

    receiver = screen("sites?" + urlencode(user.parameters)).with_examples()
    assert (receiver.work.request, receiver.work.history) == (saved.request, [])
    assert "no column “Localização”" in receiver.styled("notice warning")[0]
    assert receiver.names == STUDY
    receiver.import_list(schools(300))
    assert (receiver.verdict, receiver.styled("notice warning")) == (user.verdict, [])


def test_codes_are_not_offered_for_counting(screen):
    user = screen("sites")
    user.import_list(
        "lat;lon;CNES;INEP;Alunos\n" + "".join(f"-10;-50;{n:07};{15000100 + n};{n}\n" for n in range(40))
    )
    assert user.control("Also count").options == ["Only the sites", "Alunos"]


def test_a_row_of_totals_is_shown_as_skipped(screen):
    user = screen("sites")
    user.import_list(SMALL + "Total;;;;\n")
    assert "3 sites · 1 suspect position · 1 row of totals or units skipped" in user.text("found")
    assert (len(user.brief()), user.download("CSV with commas").count(b"\n")) == (3, 5)


def test_the_modems_rates_are_charted_and_the_dishes_to_buy_are_named(screen):
    user = screen("sites?max_dish_m=1.8&availability_pct=99.58")
    user.import_list("city;uf\nBelém;PA\nBrasília;DF\n")
    user.press("Who is served")
    user.sees("Dishes to buy: 1 × 0.8 m and 1 × 1 m.")
    user.press("Compare cases")
    user.press("With a real modem")
    assert [len(user.chart(direction)["data"]) for direction in ("forward", "return")] == [2, 2]


def test_lost_gateways_are_a_remedy_to_apply(screen):
    user = screen("sites?gateway_down=salvador,brasilia").with_examples()
    user.press("What would help")
    user.press("Apply", within="remedy-gateways_down")
    assert (user.work.gateways_down, user.verdict[:6]) == ((), "4 of 4")


def test_a_workbook_says_what_it_cut_and_when_the_disk_is_full(screen, monkeypatch):
    user = screen("sites")
    user.import_list(f"name,lat,lon,obs\nA,-3,-60,{'x' * 40_000}\n")
    assert user.download("Workbook with a summary").startswith(b"PK")
    assert "Cells cut" in user.file_notices[0]
    monkeypatch.setattr("shutil.disk_usage", lambda _: SimpleNamespace(free=0))
    assert user.download("Workbook with a summary") is None
    assert "temporary folder" in user.file_notices[0]


def test_a_dish_in_use_that_is_over_the_largest_is_said_to_stand(screen):
    assert not any("All have" in each for each in screen("sites").with_examples().styled("quiet"))
    user = screen("sites?dish_m=1.2&max_dish_m=0.8").with_examples()
    user.sees("All have 1.2 m")
    assert "Largest dish: <strong>1.2 m" in user.download("Report to print (HTML)").decode()
    assert user.work.scenario.max_dish_m == 0.8


def test_a_comparison_that_was_only_looked_at_lapses_with_a_new_setting(screen):
    user = screen("sites").with_examples()
    user.compare()
    user.work.change(dish_m=1.2)
    user.rerun()
    assert b"Before and after" not in user.download("Report")


def test_a_filter_offers_a_rare_value_among_many(screen):
    user = screen("sites")
    rows = [f"E{n};-15,8;-47,88;Rede {min(n, 782)}\n" for n in range(900)]
    user.import_list("Nome;lat;lon;Rede\n" + "".join(rows))
    user.select("Filter by column", "Rede")
    user.select("Value", "Rede 781")
    assert user.names == ["E781"]


def test_invalid_rows_can_be_shown_with_their_cause_beside_their_name(screen):
    user = screen("sites")
    user.import_list("Nome;lat;lon\nBoa;-15,8;-47,88\nRuim;95;-47,88\n")
    user.press("Show the invalid rows")
    assert user.names == ["Ruim"]
    assert list(user.table.proto.column_order[:2]) == ["name", "note"]


def test_undo_brings_dropped_ticks_back(screen):
    user = screen("sites")
    user.import_list("Nome;lat;lon\n" + "".join(f"E{n};-15,8;-47,88\n" for n in range(250)))
    user.tick(0)
    user.press("Tick all 250")
    assert user.scope == "250 sites ticked"
    user.press("Clear")
    assert user.scope == "The whole list · 250 sites"
    user.press("Undo")
    assert user.scope == "250 sites ticked"


def test_a_download_comes_in_the_tables_order(screen):
    user = screen("sites")
    user.import_list("Nome;lat;lon\nC;-15,8;-47,88\nA;-10;-48\nB;-3;-60\n")
    user.sort("name")
    assert user.brief().iloc[:, 0].tolist() == ["A", "B", "C"]


def test_added_rows_join_a_column_that_differs_only_in_case(screen):
    user = screen("sites?count=Alunos")
    user.import_list("Nome;lat;lon;Alunos\nA;-15,8;-47,88;10\n")
    user.upload("more.csv", "Nome;lat;lon;ALUNOS\nB;-15,8;-47,88;5\n")
    user.press("Add to the list")
    user.sees("“ALUNOS” was joined to the list's “Alunos”")
    user.sees("Alunos at the sites that can be served: 15 of 15.")


def test_a_column_of_numbers_can_be_filtered_by_a_range(screen):
    user = screen("sites")
    user.import_list("Nome;lat;lon;Alunos\nA;-15,8;-47,88;50\nB;-10;-48;1.250\nC;-3;-60;300\n")
    user.select("Filter by column", "Alunos")
    user.type("At least", "100")
    assert (user.names, user.chips, user.scope) == (["B", "C"], ["Alunos ≥ 100"], "2 sites")
    user.sees("“1.250” can be read in two ways, and was read as 1250")
    user.type("At most", "1.000")
    user.type("At least", "many")
    user.sees("“many” is not a number")
    assert (user.chips, user.scope) == (["Alunos from 100 to 1000"], "1 site")


def test_lost_decimal_marks_are_among_the_likely_errors(screen):
    user = screen("sites")
    user.import_list((FIXTURES / "reported" / "lost_decimal_integers.xlsx").read_bytes())
    user.press("Correct the likely errors (6)")
    assert user.work.sites["lat_deg"][0] == -3.41271
    assert user.brief()["Note"].str.startswith("Corrected on request").all()
