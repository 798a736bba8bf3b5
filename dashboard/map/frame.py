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

from dashboard.work.address import ZOOMS
from sgdc_core.datafiles import DATA_DIR

_ASSETS = Path(__file__).parent / "assets"
_MODULES = ["main.js", *sorted({file.name for file in _ASSETS.glob("*.js")} - {"main.js", "picture.js"})]


class _Draw(folium.MacroElement):
    """A call of main.js, the first of the modules, with a scene."""

    _template = Template("{% macro script(this, kwargs) %}{{ this.code }}{% endmacro %}")

    def __init__(self, modules: list[str], argument: object) -> None:
        super().__init__()
        # The libraries search a script for template braces and variable names, so users' text has neither.
        literal = re.sub(
            "[{_<]", lambda c: f"\\u{ord(c[0]):04x}", json.dumps(json.dumps(argument, separators=(",", ":")))
        )
        # Asked for together: one import would find the others only a level at a time.
        loading = f"Promise.all({json.dumps(modules)}.map((url) => import(new URL(url, document.baseURI))))"
        self.code = f"{loading}.then(([main]) => main.draw(map_div, JSON.parse({literal})));"

    def render(self, **kwargs: Any) -> str:
        """Nothing to do: streamlit-folium takes the script straight from the template."""
        return ""


def _served(name: str, folder: Path, *files: str) -> list[str]:
    """Addresses for files: relative, to survive a base URL path, and dated, to defeat stale caches."""
    newest = int(max(file.stat().st_mtime for file in folder.iterdir()))
    component = declare_component(f"{name}{newest}", path=str(folder))
    return [f"../{component.name}/{file}" for file in files]


def show_map(
    key: str, scene: dict[str, Any], on_click: Callable[[dict[str, Any]], None] | None = None
) -> None:
    """`on_click` gets `lat`, `lon` and a listed site's `row`; for an area, `select` and perhaps `bounds`."""
    leaflet_js, leaflet_css = _served("leaflet", Path(leaflet.BASE_DIR), "leaflet.js", "leaflet.css")
    own_css, *own_js = _served("assets", _ASSETS, "map.css", *_MODULES)
    (data,) = _served("data", DATA_DIR, "")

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
    changes = folium.FeatureGroup()
    _Draw(own_js, scene | {"data": data, "clickable": on_click is not None}).add_to(changes)

    def changed() -> None:
        if on_click and "time" in (click := st.session_state[key] or {}):
            on_click(click)

    with st.container(key=f"frame-{key}"):
        # With nothing to return, the component stays silent on pan and zoom; clicks.js reports clicks itself.
        st_folium(
            base,
            key=key,
            height=560,
            use_container_width=True,
            returned_objects=[],
            feature_group_to_add=changes,
            on_change=changed,
            render=False,
        )
