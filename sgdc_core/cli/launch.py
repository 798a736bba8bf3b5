"""Start the dashboard's server."""

import runpy
import socket
import sys
from pathlib import Path

from sgdc_core.language import InputError, excerpt


def _check_address(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, TypeError, ValueError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise InputError("cli.cannot_listen", host=excerpt(host), port=port, cause=cause) from None


def launch(host: str, port: int, open_browser: bool) -> None:
    """Run Streamlit's own command in this process, so that a signal to ``sgdc`` stops the server."""
    _check_address(host, port)
    script = Path(__file__).resolve().parents[2] / "dashboard" / "app.py"
    sys.argv = ["streamlit", "run", str(script), f"--server.address={host}", f"--server.port={port}"]
    sys.argv.append(f"--server.headless={not open_browser}")
    runpy.run_module("streamlit", run_name="__main__")
