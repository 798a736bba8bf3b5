"""Heat layers: one result column over the national grid, as a palette image."""

import base64
import io
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from plotly.colors import sample_colorscale

from sgdc_core.arrays import FloatArray
from sgdc_core.country.grid import brazil_grid, survey
from sgdc_core.scenario import Scenario, link_scenario
from sgdc_core.sites.setup import Setup


class Layer(NamedTuple):
    """A result column, and the classes in which it is coloured.

    Class n runs from breaks[n − 1] up to breaks[n]. They are fixed, so that a change of setting shows.
    """

    column: str
    breaks: tuple[float, ...]
    more_is_better: bool = True
    empty_means: float = np.nan  # what an empty value stands for where the link was computed
    turns_at: float | None = None  # a break at which the colours change family

    @property
    def classes_missing(self) -> int:
        """How many of the lowest classes are under `turns_at`."""
        if self.turns_at is None:
            return 0
        return self.breaks.index(self.turns_at) + 1


_CNIR_DB = (-2, 0, 2, 4, 6, 8, 10, 12)
_MBPS = (100, 200, 300, 400, 500, 600, 700)
LAYERS = {
    "availability": Layer(
        "link_availability_pct", (95, 98, 99, 99.3, 99.5, 99.6, 99.7, 99.8, 99.9, 99.95, 99.99), empty_means=0
    ),
    "dish": Layer("min_dish_m", (0.9, 1.1, 1.3, 1.6, 1.9), more_is_better=False, empty_means=np.inf),
    "capacity": Layer("forward_clear_mbps", _MBPS),
    "capacity_rain": Layer("forward_faded_mbps", _MBPS),
    "rain": Layer("rain_db", (3, 4, 5, 6, 8, 10, 15, 20), more_is_better=False),
    "cnir": Layer("forward_clear_cnir_db", _CNIR_DB),
    "cnir_rain": Layer("forward_faded_cnir_db", _CNIR_DB),
    "elevation": Layer("elevation_deg", (45, 50, 55, 60, 65, 70, 75, 80)),
}
UNKNOWN_COLOR = "#b4b9bf"
# Places in the image's palette, after those of the classes.
_UNKNOWN = 14
_ABROAD = 15


def layer_for(name: str, scenario: Scenario) -> Layer:
    """The layer with this name.

    The availability's classes are the usual ones around the target, to show where that is missed.
    """
    layer = LAYERS[name]
    if name != "availability":
        return layer
    target = scenario.availability_pct
    below = [edge for edge in layer.breaks if edge < target]
    above = [edge for edge in layer.breaks if edge > target]
    return layer._replace(breaks=(*below[-2:], target, *above[:4]), turns_at=target)


def _shades(scale: str, first: float, last: float, count: int) -> list[tuple[float, ...]]:
    """Evenly spaced colours from a plotly scale, between two positions from 0 to 1."""
    return sample_colorscale(scale, np.linspace(first, last, count).tolist(), colortype="tuple")


def class_colors(layer: Layer) -> NDArray[np.uint8]:
    """Each class's colour as red, green and blue, from the lowest class up.

    They run from cream for the best class to navy for the worst; or reds under a target and blues from it up.
    """
    classes = len(layer.breaks) + 1
    if layer.turns_at is None:
        colors = _shades("YlGnBu_r", 0.02, 0.98, classes)
        if not layer.more_is_better:
            colors.reverse()
    else:
        reds = _shades("OrRd", 0.5, 0.95, layer.classes_missing)
        blues = _shades("Blues", 0.15, 0.8, classes - layer.classes_missing)
        colors = reds[::-1] + blues
    return np.round(255 * np.array(colors)).astype(np.uint8)


def cell_values(layer: Layer, setup: Setup) -> FloatArray:
    """The layer's value in each of Brazil's cells; NaN where it is unknown or the beam is lost."""
    cells = survey(link_scenario(setup.scenario), setup.working_satellite)
    values = cells[layer.column]
    has_link = np.isfinite(cells["forward_clear_mbps"])
    values = np.where(np.isnan(values) & has_link, layer.empty_means, values)
    values[setup.is_lost(cells["beam_index"])] = np.nan
    return values


def _png(layer: Layer, values: FloatArray) -> bytes:
    """The cells in their classes' colours, with all that is abroad transparent."""
    in_brazil = brazil_grid().in_brazil
    pixels = np.full(in_brazil.shape, _ABROAD, dtype=np.uint8)
    pixels[in_brazil] = np.where(np.isnan(values), _UNKNOWN, np.digitize(values, layer.breaks))
    palette = np.zeros((_ABROAD + 1, 3), dtype=np.uint8)
    palette[: len(layer.breaks) + 1] = class_colors(layer)
    palette[_UNKNOWN] = tuple(bytes.fromhex(UNKNOWN_COLOR[1:]))
    image = Image.fromarray(pixels)
    image.putpalette(palette.tobytes())
    png = io.BytesIO()
    image.save(png, "PNG", transparency=_ABROAD)
    return png.getvalue()


@lru_cache(maxsize=32)
def heat_image(name: str, setup: Setup) -> tuple[str, bool]:
    """The layer as a PNG data URI, and whether any cell is unknown."""
    layer = layer_for(name, setup.scenario)
    values = cell_values(layer, setup)
    encoded = base64.b64encode(_png(layer, values)).decode()
    has_unknown = bool(np.isnan(values).any())
    return f"data:image/png;base64,{encoded}", has_unknown
