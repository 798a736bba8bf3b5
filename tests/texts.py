"""Every text of the library and the dashboard, by its key, in both languages."""

import tomllib

from dashboard.catalogue import TEXTS

EVERY_TEXT = {
    f"{section}.{name}": versions
    for folder in TEXTS.folders
    for file in sorted(folder.glob("*.toml"))
    for section, texts in tomllib.loads(file.read_text(encoding="utf-8")).items()
    for name, versions in texts.items()
}
