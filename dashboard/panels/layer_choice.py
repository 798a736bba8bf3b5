"""What the main map shows."""

import streamlit as st

from dashboard import ui
from dashboard.i18n import t
from dashboard.map.tiles import tile_sources
from dashboard.work.query_params import MAP_LAYERS
from dashboard.work.session import current


def layer_choice() -> None:
    """Draw the menu of the map's layers, and of its backgrounds."""
    work = current()
    layers = {("layer", name): t(f"layer.{name}") for name in MAP_LAYERS}
    backgrounds = {
        ("tiles", name): t(f"tiles.{name}") for name in ("none", *tile_sources()) if name != work.tiles
    }
    with st.container(key="layer", width="content"):
        label = layers["layer", work.layer]
        ui.menu(
            label,
            "layers",
            layers | backgrounds,
            lambda choice: setattr(work, *choice),
            icon=":material/layers:",
        )
