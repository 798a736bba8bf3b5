"""A dashboard server and a Chromium to drive it. The browser tests use these too."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

import psutil
from playwright.sync_api import Browser, Frame, Locator, Page, Playwright, sync_playwright

_UPLOADS = tempfile.TemporaryDirectory()  # the browser may read a file long after it was chosen
_SERVERS: dict[str, int] = {}  # each address's process
# The first is the same engine with no windows around it, and so the quickest.
_BROWSERS = "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def find_chromium(playwright: Playwright) -> str | None:
    """$SGDC_CHROMIUM, a Chromium on the PATH, or Playwright's own."""
    names = os.environ.get("SGDC_CHROMIUM"), *_BROWSERS
    return next(
        filter(None, (shutil.which(name) for name in (*names, playwright.chromium.executable_path) if name)),
        None,
    )


def launch(playwright: Playwright, *flags: str) -> Browser:
    return playwright.chromium.launch(
        executable_path=find_chromium(playwright), args=[*_QUIET, "--disable-gpu", *flags]
    )


@contextmanager
def serving(command: list[str], port_option: str, cwd: Path, log: Path, port: int = 0) -> Iterator[str]:
    """Run a server on a loopback port, a free one unless given, and give its address."""
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    with log.open("w") as output:
        server = subprocess.Popen([*command, f"{port_option}={port}"], cwd=cwd, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 120
        while True:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            if server.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"the server did not start:\n{log.read_text()}")
            time.sleep(0.2)
        _SERVERS[f"http://127.0.0.1:{port}"] = server.pid
        yield f"http://127.0.0.1:{port}"
    finally:
        server.kill()
        server.wait()


def serving_dashboard(log: Path, port: int = 0) -> AbstractContextManager[str]:
    """`serving` for this checkout's dashboard."""
    command = [sys.executable, "-m", "sgdc_core", "dashboard", "--no-browser"]
    return serving(command, "--port", Path(__file__).parents[1], log, port)


@contextmanager
def dashboard_in_browser() -> Iterator[tuple[Browser, str]]:
    """A browser, and the address of a dashboard of its own."""
    with (
        tempfile.TemporaryDirectory() as folder,
        serving_dashboard(Path(folder, "log")) as url,
        sync_playwright() as playwright,
    ):
        yield launch(playwright), url


def resident_mb(url: str) -> float:
    """The memory that the server at this address holds now."""
    return psutil.Process(_SERVERS[url]).memory_info().rss / 1e6


def upload(field: Locator, name: str, content: bytes) -> None:
    """Through a file: Playwright takes a second for each megabyte that it is handed as bytes."""
    path = Path(tempfile.mkdtemp(dir=_UPLOADS.name), name)
    path.write_bytes(content)
    field.set_input_files(path)


def map_frame(page: Page) -> Frame:
    """The map's frame, once its map is drawn."""
    frame = page.wait_for_selector("iframe[title*='st_folium']", timeout=120_000).content_frame()  # type: ignore[union-attr]
    assert frame
    frame.wait_for_function("window.map && document.querySelector('.leaflet-map-pane')?.offsetParent")
    if frame.locator("link[href$='/map.css']").count():  # ours, which its own scripts go on to draw
        frame.wait_for_selector("[data-drawn]")
    return frame


def pixel_of(page: Page, lat_deg: float, lon_deg: float) -> tuple[float, float]:
    """Where a point of the map is on the page."""
    frame = map_frame(page)
    box = frame.frame_element().bounding_box()
    assert box
    point = frame.evaluate("at => ({...window.map.latLngToContainerPoint(at)})", [lat_deg, lon_deg])
    return box["x"] + point["x"], box["y"] + point["y"]


def click_map(page: Page, lat_deg: float, lon_deg: float) -> None:
    """A real mouse click on the pixel that holds this point."""
    page.mouse.click(*pixel_of(page, lat_deg, lon_deg))
