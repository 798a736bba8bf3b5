import doctest
import re

import pytest

from sgdc_core import Scenario, evaluate_sites, public, scenario
from sgdc_core.columns import DETAIL_COLUMNS, RESULT_COLUMNS
from sgdc_core.io.scenario_file import load_scenario
from sgdc_core.sites import evaluate
from tests.helpers import ROOT, gxt

PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), ROOT / "data/README.md"]


def test_the_api_pages_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "schools.csv").write_text("Escola;Município;UF\nEscola Ipê;Xapuri;AC\n", encoding="utf-8")
    (tmp_path / "beam.gxt").write_text(gxt("K1"))
    text = (ROOT / "docs/api.md").read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, "api.md", None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert (failed, tried > 10) == (0, True)


@pytest.mark.parametrize("module", [scenario, evaluate, public])
def test_docstring_examples_run(module):
    failed, tried = doctest.testmod(module)
    assert (failed, tried > 0) == (0, True)


def test_the_files_page_names_every_column_and_its_scenario_opens():
    page = (ROOT / "docs/exports.md").read_text(encoding="utf-8")
    assert all(f"| `{column}` |" in page for column in RESULT_COLUMNS + DETAIL_COLUMNS)
    saved = load_scenario(re.search(r"```toml(.*?)```", page, re.DOTALL)[1].encode())
    assert saved.scenario == Scenario(availability_pct=99.7, dish_m=1.2)
    assert evaluate_sites(saved.sites)["status"].tolist() == ["covered"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(",", "").replace(" ", "-") for heading in headings]
