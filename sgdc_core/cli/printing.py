"""Results as text for a terminal. Programs should read --json or the CSV: this layout may change."""

import textwrap
from functools import partial
from typing import TextIO

import pandas as pd

from sgdc_core.analysis.facts import Facts
from sgdc_core.budget.sun import next_sun_outages
from sgdc_core.cli.documents import errata
from sgdc_core.columns import GROUPS, RANGE_COLUMNS
from sgdc_core.country.network import assess_network
from sgdc_core.language import CORE_TEXTS, UNKNOWN, Message, number, paragraph
from sgdc_core.planning.offer import listed_answer
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.ranges import effects, with_ranges
from sgdc_core.words import plan_sentences
from sgdc_core.words.display import figure
from sgdc_core.words.order_sentences import order_effect_sentences, order_sentence
from sgdc_core.words.place_sentences import offer_sentences
from sgdc_core.words.remedy_sentences import remedy_gain, remedy_sentence
from sgdc_core.words.selection_names import scope_name, wider_scope_note
from sgdc_core.words.setup_warnings import gateway_sentences, network_losses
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
        moved = effects(answer.trace)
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
    selection = facts.selection
    opening = [Message("choice.named", name=scope_name(selection))] if selection.is_narrowed else []
    opening += [
        plan_sentences.headline(selection),
        *plan_sentences.abroad(facts),
        *plan_sentences.people(selection),
    ]
    _say(paragraph([*opening, *plan_sentences.government_share(facts)], lang), file=file)
    for outcome, count in selection.counts.items():
        if count:
            print(
                f"  {number(count, ',', lang):>9}  {CORE_TEXTS.text(f'outcome.{outcome}', lang)}", file=file
            )
    _say(paragraph(plan_sentences.capacity_sentences(facts), lang), file=file)


def print_plan(selection: Selection, lang: str, ranges: bool, file: TextIO) -> None:
    text, setup = CORE_TEXTS.in_language(lang), selection.plan.setup
    facts = Facts(selection)
    _print_outcomes(facts, lang, file)
    if not len(selection):
        return
    _say(paragraph([order_sentence(selection.plan), *order_effect_sentences(facts)], lang), file=file)
    if ranges:
        _say(
            paragraph([*plan_sentences.range_sentence(facts), *plan_sentences.range_details(facts)], lang),
            file=file,
        )
    if selection.dishes:
        _say(f"{text('plan.to_buy')}: {plan_sentences.dish_list(selection.dishes).text(lang)}.", file=file)
    if facts.remedies:
        print(f"\n{text('plan.remedies')}", file=file)
        for note in wider_scope_note(selection):
            _say(note.text(lang), file=file)
    for remedy in facts.remedies:
        gain = remedy_gain(remedy).text(lang)
        print(f"  {gain:>16}  {remedy_sentence(remedy).text(lang)}", file=file)
    print(file=file)
    gateways = paragraph(gateway_sentences(setup), lang)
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

    setup, network, feeder_fades = (
        plan.setup,
        assess_network(plan),
        gateway_availability(plan.setup.scenario, plan.setup.satellite),
    )
    for direction, published in setup.satellite.published_gbps.items():
        modelled = f"{network.gbps(direction):.1f} Gb/s in clear sky"
        print(f"{direction.capitalize()}: {modelled} (published: {published:g})")
    for message in [*gateway_sentences(setup), *network_losses(network)]:
        _say(message.text("en"))
    if len(plan.valid):
        _print_outcomes(Facts(Selection.whole(plan)), "en")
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
