"""The entry point: ``streamlit run dashboard/app.py``, or ``sgdc dashboard``."""

import sys
from pathlib import Path

# Lets a checkout run with only requirements.txt installed, as on hosted Streamlit.
ROOT = str(Path(__file__).resolve().parent.parent)
if ROOT not in sys.path:
    sys.path.insert(0, ROOT)

from dashboard.shell import run  # noqa: E402

run()
