"""Install Chromium for the browser tests if there is none. Without one, they are skipped."""

import os
import shutil
import subprocess
import sys

from playwright.sync_api import sync_playwright

from benchmarks.harness import find_chromium


def is_installed() -> bool:
    with sync_playwright() as playwright:
        return find_chromium(playwright) is not None


def main() -> None:
    ways = [[[sys.executable, "-m", "playwright", "install", "chromium"]]]
    if shutil.which("apt-get") and os.geteuid() == 0:
        packages = ["chromium-headless-shell", "fonts-dejavu-core", "fonts-liberation"]
        install = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", *packages]
        ways.insert(0, [["apt-get", "update", "-qq"], install])
    for commands in ways:
        if is_installed():
            return
        for command in commands:
            subprocess.run(command, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"}, check=False)
    if not is_installed():
        print("Could not get Chromium. Install it, or set SGDC_CHROMIUM, to run the browser tests.")


if __name__ == "__main__":
    main()
