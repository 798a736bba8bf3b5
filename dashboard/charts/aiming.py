"""Drawings of where a dish must point, as SVG whose colours suit both themes."""

import math

from dashboard.i18n import num, t
from sgdc_core.words import palette

_ARROW = "#2F8FCE"


def _svg(*parts: str) -> str:
    style = f'fill="{palette.NEUTRAL}" font-family="sans-serif" font-size="15" text-anchor="middle"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 200" {style}>{"".join(parts)}</svg>'


def _toward(x: float, y: float, bearing_deg: float, length: float) -> tuple[float, float]:
    """The point at this length from (x, y), on a bearing clockwise from the top of the drawing."""
    turn = math.radians(bearing_deg)
    return round(x + length * math.sin(turn), 1), round(y - length * math.cos(turn), 1)


def _text(x: float, y: float, content: str, color: str = palette.NEUTRAL) -> str:
    return f'<text x="{x}" y="{y}" dy=".35em" fill="{color}">{content}</text>'


def _arrow(x: float, y: float, bearing_deg: float, length: float) -> str:
    shape = f"M-2,0V{14 - length}H-7L0,{-length}L7,{14 - length}H2V0z"
    return f'<path d="{shape}" fill="{_ARROW}" transform="translate({x},{y}) rotate({bearing_deg:.1f})"/>'


def _sector(x: float, y: float, start_deg: float, end_deg: float, radius: float) -> str:
    x1, y1 = _toward(x, y, start_deg, radius)
    x2, y2 = _toward(x, y, end_deg, radius)
    large_arc_flag = int(end_deg - start_deg > 180)
    arc = f"A{radius},{radius} 0 {large_arc_flag} 1 {x2},{y2}"
    return f'<path d="M{x},{y}L{x1},{y1}{arc}z" fill="{_ARROW}" fill-opacity=".22"/>'


def azimuth_drawing(true_deg: float, compass_deg: float) -> str:
    """The bearing on a compass's face. Without a magnetic model for the date, north is true north."""
    bearing_deg = true_deg if math.isnan(compass_deg) else compass_deg
    letters = []
    for quarter, letter in enumerate(t("aim.cardinals")):
        x, y = _toward(100, 100, 90 * quarter, 89)
        letters.append(_text(x, y, letter))
    dial = f'<circle cx="100" cy="100" r="76" fill="none" stroke="{palette.NEUTRAL}" stroke-width="2"/>'
    north = f'<path d="M100,100V24" stroke="{palette.NEUTRAL}" stroke-dasharray="4 3"/>'
    sector = _sector(100, 100, 0, bearing_deg, 34)
    arrow = _arrow(100, 100, bearing_deg, 76)
    return _svg(dial, north, *letters, sector, arrow)


def elevation_drawing(elevation_deg: float) -> str:
    """The angle above the horizon, seen from the side."""
    bearing_deg = 90 - elevation_deg
    ground = f'<path d="M14,172H190" stroke="{palette.NEUTRAL}" stroke-width="2"/>'
    horizon = _text(130, 187, t("aim.horizon"))
    sector = _sector(34, 172, bearing_deg, 90, 66)
    arrow = _arrow(34, 172, bearing_deg, 156)
    x, y = _toward(34, 172, 90 - elevation_deg / 2, 92)
    angle = _text(x, y, num(elevation_deg, ".0f", "°"), _ARROW)
    return _svg(ground, horizon, sector, arrow, angle)
