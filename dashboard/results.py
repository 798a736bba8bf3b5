"""The session's answers, each computed once for its inputs."""

from dataclasses import replace

import numpy as np

from dashboard import ui
from dashboard.i18n import t
from dashboard.state import session
from sgdc_core import chain
from sgdc_core.scenario import Scenario
from sgdc_core.sites import Evaluation, evaluate


def at_point() -> Evaluation:
    s = session()
    return s.memo("point", (s.point, s.setup, s.lang), lambda: evaluate(s.point.frame(), s.setup, s.lang))


def point_trace() -> chain.Trace:
    s = session()
    lat_deg, lon_deg, altitude_m = np.array(s.point[:3], dtype=float)[:, None]
    return chain.trace(lat_deg, lon_deg, altitude_m, s.scenario, s.plan)


def at_sites(other: Scenario | None = None) -> Evaluation:
    """The list under the session's scenario, or under another."""
    s = session()
    setup = replace(s.setup, scenario=other or s.scenario)

    def compute() -> Evaluation:
        with ui.progress(t("app.computing")) as show:
            return evaluate(s.sites, setup, s.lang, show)

    return s.memo("other sites" if other else "sites", (s.sites_version, setup, s.lang), compute)
