"""An area's maps: its hours down in a year, and the satellite's beams."""

import numpy as np

from sgdc_core.country.area import Area, mainland
from sgdc_core.country.grid import brazil_grid
from sgdc_core.geo.places import state_outlines
from sgdc_core.report.layer_picture import layer_image, layer_keys
from sgdc_core.report.map import Drawing, Key, Mark, Town, Wash, bare_map
from sgdc_core.report.story import Story
from sgdc_core.satellite.beams import footprints
from sgdc_core.words import palette

_GATEWAY_RADIUS = 6


def hours_map(story: Story, area: Area, size: tuple[int, int]) -> Drawing:
    """The map of the hours down, framed on the area, with a state outlined among faint neighbours."""
    outline = [state_outlines()[area.uf]] if area.uf else []
    drawing, project = bare_map(story, mainland(area.uf), size, outline)
    (south, west), (north, east) = brazil_grid().bounds
    corners = project(np.array([[west, north], [east, south]]))
    keys = [Key(*key) for key in layer_keys("hours", area.setup, story.lang)]
    return drawing._replace(wash=Wash(layer_image("hours", area.setup), corners), keys=keys)


def satellite_map(story: Story, area: Area, size: tuple[int, int], around: str | None = None) -> Drawing:
    """The map of Brazil, or of the state that it is `around`, under the beams, with the gateways named."""
    setup = area.setup
    beams = footprints(setup.layout, setup.scenario.satellite_lon_deg)
    drawing, project = bare_map(story, mainland(around), size, beams)
    gateways = setup.satellite.gateway_table()
    points = project(gateways[["lon_deg", "lat_deg"]].to_numpy(dtype=float))
    marks = []
    names = []
    for name, (x, y) in zip(gateways.index, points, strict=True):
        is_off = name in setup.gateways_down
        marks.append(Mark(x, y, palette.OUTCOMES["gateway_down"] if is_off else palette.EXISTING, "", x, y))
        label = story.text("area_slide.gateway_off", name=name) if is_off else name
        names.append(Town(x, y, label, x + _GATEWAY_RADIUS + 4, has_dot=False))
    return drawing._replace(
        marks=marks, towns=names, radius=_GATEWAY_RADIUS, outline_color=palette.SKIES["clear"]
    )
