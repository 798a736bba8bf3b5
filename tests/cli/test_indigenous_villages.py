import json
import re
import shlex

import pytest
from pptx import Presentation

from sgdc_core.geo.places import INDIGENOUS_VILLAGES_FILE, indigenous_villages
from tests.helpers import ROOT
from tests.report.decks import words_of


def test_the_villages_are_read_with_no_warning(sgdc):
    output = sgdc("plan", INDIGENOUS_VILLAGES_FILE, "--json")
    outcomes = json.loads(output.out)["outcomes"]
    assert sorted(count for count in outcomes.values() if count) == [69, 4306]
    columns, rows = output.err.splitlines()
    assert "name = “nome”" in columns
    assert rows == "Rows read: 4,375. Placed by municipality: 0. Suspect: 0. Invalid: 0."


@pytest.mark.parametrize("page", ["README.md", "README.pt-BR.md"])
def test_the_readmes_commands_run(sgdc, page):
    text = (ROOT / page).read_text(encoding="utf-8")
    commands = re.findall(r"^(?:\.venv/bin/)?sgdc (.*)", text, re.MULTILINE)
    assert len(commands) == 4
    for command in commands:
        sgdc(*(ROOT / word if word.startswith("data/") else word for word in shlex.split(command)))


def test_the_file_keeps_its_licence_and_the_municipalities_that_it_replaces():
    licence = (INDIGENOUS_VILLAGES_FILE.parent / "COPYING").read_text(encoding="utf-8")
    assert "GNU GENERAL PUBLIC LICENSE" in licence
    villages = indigenous_villages()
    assert villages["codigo_funai"].nunique() == 4375
    assert (villages["observacao"] != "").sum() == 158
    village = villages.set_index("name").loc["UMARIAÇU I"]
    assert (village["city"], village["uf"]) == ("Tabatinga", "AM")
    assert village["observacao"].endswith("Tabatinga, SP")
    assert "Missão Marauiá" in villages["name"].tolist()


def test_the_cover_says_what_the_list_is_and_whose(sgdc):
    sgdc("report", INDIGENOUS_VILLAGES_FILE, "--where", "uf=SE", "-o", "villages.pptx")
    cover = words_of(Presentation("villages.pptx").slides[0])
    assert "indigenous villages" in cover and "FUNAI" in cover
    sgdc("report", "sites.csv", "-o", "other.pptx")
    assert "FUNAI" not in words_of(Presentation("other.pptx").slides[0])
