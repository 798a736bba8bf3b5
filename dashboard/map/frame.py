"""The map component: a folium map that never changes, and a scene that assets/main.js draws on it.

streamlit-folium remounts the map, losing its view, whenever the map's own script changes. So all that
does change travels as JSON in a feature group. Leaflet and the outlines come from this server: the
stock map needs CDNs, and is blank offline.
"""

import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import folium
import streamlit as st
from folium.template import Template
from streamlit.components.v1 import declare_component
from streamlit_folium import st_folium
from xstatic.pkg import leaflet

from dashboard import ui
from dashboard.work.query_params import ZOOMS
from dashboard.work.session import session
from sgdc_core.datafiles import MAP_DIR

_ASSETS = Path(__file__).parent / "assets"
_FIRST_MAP_S = 3
_SCRIPTS = {file.name for file in _ASSETS.glob("*.js")}
_MODULES = ["main.js", *sorted(_SCRIPTS - {"main.js", "picture.js", "place_picture.js"})]


def _json_literal(value: object) -> str:
    """A JavaScript string that holds the value as JSON.

    The libraries search a script for template braces and variable names, so users' text has neither.
    """
    as_json = json.dumps(value, separators=(",", ":"))
    return re.sub("[{_<]", lambda match: f"\\u{ord(match[0]):04x}", json.dumps(as_json))


class _Draw(folium.MacroElement):
    """A call of main.js, the first of the modules, with a scene."""

    _template = Template("{% macro script(this, kwargs) %}{{ this.code }}{% endmacro %}")

    def __init__(self, modules: list[str], scene: object) -> None:
        super().__init__()
        literal = _json_literal(scene)
        # Asked for together: one import would find the others only a level at a time.
        loading = f"Promise.all({json.dumps(modules)}.map((url) => import(new URL(url, document.baseURI))))"
        self.code = f"{loading}.then(([main]) => main.draw(map_div, JSON.parse({literal})));"

    def render(self, **kwargs: Any) -> str:
        """Render nothing: streamlit-folium takes the script straight from the template."""
        return ""


def _addresses(name: str, folder: Path, *files: str) -> list[str]:
    """Serve a folder, and return the addresses of these files in it.

    They are relative, to survive a base URL path, and dated, to defeat stale caches.
    """
    newest = int(max(file.stat().st_mtime for file in folder.iterdir()))
    component = declare_component(f"{name}{newest}", path=str(folder))
    return [f"../{component.name}/{file}" for file in files]


def _base_map(leaflet_js: str, leaflet_css: str, own_css: str) -> folium.Map:
    """The empty map, which loads these files in place of the CDNs'."""
    base = folium.Map(
        (-14, -54),
        zoom_start=4,
        tiles=None,
        minZoom=ZOOMS[0],
        maxZoom=ZOOMS[1],
        zoomSnap=0.1,
        zoom_control=False,
    )
    base.default_js = [("leaflet", leaflet_js)]
    base.default_css = [("leaflet", leaflet_css), ("sgdc", own_css)]
    return base


def show_map(
    key: str, scene: dict[str, Any], on_click: Callable[[dict[str, Any]], None] | None = None
) -> None:
    """Draw a scene on a map.

    `on_click` gets `lat`, `lon`, and perhaps a listed site's `row` or a village's `name`.
    For an area it gets `select` and perhaps `bounds`.
    """
    leaflet_js, leaflet_css = _addresses("leaflet", Path(leaflet.BASE_DIR), "leaflet.js", "leaflet.css")
    own_css, *own_js = _addresses("assets", _ASSETS, "map.css", *_MODULES)
    (data_folder,) = _addresses("data", MAP_DIR, "")

    base = _base_map(leaflet_js, leaflet_css, own_css)
    changes = folium.FeatureGroup()
    whole_scene = scene | {"data": data_folder, "clickable": on_click is not None}
    whole_scene |= {"whenDrawn": f"../../{session().url}/map/drawn", "run": session().runs}
    _Draw(own_js, whole_scene).add_to(changes)

    def changed(click: dict[str, Any] | None) -> None:
        if on_click and click and "time" in click:
            on_click(click)

    with st.container(key=f"frame-{key}"):
        # With nothing to return, the component stays silent on pan and zoom; clicks.js reports clicks itself.
        ui.reporting(
            st_folium,
            changed,
            base,
            key=key,
            height=560,
            use_container_width=True,
            returned_objects=[],
            feature_group_to_add=changes,
            render=False,
        )


def wait_for_first_map() -> None:
    """Hold back the rest of a visit's first run until its map is up. Loading plotly would double the wait."""
    if session().runs == 1:
        session().has_map.wait(_FIRST_MAP_S)
