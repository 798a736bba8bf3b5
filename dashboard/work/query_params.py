"""The address bar: it holds the view, so that a reload or a link brings it back."""

from collections.abc import Callable, Mapping
from contextlib import suppress

from dashboard.work.link import sites_from_link
from dashboard.work.point import Point
from dashboard.work.state import Work
from sgdc_core.country.area import area_named
from sgdc_core.country.layers import LAYERS
from sgdc_core.errors import InputError
from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.io.site_lists.cells.coordinates import parse_coordinate
from sgdc_core.language import LANGUAGES, Message, excerpt
from sgdc_core.planning.rules import checked_title, rules_as_text, rules_from_text
from sgdc_core.satellite.satellite import gateways_named
from sgdc_core.scenario import Setting, changed_values, with_typed_values
from sgdc_core.sites.checks import LIMITS
from sgdc_core.sites.repeats import checked_repeats
from sgdc_core.sites.setup import parse_date

ZOOMS = (2, 17)
MAP_LAYERS = ("beams", "gateways", *LAYERS)
_POINT = ("lat", "lon", "alt_m", "name")
_CHOICES = {"lang": LANGUAGES, "layer": MAP_LAYERS}
_REQUEST_FIELDS: dict[str, Callable[[str], object]] = {
    "first": rules_from_text,
    "count": str,
    "title": checked_title,
    "repeats": checked_repeats,
}
_TRACKING = ("utm_", "fbclid", "gclid")  # added by mail and chat services, not by the sender


def _longitude_from(text: str) -> float:
    return float(wrap_longitude(parse_coordinate(text, "lon_deg")))


def point_from(parameters: Mapping[str, str]) -> Point:
    """The place that an address names, without its altitude. Raises InputError for a bad position."""
    for name in ("lat", "lon"):
        if name not in parameters:
            raise InputError("invalid.missing", name=name)
    lat_deg = parse_coordinate(parameters["lat"], "lat_deg")
    lon_deg = _longitude_from(parameters["lon"])
    return Point(lat_deg, lon_deg, name=excerpt(parameters.get("name", ""), 200) or None)


def _view_from(text: str) -> tuple[float, float, float]:
    """The latitude, longitude and zoom in a `view` parameter."""
    parts = text.split(",")
    if len(parts) != 3:
        raise InputError("link.bad_view", value=excerpt(text))
    lat_text, lon_text, zoom_text = parts
    lon_deg = _longitude_from(lon_text)
    lat_deg = parse_coordinate(lat_text, "lat_deg")
    zoom = Setting("", "", *ZOOMS).parse("zoom", zoom_text)
    return lat_deg, lon_deg, zoom


def go_back_to(work: Work, parameters: Mapping[str, str]) -> None:
    """Select the place and the area of an earlier address. The settings stay as they are now."""
    with suppress(InputError):
        _apply(work, "area", parameters.get("area", "Brasil"))
    with suppress(InputError):
        work.select(point_from(parameters))
        if "alt_m" in parameters:
            _apply(work, "alt_m", parameters["alt_m"])


def _apply(work: Work, name: str, text: str) -> None:
    """Put one parameter into the work. Raises InputError if it is bad."""
    if name in _CHOICES:
        choice = text.lower().partition("-")[0]  # pt-BR is pt
        Setting("", choices=_CHOICES[name]).check(name, choice)
        setattr(work, name, choice)
    elif name == "alt_m":
        altitude_m = Setting("", "m", *LIMITS["altitude_m"]).parse(name, text)
        work.point = work.point._replace(altitude_m=altitude_m)
    elif name == "area":
        work.view_state.area = area_named(text)
    elif name == "present":
        work.view_state.is_presenting = Setting("", choices=("0", "1")).check(name, text) == "1"
    elif name == "view":
        work.view = _view_from(text)
    elif name == "sites":
        work.load_sites(sites_from_link(text))
    elif name in _REQUEST_FIELDS:
        parse = _REQUEST_FIELDS[name]
        work.set_request(name, parse(text))
    elif name == "date":
        work.date = parse_date(text)
    elif name == "gateway_down":
        work.gateways_down = gateways_named(text.split(","))
    elif name not in _POINT and not name.startswith(_TRACKING):
        work.scenario = with_typed_values(work.scenario, {name: text})


def work_from(parameters: Mapping[str, str], browser_locale: str | None) -> Work:
    """The work that a visit's first address describes.

    A bad parameter leaves a notice and its default, and the others still apply.
    """
    locale = (browser_locale or "pt").lower()
    work = Work(lang="pt" if locale.startswith("pt") else "en")

    # Links leave defaults out, so one that holds anything says what every setting is.
    work.from_link = any(
        name not in ("lang", "present") and not name.startswith(_TRACKING) for name in parameters
    )

    def ignore(error: InputError) -> None:
        work.flash("page", "warning", Message("link.ignored", cause=error.message))

    if "lat" in parameters or "lon" in parameters:
        try:
            work.point = point_from(parameters)
        except InputError as error:
            ignore(error)
            parameters = {name: text for name, text in parameters.items() if name not in _POINT}
    for name, text in parameters.items():
        try:
            _apply(work, name, text)
        except InputError as error:
            ignore(error)
    work.history = []
    return work


def parameters_of(work: Work) -> dict[str, str]:
    """The parameters of the work's address.

    Settings at their defaults are left out, so a link follows a default that is corrected.
    """
    values = {
        **dict(zip(_POINT, work.point, strict=True)),
        "layer": work.layer,
        "present": 1 if work.view_state.is_presenting else None,
        "lang": work.lang,
        "date": work.date,
        "gateway_down": ",".join(work.gateways_down) or None,
        **changed_values(work.scenario),
        "first": rules_as_text(work.request.first) or None,
        "count": work.request.count or None,
        "title": work.request.title or None,
        "repeats": work.request.repeats,
    }
    return {name: str(value) for name, value in values.items() if value is not None}
