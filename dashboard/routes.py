"""What a page's scripts fetch and send over HTTP. No request here starts a run, so none can meet a click.

Each address has the session's secret, which only its own tab knows.
"""

from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import BaseRoute, Mount, Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from dashboard.work.session import SESSIONS, Session
from sgdc_core.errors import InputError
from sgdc_core.io.files import MAX_BYTES

_BINARY = "application/octet-stream"
_NOT_STORED = {"Cache-Control": "no-store"}
_MOST_UPLOADS = 7  # the three files of each of two records, and the records themselves


def _session(request: Request) -> Session:
    if session := SESSIONS.get(request.path_params["secret"]):
        return session
    raise HTTPException(404)


def _file(content: bytes | None) -> Response:
    return Response(content, 404 if content is None else 200, _NOT_STORED, _BINARY)


def _record(request: Request) -> Response:
    """The work as the browser is to store it, or why it cannot be."""
    snapshot = _session(request).autosave.snapshot
    try:
        reply = {"version": snapshot.version, "record": snapshot.record()}
    except InputError as error:
        reply = {"failure": error.message.text(snapshot.work.lang)}
    return JSONResponse(reply, headers=_NOT_STORED)


def _record_file(request: Request) -> Response:
    return _file(_session(request).autosave.snapshot.files().get(request.path_params["digest"]))


async def _upload(request: Request) -> Response:
    """Take a part of the saved work that the browser hands back. The session's next run opens it."""
    uploads = _session(request).uploads
    size = request.headers.get("content-length", "")
    if not size.isdecimal() or int(size) > 2 * MAX_BYTES or len(uploads) > _MOST_UPLOADS:
        raise HTTPException(413)
    uploads[request.path_params["name"]] = await request.body()
    return Response(status_code=204)


def _map_data(request: Request) -> Response:
    name, checksum = request.path_params["name"], request.path_params["checksum"]
    current_checksum, content = _session(request).map_data.get(name, (None, None))
    return _file(content if checksum == current_checksum else None)


def _map_is_drawn(request: Request) -> Response:
    _session(request).has_map.set()
    return Response(status_code=204)


def _download_status(request: Request) -> Response:
    """How far a file is. The answer waits a moment for it to be done."""
    download = _session(request).downloads.get(request.path_params["id"])
    if download is None:
        raise HTTPException(404)
    return JSONResponse(download.status(), headers=_NOT_STORED)


def _download(request: Request) -> Response:
    """A finished file, which the session then lets go of."""
    download = _session(request).downloads.pop(request.path_params["id"], None)
    return _file(download.content if download else None)


def routes(base_path: str) -> list[BaseRoute]:
    """The routes, under the app's own path."""
    root = f"/{base_path.strip('/')}".rstrip("/")
    of_a_session = [
        Route("/record", _record),
        Route("/record/{digest}", _record_file),
        Route("/uploads/{name}", _upload, methods=["PUT"]),
        Route("/map/{name}/{checksum:int}", _map_data),
        Route("/map/drawn", _map_is_drawn, methods=["POST"]),
        Route("/downloads/{id}", _download_status),
        Route("/downloads/{id}/file", _download),
    ]
    return [Mount(root + "/session/{secret}", routes=of_a_session)]


def without_keep_alive(app: ASGIApp) -> ASGIApp:
    """Middleware that closes the connection after each of the map's many small files.

    Streamlit's socket leaves Nagle's algorithm on, which holds each back for 40 ms on one that stays open.
    """

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_and_close(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message)["Connection"] = "close"
            await send(message)

        is_for_map = "/component/" in scope.get("path", "") or "/map/" in scope.get("path", "")
        await app(scope, receive, send_and_close if is_for_map else send)

    return serve
