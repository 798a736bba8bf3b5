"""Streamlit starts differently on a desktop and on a team's server than in the other tests."""

import sys

import pytest
from playwright.sync_api import expect

from benchmarks.harness import serving
from tests.helpers import ROOT

# The `sgdc` command, with stand-ins that only report what would have left the process.
SGDC = """
import runpy, webbrowser
from streamlit import net_util
from streamlit.web import skills

webbrowser.open = lambda url: print("opened", url, flush=True)
net_util.get_external_ip = net_util.get_internal_ip = lambda: print("looked up", flush=True)
skills.agent_harness_present = lambda: True  # the machines on which Streamlit shows its advertisement
runpy.run_module("sgdc_core", run_name="__main__")
"""


@pytest.fixture
def start(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    command = [sys.executable, "-c", SGDC, "dashboard"]
    return lambda *options: serving([*command, *options], "--port", ROOT, tmp_path / "log")


def test_on_a_desktop_the_browser_opens_and_nothing_covers_the_controls(visit, start, tmp_path):
    with start() as base:
        visitor = visit(base=base)
        expect(visitor.page.get_by_test_id("stSkillsNudge")).to_have_count(0)
        visitor.has_dots(0)
        visitor.choose("layers", "by gateway")
        expect(visitor.map.locator(".legend")).to_contain_text("Campo Grande")
    said = (tmp_path / "log").read_text()
    assert f"dashboard at {base} " in said
    assert f"opened {base}" in said


def test_a_team_server_starts_without_asking_for_its_outside_address(visit, start, tmp_path, monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_BASE_URL_PATH", "sgdc")
    with start("--host", "0.0.0.0", "--no-browser") as base:
        user = visit("sites", base=f"{base}/sgdc").with_examples()
        assert len(user.brief()) == 4
    said = (tmp_path / "log").read_text()
    assert "looked up" not in said
    assert "opened" not in said
    assert f"dashboard at {base.replace('127.0.0.1', 'localhost')}/sgdc " in said
