"""No command harms its inputs, and a write that fails leaves the earlier file whole."""

import os
import signal
import subprocess
import sys
import time
from functools import partial

import pytest

from sgdc_core.datafiles import DATA_DIR
from tests.helpers import ROOT, in_brazil


@pytest.mark.parametrize("command", ["batch", "plan", "report"])
@pytest.mark.parametrize("role", ["list", "--beams", "--scenario"])
@pytest.mark.parametrize("link", [None, os.symlink, os.link])
def test_no_input_is_overwritten(sgdc, tmp_path, command, role, link):
    extension = ".html" if command == "report" else ".geojson"
    content = {"list": b"lat,lon\n-3.1,-60\n", "--scenario": b"dish_m = 1.2\n"}.get(role)
    given = output = tmp_path / f"given{extension}"
    given.write_bytes(content := content or (DATA_DIR / "beams.geojson").read_bytes())
    if link:
        link(given, output := tmp_path / f"link{extension}")
    arguments = [given] if role == "list" else ["sites.csv", role, given]
    assert "would overwrite the input file" in sgdc(command, *arguments, "-o", output, code=2).err
    assert given.read_bytes() == output.read_bytes() == content


def run(*arguments, **options):
    command = [sys.executable, "-B", "-m", "sgdc_core", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, stderr=subprocess.PIPE, text=True, **options)


def test_standard_output_may_not_be_an_input(tmp_path):
    (sites := tmp_path / "sites.csv").write_text("lat,lon\n-3.1,-60\n")
    with sites.open("a") as appending:
        assert "would overwrite" in run("batch", sites, stdout=appending).stderr
    assert sites.read_text() == "lat,lon\n-3.1,-60\n"


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.html", None])
def test_a_full_disk_gives_one_line_and_leaves_the_earlier_file(tmp_path, name):
    resource = pytest.importorskip("resource")
    in_brazil(200).to_csv(sites := tmp_path / "sites.csv", index=False)
    (earlier := tmp_path / (name or "kept")).write_text("earlier")
    with (tmp_path / "printed").open("w") as printed:
        done = run(
            "report" if name == "out.html" else "batch",
            sites,
            *(["-o", earlier] if name else []),
            stdout=printed,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000)),
        )
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr
    assert "Cannot write" in done.stderr
    assert earlier.read_text() == "earlier"
    assert {path.name for path in tmp_path.iterdir()} == {"sites.csv", "printed", earlier.name}


def test_ctrl_c_while_the_command_loads_gives_no_traceback():
    script = """
import sys
from sgdc_core.cli import main
class Interrupting:
    def find_spec(name, *_):
        if name == "pandas":
            raise KeyboardInterrupt
sys.meta_path.insert(0, Interrupting)
main()
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "")


@pytest.mark.parametrize(("command", "name"), [("batch", "a.csv"), ("plan", "a.xlsx"), ("report", "a.html")])
def test_a_missing_folder_is_told_before_the_list_is_read(sgdc, command, name):
    assert "Cannot write" in sgdc(command, "unread.csv", "-o", f"nowhere/{name}", code=2).err


def test_a_closed_standard_output_gets_a_message():
    done = run("site", "Alegrete, RS", preexec_fn=lambda: os.close(1))
    assert done.returncode == 2
    assert done.stderr.startswith("sgdc:") and "Traceback" not in done.stderr


def test_a_title_from_a_latin_1_terminal_is_read(tmp_path):
    (tmp_path / "list.csv").write_text("lat,lon\n-3.1,-60\n")
    title = os.fsdecode("Educação".encode("latin-1"))
    assert run("report", tmp_path / "list.csv", "-o", tmp_path / "r.html", "--title", title).returncode == 0
    assert "<h1>Educação</h1>" in (tmp_path / "r.html").read_text(encoding="utf-8")


def start_batch(tmp_path, *arguments):
    in_brazil(60_000).to_csv(tmp_path / "list.csv", index=False)
    command = [sys.executable, "-B", "-m", "sgdc_core", "batch", tmp_path / "list.csv", *arguments]
    as_in_a_terminal = partial(signal.signal, signal.SIGHUP, signal.SIG_DFL)
    return subprocess.Popen(
        command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, preexec_fn=as_in_a_terminal
    )


def test_a_reader_that_has_had_enough_is_no_error(tmp_path):
    with start_batch(tmp_path) as process:
        assert process.stdout.readline().startswith(b"name,")
        process.stdout.close()
    assert process.returncode == 0


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGHUP])
def test_a_terminated_command_leaves_no_part_of_a_file(tmp_path, ending):
    with start_batch(tmp_path, "-o", tmp_path / "out.kml") as process:
        while not list(tmp_path.glob("*.part")):
            assert process.poll() is None
            time.sleep(0.005)
        process.send_signal(ending)
    assert process.returncode == 128 + ending
    assert [path.name for path in tmp_path.iterdir()] == ["list.csv"]


def test_a_replaced_file_keeps_its_mode_and_a_link_stays_a_link(sgdc, tmp_path):
    private = tmp_path / "private.csv"
    private.touch(mode=0o600)
    (tmp_path / "link.csv").symlink_to(private)
    sgdc("batch", "sites.csv", "-o", "link.csv")
    assert (tmp_path / "link.csv").is_symlink()
    assert "Ipê" in private.read_text(encoding="utf-8")
    assert private.stat().st_mode & 0o777 == 0o600
