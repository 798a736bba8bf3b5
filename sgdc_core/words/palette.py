"""The colours that keep their meaning on every page and in the report. All suit colour-blind readers."""

ACCENT = "#0072B2"
NEUTRAL = "#8A94A0"
CASES = {
    "case1": "#E69F00",
    "case2": "#009E73",
    "case3": "#CC79A7",
    "forward_clear": "#56B4E9",
    "forward_faded": ACCENT,
}
OUTCOMES = {
    "served": "#009E73",
    "short": "#E69F00",
    "unserved": "#D55E00",
    "abroad": NEUTRAL,
    "unknown": NEUTRAL,
}
SERIES = (ACCENT, "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#B8AC20", NEUTRAL)


def reuse_color(color: int) -> str:
    return SERIES[(color - 1) % len(SERIES)]
