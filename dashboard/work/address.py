"""The address bar: it holds the view, so that a reload or a link brings it back."""

from collections.abc import Mapping

from dashboard.map.heat import LAYERS
from dashboard.work.state import Point, Session
from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.io.site_lists.coordinates import parse_coordinate
from sgdc_core.language import LANGUAGES, InputError, Message, excerpt
from sgdc_core.satellite.gateways import gateways_named
from sgdc_core.scenario import Setting, changed_values, with_typed_values
from sgdc_core.sites.checks import LIMITS
from sgdc_core.sites.setup import parse_date

_POINT = ("lat", "lon", "alt_m", "name")
_CHOICES = {"lang": LANGUAGES, "layer": ("beams", *LAYERS)}
_TRACKING = ("utm_", "fbclid", "gclid")  # added by mail and chat services, not by the sender


def _point(parameters: Mapping[str, str]) -> Point:
    for name in ("lat", "lon"):
        if name not in parameters:
            raise InputError("invalid.missing", name=name)
    lat_deg = parse_coordinate(parameters["lat"], "lat_deg")
    lon_deg = float(wrap_longitude(parse_coordinate(parameters["lon"], "lon_deg")))
    return Point(lat_deg, lon_deg, name=excerpt(parameters.get("name", ""), 200) or None)


def _apply(session: Session, name: str, text: str) -> None:
    if name in _CHOICES:
        choice = text.lower().partition("-")[0]  # pt-BR is pt
        Setting("", choices=_CHOICES[name]).check(name, choice)
        setattr(session, name, choice)
    elif name == "alt_m":
        session.point = session.point._replace(
            altitude_m=Setting("", "m", *LIMITS["altitude_m"]).parse(name, text)
        )
    elif name == "date":
        session.date = parse_date(text)
    elif name == "gateway_down":
        session.gateways_down = gateways_named(text.split(","))
    elif name not in _POINT and not name.startswith(_TRACKING):
        session.scenario = with_typed_values(session.scenario, {name: text})


def session_from(parameters: Mapping[str, str], browser_locale: str | None) -> Session:
    """A bad parameter leaves a notice and its default, and the others still apply."""
    session = Session(lang="pt" if (browser_locale or "pt").lower().startswith("pt") else "en")

    def ignore(error: InputError) -> None:
        session.flash("page", "warning", Message("link.ignored", cause=error.message))

    if "lat" in parameters or "lon" in parameters:
        try:
            session.point = _point(parameters)
        except InputError as error:
            ignore(error)
            parameters = {name: text for name, text in parameters.items() if name not in _POINT}
    for name, text in parameters.items():
        try:
            _apply(session, name, text)
        except InputError as error:
            ignore(error)
    return session


def parameters_of(session: Session) -> dict[str, str]:
    """Settings at their defaults are left out, so a default must never change."""
    values = {
        **dict(zip(_POINT, session.point, strict=True)),
        "layer": session.layer,
        "lang": session.lang,
        "date": session.date,
        "gateway_down": ",".join(session.gateways_down) or None,
        **changed_values(session.scenario),
    }
    return {name: str(value) for name, value in values.items() if value is not None}
