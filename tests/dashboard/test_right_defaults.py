"""On the page: repeated rows, connected sites, what a link holds, and what an older scenario keeps."""

import io
import tomllib

import pandas as pd

from dashboard.work import results
from dashboard.work.link import sites_from_link
from sgdc_core import Scenario
from tests.helpers import FIXTURES, gxt
from tests.planning.test_same_site import STAGES

SCHOOLS = """Escola;INEP;UF;Latitude;Longitude;Alunos;Telefone
Ipê;12000001;AC;-9,97;-67,81;60;9999-0001
Buriti;12000002;AC;-9,96;-67,82;100;9999-0002
Sem posição;12000003;;x;;5;9999-0003
"""


def with_list(screen, text, query=""):
    user = screen(f"sites?{query}")
    user.import_list(text)
    return user


def connected(user):
    return results.site_plan(user.work).existing.sites


def test_a_count_waits_for_the_answer_on_repeated_rows_which_is_stored(screen):
    user = with_list(screen, STAGES, "count=Alunos")
    assert user.names == ["Ipê", "Buriti"]
    user.sees("Does “Alunos” add up over a site's rows")
    assert "Alunos" not in user.verdict
    user.press("Add up its rows")
    assert "230 of 230" in user.verdict
    assert user.parameters["repeats"] == "add"
    assert tomllib.loads(user.download("Scenario").decode())["repeats"] == "add"
    user.tick(0)
    user.press("Remove")
    assert user.work.sites["name"].tolist() == ["Buriti"]


def test_marked_sites_keep_their_terms_and_an_invalid_row_stays(screen):
    user = with_list(screen, SCHOOLS, "plan_mbps=60&availability_pct=99.8&max_dish_m=1.8")
    dish_m = results.site_plan(user.work).dish_m[0]
    assert dish_m > 0.8
    user.tick_only([0, 2])
    user.press("These are already connected")
    user.sees("Rows with no valid position stay in the list")
    user.work.use_scenario(Scenario())
    user.rerun()
    assert (connected(user).own_sold_mbps.tolist(), connected(user).own_dish_m.tolist()) == ([60], [dish_m])
    assert user.work.sites["name"].tolist() == ["Buriti", "Sem posição"]


def test_files_of_connected_sites_add_up_and_no_site_counts_twice(screen):
    user = with_list(screen, SCHOOLS)
    header, first, second, _ = SCHOOLS.splitlines()
    user.load_existing(f"{header}\n{first}\n")
    user.load_existing(f"{header}\n{first}\n{second}\n")
    assert len(connected(user)) == 2
    assert "2 are connected already" in user.verdict
    user.tick_only([0, 1])
    user.press("These are already connected")
    assert len(connected(user)) == 2
    user.type("Replace these", True)
    user.load_existing(f"{header}\n{second}\n")
    assert connected(user).listing.names.tolist() == ["Buriti"]


def test_with_every_row_marked_the_page_says_where_they_went(screen):
    user = with_list(screen, STAGES)
    user.tick_only([0, 1])
    user.press("These are already connected")
    user.sees("Sites already connected: 2.")


def test_a_scenario_can_be_the_connected_sites(screen):
    scenario = with_list(screen, SCHOOLS, "plan_mbps=60&budget_brl=25000").download("Scenario")
    user = with_list(screen, SCHOOLS)
    user.load_existing(scenario, "signed.toml")
    user.sees("2 of its sites were not served in it")
    assert connected(user).own_sold_mbps.tolist() == [60]


def test_a_link_holds_only_the_columns_that_the_plan_needs(screen):
    user = with_list(screen, SCHOOLS)
    user.go("map")
    assert list(sites_from_link(user.scene["link"]["sites"]))[5:] == ["INEP", "UF"]
    assert "does not use: Alunos, Telefone." in user.scene["link"]["said"]
    user.work.set_request("count", "alunos")
    user.rerun()
    assert list(sites_from_link(user.scene["link"]["sites"]))[5:] == ["INEP", "UF", "Alunos"]


def test_a_hidden_column_is_in_no_download_link_or_scenario_unless_asked_for(screen):
    workbook = (FIXTURES / "reported/hidden_column_and_rows.xlsx").read_bytes()
    user = with_list(screen, workbook)
    assert len(user.names) == 4
    assert not any("CPF" in str(header) for header in user.work.sites)
    user.upload("list.xlsx", workbook)
    user.type("Also read the rows and columns", True)
    user.press("Replace")
    assert pd.read_csv(io.BytesIO(user.download("Download")))["CPF do diretor"].count() == 6


def test_an_older_scenario_keeps_its_edition_and_offers_the_new_one(screen):
    user = screen("settings")
    user.upload("old.toml", (FIXTURES / "release-1.2/scenario.toml").read_bytes())
    assert (user.work.scenario.itu_edition, user.work.scenario.overhead_pct) == ("p618-13", 7)
    user.press("Use P.618-14")
    assert user.work.scenario.itu_edition == "p618-14"
    assert "This scenario keeps" not in user.text()


def test_a_scenario_knows_its_beams_by_their_content(screen):
    user = screen("settings")
    user.upload("beams.gxt", gxt(), 1)
    assert "footprints_base64" in tomllib.loads(user.download("with my beams").decode())
    without = user.download("without my beams")
    assert b"base64" not in without
    user.upload("beams.gxt", gxt(lon=-50), 1)
    user.upload("saved.toml", without)
    user.sees("saved with another file called “beams.gxt”")
    user.upload("renamed.gxt", gxt(), 1)
    assert "saved with" not in user.text()
