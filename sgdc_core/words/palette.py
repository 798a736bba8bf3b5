"""The colours that keep their meaning on every page and in the report. All suit colour-blind readers."""

ACCENT = "#0072B2"
NEUTRAL = "#8A94A0"
CASES = {"case1": "#7FC4EC", "case2": ACCENT, "case3": "#5D7186"}
MODEM = "#A8925F"  # a real modem's rates, beside the cases
SKIES = {"clear": "#7FC4EC", "faded": ACCENT}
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
LAND = {
    "meets": "#8EC4E6",
    "depends": "#F6DC8E",
    "larger_dish": "#E2763C",
    "no_dish": "#8A2A08",
    "no_service": "#8A94A0",
}
CHANGES = {"gained": ACCENT, "lost": "#D11141", "kept": "#A9DCCD", "never": "#D9D4CA"}
SERIES = (ACCENT, "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#B8AC20", NEUTRAL)
_REUSE = (ACCENT, "#B09A6B", "#56B4E9", "#6B7785", "#27408B", "#8C6D5A", "#3FB8C9", "#A3ACB8")


def reuse_color(color: int) -> str:
    """The tint of a beam with this frequency-reuse colour, which is numbered from 1.

    No outcome has one of these tints, since the sites are drawn over them.
    """
    return _REUSE[(color - 1) % len(_REUSE)]
