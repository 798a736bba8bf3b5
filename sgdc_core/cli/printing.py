"""Results as text for a terminal. Programs should read --json or the CSV: this layout may change."""

import textwrap
from functools import partial
from typing import TextIO

import pandas as pd

from sgdc_core.budget.sun import next_sun_outages
from sgdc_core.cli.documents import errata
from sgdc_core.columns import GROUPS, RANGE_COLUMNS
from sgdc_core.language import CORE_TEXTS, UNKNOWN, Message, number, paragraph
from sgdc_core.planning import wording
from sgdc_core.planning.chosen import Chosen
from sgdc_core.planning.facts import Facts
from sgdc_core.planning.network import PUBLISHED_GBPS, assess_network
from sgdc_core.planning.place_answer import listed_answer, offer_sentences
from sgdc_core.planning.plan import SitePlan
from sgdc_core.sites.ranges import effects, with_ranges
from sgdc_core.words.display import figure
from sgdc_core.words.sureness import firmness
from sgdc_core.words.verdict import footprints_sentence, outage_sentence, percent_text, title


def _say(*sentences: str, file: TextIO | None = None) -> None:
    print(textwrap.fill(" ".join(sentences), 100), file=file)


def _print_table(heading: str, table: pd.DataFrame, decimals: int) -> None:
    print(f"\n{heading}\n{table.to_string(index=False, na_rep=UNKNOWN, float_format=f'%.{decimals}f')}")


def print_site(alone: SitePlan, lang: str, ranges: bool) -> None:
    """For a plan of one site."""
    text, answer, groups = CORE_TEXTS.in_language(lang), listed_answer(alone, 0, lang), dict(GROUPS)
    site, setup = answer.site, answer.setup
    sentences = offer_sentences(answer._replace(offer=answer.offer._replace(listed_in_beam=0)))
    if ranges:
        moved = effects(answer.state, setup.working_layout)
        site = with_ranges(site, moved)
        sentences += firmness(site, moved)
        groups["ranges"] = RANGE_COLUMNS
    print(title(site, lang))
    _say(paragraph(sentences, lang), outage_sentence(site, lang))
    for group, columns in groups.items():
        if site[list(columns)].notna().any():
            print(f"\n{text(f'heading.{group}')}")
            for column in columns:
                if column not in ("name", "note") or pd.notna(site[column]):
                    print(f"  {column:<24}{figure(column, site[column], lang)}")
    if outages := next_sun_outages(site["lat_deg"], site["lon_deg"], setup.scenario, setup.date):
        print(f"\n{text('heading.sun', zone=outages[0].peak.tzinfo)}")
        for start, _, end in outages:
            print(
                f"  {text('heading.sun_row', day=Message('report.date', date=start), start=start, end=end)}"
            )
    print(f"\n{footprints_sentence(setup.layout.source, lang)}")


def _print_outcomes(facts: Facts, lang: str, file: TextIO | None = None) -> None:
    chosen = facts.chosen
    opening = [] if chosen.name is None else [Message("choice.named", name=chosen.name)]
    opening += [wording.headline(chosen), *wording.abroad(facts), *wording.people(chosen)]
    _say(paragraph([*opening, *wording.government_share(facts)], lang), file=file)
    for outcome, count in chosen.counts.items():
        if count:
            print(
                f"  {number(count, ',', lang):>9}  {CORE_TEXTS.text(f'outcome.{outcome}', lang)}", file=file
            )
    _say(paragraph(wording.capacity_sentences(facts), lang), file=file)


def print_plan(chosen: Chosen, lang: str, ranges: bool, file: TextIO) -> None:
    text, setup = CORE_TEXTS.in_language(lang), chosen.plan.setup
    facts = Facts(chosen)
    _print_outcomes(facts, lang, file)
    if not len(chosen):
        return
    _say(paragraph([wording.order(chosen.plan), *wording.order_effects(facts)], lang), file=file)
    if ranges:
        _say(paragraph([*wording.range_sentence(facts), *wording.range_details(facts)], lang), file=file)
    if chosen.dishes:
        _say(f"{text('plan.to_buy')}: {wording.dish_list(chosen.dishes).text(lang)}.", file=file)
    if facts.remedies:
        print(f"\n{text('plan.remedies')}", file=file)
        for note in wording.wider_scope(chosen):
            _say(note.text(lang), file=file)
    for remedy in facts.remedies:
        gain = wording.remedy_gain(remedy).text(lang)
        print(f"  {gain:>16}  {wording.remedy_sentence(remedy).text(lang)}", file=file)
    print(file=file)
    gateways = paragraph(wording.gateway_sentences(setup), lang)
    _say(
        *filter(None, [gateways]),
        footprints_sentence(setup.layout.source, lang),
        text("plan.overhead"),
        file=file,
    )


def print_study(comparison: pd.DataFrame) -> None:
    _say("The study's figures, recomputed with the preset 'study'. 'see' points to the notes at the end.")
    marks = {key: text.partition(".")[0] for key, text in errata().items()}
    table = comparison.assign(see=comparison["reason"].map(marks).fillna(""))
    for site, rows in table.groupby("site", sort=False):
        _print_table(site, rows[["quantity", "printed", "computed", "see"]], 2)
    print()
    for text in errata().values():
        _say(text)


def print_network(plan: SitePlan) -> None:
    from sgdc_core.budget.feeder_fade import gateway_availability  # slow to import

    setup, network, feeder_fades = plan.setup, assess_network(plan), gateway_availability(plan.setup.scenario)
    for direction, published in PUBLISHED_GBPS.items():
        modelled = f"{network.gbps(direction):.1f} Gb/s in clear sky"
        print(f"{direction.capitalize()}: {modelled} (published: {published:g})")
    for message in [*wording.gateway_sentences(setup), *network.losses()]:
        _say(message.text("en"))
    if len(plan.valid):
        _print_outcomes(Facts(Chosen.whole(plan)), "en")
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
        ["beam_id", "gateway", "carriers", "forward_mbps", "return_mbps", "sites", "connected", "room"]
    ]
    percent = (100 * network.beams[["demand", "load", "load_faded"]]).add_suffix("_pct")
    _print_table("Beams", beams.join(percent), 0)
    print(f"\n{footprints_sentence(setup.layout.source, 'en')}")
