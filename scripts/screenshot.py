"""Take the READMEs' pictures from the running product. The slides need LibreOffice and Poppler."""

import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from benchmarks.harness import launch, map_frame, serving
from scripts.sources import ROOT

BELEM = "lat=-1.4554&lon=-48.4898"
PLAN = "capacity_share_pct=42&contention=10&budget_brl=60000000&first=share:uf"
VILLAGES = ROOT / "data" / "funai" / "aldeias.csv"
SGDC = [sys.executable, "-m", "sgdc_core"]


def _save(page: Page, name: str) -> None:
    page.mouse.click(700, 20)
    page.wait_for_timeout(2000)
    page.screenshot(path=ROOT / "docs" / f"{name}.png")


def _pages(folder: Path) -> None:
    with (
        serving([*SGDC, "dashboard", "--no-browser"], "--port", ROOT, folder / "log") as url,
        sync_playwright() as playwright,
    ):
        browser = launch(playwright)
        for lang in ("en", "pt"):
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(f"{url}/?{BELEM}&lang={lang}")
            map_frame(page)
            page.wait_for_selector(".st-key-speeds .scatterlayer")
            _save(page, f"screenshot-{lang}")
            page.goto(f"{url}/sites?{PLAN}&lang={lang}")
            page.get_by_role("button", name="FUNAI").click()
            page.wait_for_selector(".st-key-site-table")
            page.wait_for_timeout(1500)
            page.locator(".st-key-tabs").get_by_role("radio").nth(1).click()
            page.wait_for_selector(".scatterlayer .textpoint")
            _save(page, f"plan-{lang}")


def _slides(folder: Path) -> None:
    for command in (
        [*SGDC, "report", str(VILLAGES), "-o", "deck.pptx", "--title", "Indigenous villages by satellite"],
        ["soffice", "--headless", "--convert-to", "pdf", "deck.pptx"],
        ["pdftoppm", "-png", "-scale-to-x", "640", "-scale-to-y", "360", "-l", "6", "deck.pdf", "slide"],
    ):
        subprocess.run(command, cwd=folder, check=True)
    sheet = Image.new("RGB", (3 * 648 + 8, 2 * 368 + 8), "#C3C9D0")
    for number, path in enumerate(sorted(folder.glob("slide-*.png"))):
        sheet.paste(Image.open(path), (8 + 648 * (number % 3), 8 + 368 * (number // 3)))
    sheet.save(ROOT / "docs" / "slides.png", optimize=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        _pages(Path(folder))
        _slides(Path(folder))


if __name__ == "__main__":
    main()
