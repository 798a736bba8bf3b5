"""Results as text for a terminal. Programs should read --json or the CSV: this layout may change."""

from collections.abc import Sequence
from functools import partial
from typing import TextIO

import pandas as pd

from sgdc_core.analysis.facts import Facts
from sgdc_core.budget.feeder_fade import gateway_availability
from sgdc_core.budget.sun import next_sun_outages
from sgdc_core.cli.documents import errata
from sgdc_core.cli.outputs import say
from sgdc_core.columns import DETAIL_COLUMNS, GROUPS, RANGE_COLUMNS
from sgdc_core.country.network import assess_network
from sgdc_core.language import CORE_TEXTS, UNKNOWN, Message, number, paragraph
from sgdc_core.planning.offer import listed_answer
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.chain import Trace
from sgdc_core.sites.ranges import effects, with_ranges
from sgdc_core.sites.setup import Setup
from sgdc_core.words import plan_sentences
from sgdc_core.words.budget_lines import BUDGET_COLUMNS, LINES, budget_rows
from sgdc_core.words.display import figure
from sgdc_core.words.existing_sentences import existing_sentences
from sgdc_core.words.key_figures import unserved_sentence
from sgdc_core.words.layout_sentences import layout_sentence, widest_state
from sgdc_core.words.money_sentences import cost_sentences, price_sentences
from sgdc_core.words.order_sentences import order_effect_sentences, order_sentence
from sgdc_core.words.place_sentences import offer_sentences, why_it_fails
from sgdc_core.words.remedy_sentences import remedy_gain, remedy_sentence
from sgdc_core.words.selection_names import scope_name, wider_scope_note
from sgdc_core.words.setup_warnings import gateway_sentences, network_losses, spectrum_warning
from sgdc_core.words.sureness import firmness
from sgdc_core.words.verdict import footprints_sentence, percent_text, title, worst_month


def _print_table(heading: str, table: pd.DataFrame, decimals: int) -> None:
    rows = table.to_string(index=False, na_rep=UNKNOWN, float_format=f"%.{decimals}f")
    print(f"\n{heading}\n{rows}")


def _print_figures(site: pd.Series, group: str, columns: Sequence[str], lang: str) -> None:
    """Print a group of a site's results under its heading, unless all of them are unknown."""
    if site[list(columns)].isna().all():
        return
    heading = CORE_TEXTS.text(f"heading.{group}", lang)
    print(f"\n{heading}")
    for column in columns:
        if column in ("name", "note") and pd.isna(site[column]):
            continue
        label = CORE_TEXTS.text(f"label.{column}", lang)
        print(f"  {column:<26}{figure(column, site[column], lang):<16}  {label}")


def _print_sun_outages(site: pd.Series, setup: Setup, lang: str) -> None:
    outages = next_sun_outages(site["lat_deg"], site["lon_deg"], setup.scenario, setup.date)
    if not outages:
        return
    text = CORE_TEXTS.in_language(lang)
    heading = text("heading.sun", zone=outages[0].peak.tzinfo)
    print(f"\n{heading}")
    for outage in outages:
        day = Message("report.date", date=outage.start)
        line = text("heading.sun_row", day=day, start=outage.start, end=outage.end)
        print(f"  {line}")


def _print_budget(trace: Trace, lang: str) -> None:
    """Print the link budget, with each line's name and formula, so that it can be checked."""
    text = CORE_TEXTS.in_language(lang)
    header = "".join(f"{text(f'budget.{column}'):>20}" for column in BUDGET_COLUMNS)
    for heading, rows in budget_rows(trace, lang).items():
        print(f"\n{heading:<50}{header}")
        for name, label, cells in rows:
            formula = f" = {LINES[name].formula}" if LINES[name].formula else ""
            figures = "".join(f"{cell:>20}" for cell in cells)
            print(f"  {label:<48}{figures:<80}   {name}{formula}")
    print()
    say(text("budget.about", margin=trace.link.scenario.margin_db))


def print_site(alone: SitePlan, lang: str, ranges: bool, budget: bool) -> None:
    """Print the verdict, the figures and the sun outages of a plan's only site."""
    answer = listed_answer(alone, 0, lang)
    site = answer.site
    unlisted_offer = answer.offer._replace(listed_in_beam=0)
    sentences = offer_sentences(answer._replace(offer=unlisted_offer))
    groups = GROUPS | {"detail": DETAIL_COLUMNS}
    if ranges:
        moved = effects(answer.trace)
        site = with_ranges(site, moved)
        sentences += firmness(site, moved)
        groups["ranges"] = RANGE_COLUMNS
    print(title(site, lang))
    sentences += [*worst_month(site, lang), *why_it_fails(site, answer.trace.link)]
    if pd.notna(site["local_case1_mbps"]) and pd.isna(site["local_case2_mbps"]):
        sentences.append(Message("verdict.no_grid"))
    say(paragraph(sentences, lang))
    for group, columns in groups.items():
        _print_figures(site, group, columns, lang)
    _print_sun_outages(site, answer.setup, lang)
    if budget:
        _print_budget(answer.trace, lang)
    print(f"\n{footprints_sentence(answer.setup.layout, lang)}")


def _print_outcomes(facts: Facts, lang: str, file: TextIO | None = None) -> None:
    """Print the headline, and the number of sites with each outcome."""
    selection = facts.selection
    opening = []
    if selection.is_narrowed:
        opening.append(Message("choice.named", name=scope_name(selection)))
    opening.append(plan_sentences.headline(selection))
    opening += plan_sentences.at_sea(facts)
    opening += plan_sentences.people(selection)
    opening += cost_sentences(facts)
    opening += unserved_sentence(facts)
    opening += existing_sentences(facts.existing)
    opening += plan_sentences.government_share(facts)
    say(paragraph(opening, lang), file=file)
    for outcome, count in facts.outcomes.items():
        print(f"  {number(count, ',', lang):>9}  {CORE_TEXTS.text(facts.label_of(outcome), lang)}", file=file)


def _print_remedies(facts: Facts, lang: str, file: TextIO) -> None:
    if not facts.remedies:
        return
    heading = CORE_TEXTS.text("plan.remedies", lang)
    print(f"\n{heading}", file=file)
    for note in wider_scope_note(facts.selection):
        say(note.text(lang), file=file)
    for remedy in facts.first_remedies.values():
        gain = remedy_gain(remedy).text(lang)
        print(f"  {gain:>16}  {remedy_sentence(remedy).text(lang)}", file=file)


def _print_caveats(plan: SitePlan, lang: str, file: TextIO) -> None:
    """Print the sentences on gateways that are off, on prices and on the footprints."""
    caveats = [sentence.text(lang) for sentence in [*gateway_sentences(plan.setup), *price_sentences(plan)]]
    caveats.append(footprints_sentence(plan.setup.layout, lang))
    print(file=file)
    say(*caveats, file=file)


def print_plan(selection: Selection, lang: str, ranges: bool, file: TextIO) -> None:
    """Print a selection's summary: its outcomes, who goes first, the dishes to buy and what would help."""
    facts = Facts(selection)
    _print_outcomes(facts, lang, file)
    if not len(selection):
        return
    if selection.plan.request.first or selection.plan.demand.has_priorities:
        say(paragraph([order_sentence(selection.plan), *order_effect_sentences(facts)], lang), file=file)
    if facts.layouts:
        say(paragraph([*layout_sentence(facts), *widest_state(facts)], lang), file=file)
    if ranges:
        on_range = [*plan_sentences.range_sentence(facts), *plan_sentences.range_details(facts)]
        say(paragraph(on_range, lang), file=file)
    if selection.dishes:
        label = CORE_TEXTS.text("plan.to_buy", lang)
        dishes = plan_sentences.dish_list(selection.dishes).text(lang)
        say(f"{label}: {dishes}.", file=file)
    _print_remedies(facts, lang, file)
    _print_caveats(selection.plan, lang, file)


def print_study(comparison: pd.DataFrame) -> None:
    """Print each site's figures from the source study beside ours, and then the notes on its errors."""
    say("The study's figures, recomputed with the preset 'study'. 'see' points to the notes at the end.")
    notes = errata()
    marks = {key: note.partition(".")[0] for key, note in notes.items()}
    table = comparison.assign(see=comparison["reason"].map(marks).fillna(""))
    for site, rows in table.groupby("site", sort=False):
        _print_table(site, rows[["quantity", "printed", "computed", "see"]], decimals=2)
    print()
    for note in notes.values():
        say(note)


def _print_feeder_fades(fades: pd.DataFrame, margin_db: float) -> None:
    table = fades.reset_index()
    for column in ("alone_pct", "with_backup_pct"):
        table[column] = table[column].dropna().map(partial(percent_text, lang="en"))
    heading = f"Feeder uplinks: the fade at 99.8%, and the availability with {margin_db:g} dB"
    _print_table(heading, table, decimals=1)


def _print_beams(beams: pd.DataFrame) -> None:
    columns = ["beam_id", "gateway", "carriers", "forward_mbps", "return_mbps", "sites", "connected", "room"]
    percentages = 100 * beams[["demand", "load", "load_faded"]]
    _print_table("Beams", beams[columns].join(percentages.add_suffix("_pct")), decimals=0)


def print_network(plan: SitePlan) -> None:
    """Print the satellite's capacity, and tables of its gateways, feeder uplinks and beams, in English."""
    setup = plan.setup
    network = assess_network(plan)
    feeder_fades = gateway_availability(setup.scenario, setup.satellite)
    for direction, published in setup.satellite.published_gbps.items():
        modelled = f"{network.gbps(direction):.1f} Gb/s in clear sky"
        print(f"{direction.capitalize()}: {modelled} (published: {published:g})")
    for message in [*gateway_sentences(setup), *network_losses(network), *spectrum_warning(setup)]:
        say(message.text("en"))
    if len(plan.valid) or plan.existing:
        facts = Facts(Selection.whole(plan))
        _print_outcomes(facts, "en")
        say(paragraph(plan_sentences.capacity_sentences(facts), "en"))
    _print_table("Gateways", network.by_gateway().reset_index(), decimals=0)
    _print_feeder_fades(feeder_fades, setup.scenario.gateway_margin_db)
    _print_beams(network.beams)
    print(f"\n{footprints_sentence(setup.layout, 'en')}")
