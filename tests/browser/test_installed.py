"""Each way of getting the product serves a working map from outside the checkout."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect
from pptx import Presentation

from benchmarks.harness import serving
from tests.helpers import ROOT


def run(*command, cwd):
    return subprocess.run(
        list(map(str, command)), cwd=cwd, check=True, text=True, stdout=subprocess.PIPE
    ).stdout


@pytest.fixture
def source(tmp_path):
    """A repository with the files that a clone would have."""
    for name in run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).split(
        "\0"
    ):
        if (ROOT / name).is_file():
            (tmp_path / "source" / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, tmp_path / "source" / name)
    for arguments in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
        run(
            "git",
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.test",
            *arguments,
            cwd=tmp_path / "source",
        )
    return tmp_path / "source"


@pytest.fixture
def python(tmp_path):
    """A new environment that borrows this one's dependencies, but not its editable install of the project."""
    venv.create(tmp_path / "env")
    python = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    packages = run(
        python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))", cwd=tmp_path
    ).strip()
    Path(packages, "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return python


def check_click(visit, base):
    user = visit(base=base)
    expect(user.map.locator("#map_div")).to_have_attribute("data-drawn", "")
    user.has_dots(0)
    user.click_at(-3.119, -60.021)
    expect(user.title).to_contain_text("Manaus")
    assert (
        user.page.evaluate("getComputedStyle(document.documentElement).fontSize") == "15px"
    )  # config.toml was read
    return user


def check_files(user):
    user.go("Sites")
    user.with_examples()
    assert b"<article" in user.from_the_menu("Report")
    assert user.from_the_menu("PowerPoint").startswith(b"PK")


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_an_install(visit, source, python, tmp_path, way):
    if way == "wheel":
        run(sys.executable, "-m", "build", "--outdir", tmp_path / "dist", cwd=source)
        shipped = zipfile.ZipFile(next((tmp_path / "dist").glob("*.whl"))).namelist()
        wanted = run("git", "ls-files", "sgdc_core", "dashboard", "data", cwd=source).split()
        assert {name.removeprefix("sgdc_core/") for name in wanted} == {
            name.removeprefix("sgdc_core/") for name in shipped if ".dist-info" not in name
        }
    package = next((tmp_path / "dist").glob("*.whl")) if way == "wheel" else f"git+{source.as_uri()}"
    run(python, "-m", "pip", "install", "--no-deps", "--ignore-installed", package, cwd=tmp_path)
    assert run(python.with_name("sgdc"), "--version", cwd=tmp_path).split()[1] in run(
        python, "-m", "pip", "show", "sgdc-coverage", cwd=tmp_path
    )
    source.rename(tmp_path / "gone")
    assert str(tmp_path / "env") in run(
        python, "-c", "from sgdc_core.datafiles import DATA_DIR as d; print(d)", cwd=tmp_path
    )
    (tmp_path / "list.csv").write_text("city\nManaus\nXapuri\n")
    assert '"connected": 2' in run(python.with_name("sgdc"), "plan", "list.csv", "--json", cwd=tmp_path)
    run(python.with_name("sgdc"), "plan", "list.csv", "--layouts", "-o", "plan.csv", cwd=tmp_path)
    assert "plan_layouts_pct" in (tmp_path / "plan.csv").read_text(encoding="utf-8")
    assert "144 of 144" in run(python.with_name("sgdc"), "area", "PA", cwd=tmp_path)
    run(python.with_name("sgdc"), "report", "list.csv", "-o", "deck.pptx", cwd=tmp_path)
    assert len(Presentation(tmp_path / "deck.pptx").slides) >= 5
    with serving(
        [str(python.with_name("sgdc")), "dashboard", "--no-browser"], "--port", tmp_path, tmp_path / "log"
    ) as base:
        user = check_click(visit, base)
        if way == "wheel":  # pip makes the same one of a git URL
            check_files(user)


def test_streamlit_run_in_a_bare_checkout_under_a_base_path(visit, source, python, tmp_path):
    command = [
        str(python),
        "-P",
        "-m",
        "streamlit",
        "run",
        "dashboard/app.py",
        "--server.headless=true",
        "--server.baseUrlPath=sgdc",
    ]
    with serving(command, "--server.port", source, tmp_path / "log") as base:
        check_files(check_click(visit, f"{base}/sgdc"))
