"""The Network page's map: each beam coloured by how full the plan makes it, or marked as lost."""

import numpy as np
import pandas as pd

from dashboard import ui
from dashboard.i18n import num, t
from dashboard.map.frame import show_map
from dashboard.map.scene import base_scene, gateway_keys, legend_key
from sgdc_core.country.network import Network
from sgdc_core.language import UNKNOWN
from sgdc_core.planning.allocation import FULL
from sgdc_core.selection.selection import Selection
from sgdc_core.words import palette

# Each class's colour and opacity.
_CLASSES = {
    "empty": (palette.NEUTRAL, 0.1),
    "light": ("#56B4E9", 0.3),
    "busy": (palette.ACCENT, 0.5),
    "full": (palette.OUTCOMES["beam_full"], 0.7),
    "down": (palette.OUTCOMES["below_target"], 0.6),
    "lost": (palette.OUTCOMES["gateway_down"], 0.6),
}


def _tip(beam: pd.Series, load: float) -> str:
    """What the map says of a beam under the pointer."""
    town = beam["town"] if pd.notna(beam["town"]) else UNKNOWN
    if pd.isna(beam["gateway"]):
        people = round(beam["population"], -3)
        return t("load.lost_tip", beam=beam["beam_id"], town=town, mbps=beam["lost_mbps"], people=people)
    figures = beam[["gateway", "sites", "connected", "room", "forward_mbps"]]
    return t("load.tip", beam=beam["beam_id"], town=town, **figures, load=num(100 * load, ",.1f", "%"))


def _beam_classes(beams: pd.DataFrame, load: pd.Series, selection: Selection) -> list[str]:
    """Each beam's class, which is the first whose test it meets.

    A beam with none of a narrowed selection's sites is "empty", unless it is lost.
    """
    tests = {
        "lost": beams["gateway"].isna(),
        "full": beams["full"] | (load > FULL),
        "down": 2 * beams["candidates"] < beams["sites"],
        "busy": load > 0.7,
        "light": beams["sites"] + beams["existing"] > 0,
    }
    classes = np.select(list(tests.values()), list(tests), "empty")
    if selection.is_narrowed:
        is_selected = beams.index.isin(selection.beams.index)
        classes = np.where(is_selected | tests["lost"], classes, "empty")
    return classes.tolist()


def _class_keys(classes: list[str], is_narrowed: bool) -> list[dict[str, str]]:
    """The legend's lines for the classes. "down" and "lost" have one only if a beam is in them."""
    keys = []
    for kind, (color, opacity) in _CLASSES.items():
        if kind in ("down", "lost") and kind not in classes:
            continue
        label = t("load.not_chosen" if kind == "empty" and is_narrowed else f"load.{kind}")
        keys.append(legend_key("swatch", f"{color}{round(255 * opacity):02x}", label))
    return keys


def load_map(network: Network, selection: Selection, sky: str) -> None:
    """Draw the beams by their load. `sky` is "clear" or "faded"."""
    beams = network.beams
    load = beams["load" if sky == "clear" else "load_faded"]
    classes = _beam_classes(beams, load, selection)
    styles = []
    for (index, beam), kind in zip(beams.iterrows(), classes, strict=True):
        color, opacity = _CLASSES[kind]
        styles.append({"color": color, "fill": opacity, "tip": _tip(beam, load[index])})
    scene = base_scene(styles)
    title = t(f"load.legend_{sky}")
    keys = _class_keys(classes, selection.is_narrowed) + gateway_keys(scene)
    scene["caption"] = ui.caption(title)
    scene["legend"] = {"title": title, "keys": keys}
    show_map("network", scene)
