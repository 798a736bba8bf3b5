"""The colours that keep their meaning on every page and in the report. All suit colour-blind readers."""

ACCENT = "#0072B2"
NEUTRAL = "#8A94A0"
CASES = {"case1": "#66AAD1", "case2": ACCENT, "case3": "#5D7186"}
PLACE = "#D11141"  # the place that was clicked
SKIES = {"clear": CASES["case1"], "faded": ACCENT}
EXISTING = "#2B3A55"  # the sites that are already connected, which maps draw as squares
OUTCOMES = {
    "connected": "#009E73",
    "over_budget": "#8CD3C0",
    "beam_full": "#E69F00",
    "plan_too_fast": "#CC79A7",
    "below_target": "#C2410C",
    "gateway_down": "#7A4FB3",
    "no_coverage": "#5B6773",
    "outside_brazil": "#8C6D5A",
    "already_connected": EXISTING,
    "repeated": "#D9D4CA",
    "invalid": "#B4B9BF",
}
UNKNOWN = "#B4B9BF"
CHANGES = {"gained": ACCENT, "lost": "#D11141", "kept": "#A9DCCD", "never": "#D9D4CA"}
SERIES = (ACCENT, "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#B8AC20", NEUTRAL)
# Pale tints, under the sites' dots. Colour-blind readers can tell the first four apart.
_REUSE = ("#A9CDF2", "#FBE8A6", "#EBB9BD", "#D8F5EA", "#C9B8E8", "#D8C3A0", "#9CC7A4", "#C9CED4")
GATEWAYS = ("#B4A7E0", "#D9E8A0", "#F0A875", "#C7ECF0", "#C77F9B")  # their beams, in the gateways' order
# Every layer of the map is darker where it is worse, and red where it misses the target.
WORSE = ("#FFFFD9", "#EDF8B1", "#C7E9B4", "#7FCDBB", "#41B6C4", "#1D91C0", "#225EA8", "#253494", "#081D58")
MISSING = ("#E0603A", "#B02A18", "#64100A")


def reuse_color(color: int) -> str:
    """The tint of a beam with this frequency-reuse colour, which is numbered from 1."""
    return _REUSE[(color - 1) % len(_REUSE)]
