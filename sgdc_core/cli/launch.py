"""Start the dashboard's server."""

import os
import runpy
import socket
import sys
from pathlib import Path

from sgdc_core.errors import InputError
from sgdc_core.language import Message, excerpt


def _check_address(host: str, port: int) -> None:
    """Raise InputError unless a server can listen at this address."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except (OSError, TypeError, ValueError) as error:
        description = str(getattr(error, "strerror", None) or error)
        cause, _, _ = description.partition(" (while")  # the rest repeats the address
        raise InputError("cli.cannot_listen", host=excerpt(host), port=port, cause=cause) from None


def local_url(host: str, port: int) -> str:
    """The address at which a browser on this machine opens the dashboard."""
    if host in ("", "0.0.0.0", "::"):
        name = "localhost"
    elif ":" in host:
        name = f"[{host}]"
    else:
        name = host
    path = os.environ.get("STREAMLIT_SERVER_BASE_URL_PATH", "").strip("/")
    return f"http://{name}:{port}/{path}".rstrip("/")


def launch(host: str, port: int, open_browser: bool) -> None:
    """Run Streamlit's own command in this process, so that a signal to ``sgdc`` stops the server."""
    _check_address(host, port)
    script = Path(__file__).resolve().parents[2] / "dashboard" / "app.py"
    sys.argv = ["streamlit", "run", str(script), f"--server.address={host}", f"--server.port={port}"]
    sys.argv.append(f"--server.headless={not open_browser}")
    # Streamlit's welcome asks an outside service for a shared server's address, and on some desktops lays
    # an advertisement over the map's controls.
    sys.argv.append("--logger.hideWelcomeMessage=true")
    print(Message("cli.starting", url=local_url(host, port)).text("en"), flush=True)
    runpy.run_module("streamlit", run_name="__main__")
