"""Where the bundled data is: inside the package once installed, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
DATA_DIR = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "data"
MAP_DIR = DATA_DIR / "map"  # what maps are drawn from, and all that the dashboard serves to browsers
