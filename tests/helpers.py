import base64
import datetime as dt
import io
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd

from sgdc_core import InputError, Scenario, evaluate_sites
from sgdc_core.country.grid import brazil_grid
from sgdc_core.geo.places import cities
from sgdc_core.io.packed_list import pack_sites
from sgdc_core.io.site_lists.findings import column_notices, conversion_notices
from sgdc_core.io.site_lists.named import listing_of
from sgdc_core.io.site_lists.reader import sites_from_table
from sgdc_core.io.site_lists.step1_table.formats import read_table
from sgdc_core.io.site_lists.step2_roles.guess import find_roles
from sgdc_core.planning.plan import plan_list
from sgdc_core.planning.rules import PlanRequest, parse_rules
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.setup import checked_setup

ROOT = Path(__file__).parent.parent
FIXTURES = ROOT / "tests" / "fixtures"
DATE = dt.date(2027, 1, 15)
# The sites of most files in fixtures/reported.
COMMON_NAMES = ["Escola Ipê Roxo", "Posto Lago Azul", "Escola São Braz", "Vila Boa Fé"]
COMMON_POINTS = [[-3.1012, -60.0251], [-9.9741, -67.8102], [-15.6011, -56.0974], [-2.4431, -54.7083]]


def at(lat, lon, altitude=None, **settings):
    sites = pd.DataFrame({"lat_deg": [lat], "lon_deg": [lon], "altitude_m": [altitude]})
    return evaluate_sites(sites, Scenario(**settings), date=DATE).iloc[0]


def figures_for(lat, lon, **settings):
    """The four that the Map page shows."""
    site = at(lat, lon, **settings)
    shown = {
        "elevation_deg": "{:.1f}°",
        "fspl_db": "{:.1f} dB",
        "rain_db": "{:.1f} dB",
        "forward_clear_mbps": "{:.0f} Mb/s",
    }
    return [form.format(site[name]) for name, form in shown.items()]


def in_brazil(count, seed=0):
    grid = brazil_grid()
    cells = np.random.default_rng(seed).integers(len(grid.uf), size=count)
    return pd.DataFrame({"lat_deg": grid.lat_deg[cells], "lon_deg": grid.lon_deg[cells]})


def planned(sites, scenario=None, down=(), first=(), count="", title="", repeats=None):
    request = PlanRequest(parse_rules(first), count, title, repeats)
    return plan_list(listing_of(sites), checked_setup(scenario, None, DATE, down), request, 1.8)


def whole(*arguments, **options):
    return Selection.whole(planned(*arguments, **options))


def schools(count, seed=0):
    """Around municipal seats, with the columns of a school census."""
    random = np.random.default_rng(seed)
    seats = cities().iloc[random.integers(len(cities()), size=count)].reset_index(drop=True)
    rural = random.random(count) < 0.4
    table = {
        "Escola": [f"Escola {n}" for n in range(count)],
        "Latitude": (seats["lat_deg"] + rural * random.uniform(-0.1, 0.1, count)).round(5),
        "Longitude": (seats["lon_deg"] - rural * random.uniform(0, 0.15, count)).round(5),
        "UF": seats["uf"],
        "Localização": np.where(rural, "Rural", "Urbana"),
        "Matrículas": random.integers(10, 900, count),
    }
    return pd.DataFrame(table).to_csv(index=False, sep=";", decimal=",")


def sites_in(content):
    table = read_table(content.encode() if isinstance(content, str) else content)
    return sites_from_table(table, find_roles(table))


def results_of(content):
    return evaluate_sites(sites_in(content), date=DATE)


def gives_results_or_a_clear_error(content):
    try:
        table = results_of(content)
    except InputError as error:
        return len(error.message.text("pt").splitlines()) == 1
    return len(table) > 0 and table["note"][table["status"] == "invalid"].notna().all()


def notices_of(content):
    table = read_table(content.encode() if isinstance(content, str) else content)
    roles = find_roles(table)
    sites = sites_from_table(table, roles)
    return " ".join(map(str, table.notices + column_notices(table, roles, sites) + conversion_notices(sites)))


def points_of(sites):
    return sites[["lat_deg", "lon_deg"]].to_numpy()


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def ellipse(lon, lat, radius, points=24):
    turn = np.linspace(0, 2 * np.pi, points, endpoint=False)
    return np.column_stack([lon + 1.2 * radius * np.cos(turn), lat + radius * np.sin(turn)]).round(4).tolist()


def gxt(beam="T1", lon=-48.0, lat=-15.0, contours=((-2, 1.5), (-4, 2.2), (-10, 3.4)), peak=0, kind="C"):
    lines = ["[FormatInfo]", "format_ver=1", "[GeoMain]", "long_nom=-75", "n_diag=1", "[COHeader]"]
    lines += [f"beam_id={beam}", "emi_rcp=E", f"polar_disc={kind}", f"n_cont={len(contours)}"]
    lines += ["[B1]", f"gain={peak}", f"p={lon};{lat}"]
    for number, (gain, radius) in enumerate(contours, 1):
        ring = ellipse(lon, lat, radius)
        lines += [f"[C{number}]", f"gain={gain}", f"n_point={len(ring)}"]
        lines += [f"p{n}={x};{y}" for n, (x, y) in enumerate(ring, 1)]
    return "\n".join(lines) + "\n"


def linked(sites):
    """A link's `sites` parameter, with every column, as releases up to 1.3 wrote it."""
    return base64.urlsafe_b64encode(pack_sites(sites)).decode().rstrip("=")
