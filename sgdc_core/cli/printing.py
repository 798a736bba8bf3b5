"""Results as text for a terminal. Programs should read --json or the CSV: this layout may change."""

import textwrap
from functools import partial
from typing import Any

import pandas as pd

from sgdc_core.budget.sun import next_sun_outages
from sgdc_core.columns import GROUPS
from sgdc_core.io.exports.rows import plain_records
from sgdc_core.language import UNKNOWN, Message
from sgdc_core.planning.network import PUBLISHED_GBPS, Network
from sgdc_core.sites.evaluate import Evaluation, Setup
from sgdc_core.study.tables import ERRATA
from sgdc_core.words.display import figure
from sgdc_core.words.verdict import footprints_sentence, outage_sentence, percent_text, title, verdict

_HEADINGS = {
    "atmosphere": "Atmosphere on the downlink, at the availability target",
    "study": "The study's cases (Shannon limits of the whole beam)",
    "forward": "Forward link (the whole beam, shared by all its users)",
    "return": "Return link (one terminal)",
}


def _say(*sentences: str) -> None:
    print(textwrap.fill(" ".join(sentences), 100))


def _print_table(heading: str, table: pd.DataFrame, decimals: int) -> None:
    print(f"\n{heading}\n{table.to_string(index=False, na_rep=UNKNOWN, float_format=f'%.{decimals}f')}")


def print_site(evaluation: Evaluation) -> None:
    site, setup = evaluation.results.iloc[0], evaluation.setup
    print(title(site, "en"))
    _say(verdict(site, setup.scenario, "en"), outage_sentence(site, "en"))
    for group, columns in GROUPS.items():
        if site[list(columns)].notna().any():
            print(f"\n{_HEADINGS.get(group, group.capitalize())}")
            for column in columns:
                if column not in ("name", "note") or pd.notna(site[column]):
                    print(f"  {column:<24}{figure(column, site[column], 'en')}")
    if outages := next_sun_outages(site["lat_deg"], site["lon_deg"], setup.scenario, setup.date):
        print(f"\nNext sun outages, local time ({outages[0].peak.tzinfo})")
        for outage in outages:
            print(f"  {outage.start:%Y-%m-%d  %H:%M} to {outage.end:%H:%M}")
    print(f"\n{footprints_sentence(setup.plan.source, 'en')}")


def _errata() -> dict[str, str]:
    return {key: Message(f"errata.{key}").text("en") for key in ERRATA}


def study_document(comparison: pd.DataFrame) -> dict[str, Any]:
    return {"figures": plain_records(comparison), "errata": _errata()}


def print_study(comparison: pd.DataFrame) -> None:
    _say("The study's figures, recomputed with the preset 'study'. 'see' points to the notes at the end.")
    marks = {key: text.partition(".")[0] for key, text in _errata().items()}
    table = comparison.assign(see=comparison["reason"].map(marks).fillna(""))
    for site, rows in table.groupby("site", sort=False):
        _print_table(site, rows[["quantity", "printed", "computed", "see"]], 2)
    print()
    for text in _errata().values():
        _say(text)


def print_network(network: Network, feeder_fades: pd.DataFrame, setup: Setup) -> None:
    for direction, published in PUBLISHED_GBPS.items():
        modelled = f"{network.gbps(direction):.1f} Gb/s in clear sky"
        print(f"{direction.capitalize()}: {modelled} (published: {published:g})")
    for message in [*network.failures(), *network.without_link("_faded")]:
        _say(message.text("en"))
    _print_table("Gateways", network.by_gateway().reset_index(), 0)
    for column in ("alone_pct", "with_backup_pct"):
        feeder_fades = feeder_fades.assign(
            **{column: feeder_fades[column].dropna().map(partial(percent_text, lang="en"))}
        )
    margin = f"{setup.scenario.gateway_margin_db:g} dB"
    _print_table(
        f"Feeder uplinks: the fade at 99.8%, and the availability with {margin}",
        feeder_fades.reset_index(),
        1,
    )
    beams = network.beams[
        ["beam_id", "gateway", "carriers", "forward_mbps", "return_mbps", "sites", "more_sites"]
    ]
    percent = (100 * network.beams[["load", "load_faded"]]).add_suffix("_pct")
    _print_table("Beams", beams.join(percent), 0)
    print(f"\n{footprints_sentence(setup.plan.source, 'en')}")
