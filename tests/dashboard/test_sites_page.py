import io

import openpyxl
import pandas as pd
import pytest

from sgdc_core import Scenario, plan_sites
from sgdc_core.io.scenario_file import load_scenario
from sgdc_core.language import CORE_TEXTS
from tests.helpers import in_brazil, sites_in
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
    user.sees("These sites are only examples")
    assert user.names == STUDY
    user.rename(1, "Pampa")
    user.tick(0)
    user.press("Remove")
    assert user.names == ["Pampa", *STUDY[2:]]
    user.press("Remove")
    user.sees("The list is empty")
    user.press("Undo")
    assert user.names == ["Pampa", *STUDY[2:]]
    user.tick(0)
    user.press("Show on the map")
    assert (user.title, user.scene["move"]["bounds"]) == ("Pampa", [-29.79, -55.8] * 2)


def test_an_upload_is_reviewed_and_a_failed_one_changes_nothing(screen):
    user = screen("sites")
    _, template = user.app.session_state["downloads"]["Get a template"]
    user.upload("list.csv", b"%PDF-1.4")
    user.sees("This is a PDF file")
    assert user.names == STUDY
    user.upload("template.csv", template)
    user.sees("Rows read: 2. Placed by municipality: 1. Suspect: 0. Invalid: 0.")
    user.upload("odd.csv", "Nome;Norte;Leste\nIpê;-3,1;-60,0\nRuim;x;1\n".encode("cp1252"))
    user.sees("Found no columns")
    user.choose("Latitude", "Norte")
    user.choose("Longitude", "Leste")
    user.sees("Invalid: 1")
    user.press("Add to the list")
    assert user.names == [*STUDY, "Ipê", "Ruim"]
    user.tick(5)
    assert "Line 3:" in user.text("editor")
    user.press("Two scenarios")
    user.sees("A: 5 of 6 sites fit")


def test_any_sheet_can_give_the_sites_and_any_column_their_speed(screen):
    with pd.ExcelWriter(book := io.BytesIO()) as writer:
        pd.DataFrame({"Município": ["Manaus"]}).to_excel(writer, sheet_name="Amazonas", index=False)
        fast = pd.DataFrame({"Velocidade": [50_000], "lat": -15.8, "lon": -47.88})
        fast.to_excel(writer, sheet_name="Distrito Federal", index=False)
    user = screen("sites")
    user.upload("list.xlsx", book.getvalue())
    user.sees("were not read: “Distrito Federal”")
    user.choose("Sheet", "Distrito Federal")
    user.choose("Plan speed", "Velocidade")
    user.press("Replace the list")
    user.sees("does not fit, on a 50,000 Mb/s plan")


def test_an_old_workbook_in_utm_asks_for_its_zone(screen):
    user = screen("sites")
    wells = [("Poço", "UTM_E", "UTM_N"), ("Aurora", 442900, 9409400), ("Total", "", "")]
    user.upload("pocos.xls", xls(wells, [("cidade",), ("Manaus",)]))
    user.choose("Sheet, layer or file", "S0")
    assert "zone" in user.styled("notice error")[0]
    user.choose("UTM zone", "24")
    user.press("Replace the list")
    assert user.names == ["Aurora", "Total"]
    table = pd.read_csv(io.BytesIO(user.download("Download")))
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
    headline = f"{counts['connected']} of 904 sites fit, on a 100 Mb/s plan with 50 Mb/s guaranteed."

    user = screen("sites")
    user.import_list(LIST)
    user.type("Plan speed (Mb/s)", "100")
    user.type("Contention", "2")
    user.go("network")
    for gateway in down:
        user.press(gateway)
    assert headline in user.verdict
    for outcome, count in counts.items():
        user.sees(f"{label(outcome)}: {count}")

    user.go("map")
    user.sees("gateways are switched off")
    for outcome in counts.keys() - {"invalid"}:
        assert f"{label(outcome)}: {counts[outcome]}" in [
            key["label"] for key in user.scene["legend"]["keys"]
        ]
        row = int(expected.index[expected["plan_outcome"] == outcome][-1])
        user.click(row=row)
        assert (user.title, len(user.styled(f"verdict {outcome}"))) == (expected["name"][row], 1)

    user.go("sites")
    assert headline in user.verdict
    bars = user.chart("outcomes")["data"][0]
    assert dict(zip(bars["y"], bars["text"], strict=True)) == {
        label(name): str(n) for name, n in counts.items()
    }
    assert (
        pd.read_csv(io.BytesIO(user.download("Download")))["plan_outcome"].tolist()
        == expected["plan_outcome"].tolist()
    )
    assert load_scenario(user.download("Save the scenario")).gateways_down == down
    user.choose("File format", "Workbook for people")
    summary = openpyxl.load_workbook(io.BytesIO(user.download("Download"))).worksheets[0]
    assert {(label(outcome), count) for outcome, count in counts.items()} <= {
        row[:2] for row in summary.values
    }
    assert headline.encode() in user.download("Report")


def test_a_region_in_one_click_and_a_remedy_in_another(screen):
    user = screen("sites?contention=5")
    user.press("South")
    assert "of 1,191 sites fit" in user.verdict
    user.sees("around Londrina")
    before, added = int(user.verdict.split()[0]), int(user.text("remedy-max_dish_m").split()[0])
    user.press("Apply", within="remedy-max_dish_m")
    assert f"{before + added} of 1,191" in user.verdict
    user.press("Apply", within="remedy-contention")
    assert "1,191 of 1,191" in user.styled("verdict success")[0]
    assert "What would help" not in user.text()


def test_filter_correct_and_export_rows(screen):
    user = screen("sites")
    user.import_list(SMALL)
    user.sees("2 of 3 sites fit")
    user.type("Search the list", "IPE manaus")
    assert user.names == ["Ipê"]
    user.press("Clear the filters")
    user.choose("One of your columns", "Tipo")
    user.choose("Its values", "rural")
    assert user.names == ["Ipê", "Troca"]
    assert pd.read_csv(io.BytesIO(user.download("Export these")))["name"].tolist() == ["Ipê", "Troca"]
    user.press("Show them")
    assert user.names == ["Troca"]
    user.press("Swap them")
    user.sees("3 of 3 sites fit")
    user.press("Undo")
    user.type("Latitude; longitude", "95; 1")
    user.sees("is not a latitude")
    user.press("Correct the likely slips (1)")
    user.sees("3 of 3 sites fit")
    user.press("Clear the filters")
    user.tick(0)
    user.tick(2)
    user.press("Show on the map")
    assert user.work.selection.picked.rows.tolist() == [0, 2]


def test_two_scenarios(screen):
    user = screen("sites?availability_pct=99.81")
    user.press("Two scenarios")
    user.sees("A: 1 of 4 sites fits")
    user.sees("B: 3 of 4 sites fit")
    user.type("B: Dish diameter (m)", "big")
    user.sees("dish_m must be")


def test_a_lists_total_has_its_range_and_the_report_gives_the_same(screen):
    user = screen("sites?availability_pct=99.8")
    assert "Moving one assumption at a time" in (words := user.text("range"))
    assert words.encode() in user.download("Report").replace(b"&#39;", b"'")
