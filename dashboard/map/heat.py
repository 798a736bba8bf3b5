"""Heat layers: one result column over the national grid, as a palette image."""

import base64
import io
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from plotly.colors import sample_colorscale

from sgdc_core.country.grid import brazil_grid, survey
from sgdc_core.scenario import Scenario, link_scenario
from sgdc_core.sites.setup import Setup


class Layer(NamedTuple):
    """Class n runs from breaks[n − 1] up to breaks[n]. They are fixed, so that a change of setting shows."""

    column: str
    breaks: tuple[float, ...]
    more_is_better: bool = True
    empty_means: float = np.nan  # what an empty value stands for where the link was computed
    turns_at: float | None = None  # a break at which the colours change family

    @property
    def classes_missing(self) -> int:
        """How many of the lowest classes are under `turns_at`."""
        return 0 if self.turns_at is None else self.breaks.index(self.turns_at) + 1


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
_UNKNOWN, _ABROAD = 14, 15


def layer_for(name: str, scenario: Scenario) -> Layer:
    """The availability's classes are the usual ones around the target, to show where that is missed."""
    layer, target = LAYERS[name], scenario.availability_pct
    if name != "availability":
        return layer
    below, above = (
        [edge for edge in layer.breaks if edge < target],
        [edge for edge in layer.breaks if edge > target],
    )
    return layer._replace(breaks=(*below[-2:], target, *above[:4]), turns_at=target)


def _shades(scale: str, first: float, last: float, count: int) -> list[tuple[float, ...]]:
    return sample_colorscale(scale, np.linspace(first, last, count).tolist(), colortype="tuple")


def class_colors(layer: Layer) -> NDArray[np.uint8]:
    """From cream for the best class to navy for the worst; or reds under a target and blues from it up."""
    classes = len(layer.breaks) + 1
    if layer.turns_at is None:
        colors = _shades("YlGnBu_r", 0.02, 0.98, classes)[:: 1 if layer.more_is_better else -1]
    else:
        missing = layer.classes_missing
        colors = _shades("OrRd", 0.5, 0.95, missing)[::-1] + _shades("Blues", 0.15, 0.8, classes - missing)
    return np.round(255 * np.array(colors)).astype(np.uint8)


@lru_cache(maxsize=32)
def heat_image(name: str, setup: Setup) -> tuple[str, bool]:
    """A PNG data URI, and whether any cell is unknown."""
    layer, grid, cells = (
        layer_for(name, setup.scenario),
        brazil_grid(),
        survey(link_scenario(setup.scenario), setup.working_satellite),
    )
    values = cells[layer.column]
    values = np.where(np.isnan(values) & np.isfinite(cells["forward_clear_mbps"]), layer.empty_means, values)
    values[setup.is_lost(cells["beam_index"])] = np.nan
    pixels = np.full(grid.in_brazil.shape, _ABROAD, dtype=np.uint8)
    pixels[grid.in_brazil] = np.where(np.isnan(values), _UNKNOWN, np.digitize(values, layer.breaks))
    palette = np.zeros((_ABROAD + 1, 3), dtype=np.uint8)
    palette[: len(layer.breaks) + 1] = class_colors(layer)
    palette[_UNKNOWN] = tuple(bytes.fromhex(UNKNOWN_COLOR[1:]))
    image = Image.fromarray(pixels)
    image.putpalette(palette.tobytes())
    png = io.BytesIO()
    image.save(png, "PNG", transparency=_ABROAD)
    return f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}", bool(np.isnan(values).any())
