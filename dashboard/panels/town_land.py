"""A town's one line on the rest of its land."""

from dashboard import ui
from dashboard.i18n import words
from dashboard.work.results import Answer
from sgdc_core.country.land import municipality_meeting_pct
from sgdc_core.geo.places import AT_SEAT_KM
from sgdc_core.words.area_sentences import rest_of_municipality


def town_land_line(answer: Answer) -> None:
    """Say how much of the municipality meets the target with the answer's dish, if the point is its seat."""
    if not answer.site["city_km"] <= AT_SEAT_KM:
        return
    meeting_pct = municipality_meeting_pct(int(answer.site["city_index"]), answer.setup)
    if meeting_pct is not None:
        ui.text(words(rest_of_municipality(meeting_pct)), "quiet")
