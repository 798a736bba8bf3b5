"""The entry point: ``streamlit run dashboard/app.py``, or ``sgdc dashboard``."""

import sys
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from threading import Thread

import streamlit as st
from starlette.middleware import Middleware

# Lets a checkout run with only requirements.txt installed, as on hosted Streamlit.
ROOT = str(Path(__file__).resolve().parent.parent)
if ROOT not in sys.path:
    sys.path.insert(0, ROOT)

from dashboard.routes import routes, without_keep_alive  # noqa: E402
from sgdc_core.cli.launch import local_url  # noqa: E402


@asynccontextmanager
async def open_browser(_: st.App) -> AsyncIterator[None]:
    """Open the dashboard on a desktop, which Streamlit does only for a plain script."""
    if not st.get_option("server.headless"):
        url = local_url(st.get_option("server.address") or "", st.get_option("server.port"))
        Thread(target=webbrowser.open, args=[url], daemon=True).start()
    yield


app = st.App(
    "page.py",
    routes=routes(st.get_option("server.baseUrlPath")),
    middleware=[Middleware(without_keep_alive)],
    lifespan=open_browser,
)
