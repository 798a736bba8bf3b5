"""The session's answers, each computed once for its inputs."""

from dataclasses import replace

import numpy as np

from dashboard import ui
from dashboard.i18n import t
from dashboard.work.state import session
from sgdc_core.scenario import Scenario
from sgdc_core.sites import chain
from sgdc_core.sites.evaluate import Evaluation, evaluate


def at_point() -> Evaluation:
    work = session()
    return work.memo(
        "point",
        (work.point, work.setup, work.lang),
        lambda: evaluate(work.point.frame(), work.setup, work.lang),
    )


def point_trace() -> chain.Trace:
    work = session()
    lat_deg, lon_deg, altitude_m = np.array(work.point[:3], dtype=float)[:, None]
    return chain.trace(lat_deg, lon_deg, altitude_m, work.scenario, work.plan)


def at_sites(other: Scenario | None = None) -> Evaluation:
    """The list under the session's scenario, or under another."""
    work = session()
    setup = replace(work.setup, scenario=other or work.scenario)

    def compute() -> Evaluation:
        with ui.progress(t("app.computing")) as show:
            return evaluate(work.sites, setup, work.lang, show)

    return work.memo("other sites" if other else "sites", (work.sites_version, setup, work.lang), compute)
