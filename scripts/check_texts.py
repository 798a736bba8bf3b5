"""A lint: each key of a text that the code names has a text, and each counted text has its singular."""

import re
import sys
import tomllib
from pathlib import Path

from dashboard.catalogue import TEXTS

ROOT = Path(__file__).parent.parent
_FILE_ENDINGS = (".css", ".py", ".js", ".html", ".geojson", ".csv")


def missing_keys() -> set[str]:
    """The keys that the sources and the report's template need, and that no catalogue has."""
    known = {
        f"{section}.{name}"
        for folder in TEXTS.folders
        for file in folder.glob("*.toml")
        for section, texts in tomllib.loads(file.read_text(encoding="utf-8")).items()
        for name in texts
    }
    patterns = ("sgdc_core/**/*.py", "dashboard/**/*.py", "sgdc_core/report/*.html")
    source = "".join(file.read_text(encoding="utf-8") for pattern in patterns for file in ROOT.glob(pattern))
    sections = "|".join({key.partition(".")[0] for key in known})
    named = re.findall(rf"""["']((?:{sections})\.\w*[^\W_])["']""", source)
    singulars = [f"{key}_one" for key in re.findall(r'plural\(\s*"([\w.]+)"', source)]
    return {key for key in named + singulars if not key.endswith(_FILE_ENDINGS)} - known


if __name__ == "__main__":
    sys.exit("\n".join(f"No text for {key}" for key in sorted(missing_keys())) or 0)
