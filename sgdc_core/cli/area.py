"""`sgdc area`: the answer for Brazil or for a state. What it needs is imported when it runs."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import pandas as pd
from typer import Argument, Option

from sgdc_core.cli.inputs import load_setup, tell
from sgdc_core.cli.options import AsJson, Date, GatewaysDown, Language, ScenarioOptions, with_option_groups
from sgdc_core.cli.outputs import checked_extension, guard_inputs, print_json, say
from sgdc_core.io.files import replacing
from sgdc_core.language import paragraph
from sgdc_core.planning.plan import plan_list
from sgdc_core.sites.listing import Listing
from sgdc_core.words.existing_sentences import existing_warnings
from sgdc_core.words.setup_warnings import band_warning, gateway_sentences
from sgdc_core.words.verdict import footprints_sentence

if TYPE_CHECKING:
    from sgdc_core.country.area import Area


def _document(answer: "Area", name: str) -> dict[str, Any]:
    """What --json prints. Programs read these keys, so they only ever grow."""
    seats = answer.seats
    hours: list[float | None] = [None, None]
    if answer.outages:
        hours = [round(each.hours, 4) if math.isfinite(each.hours) else None for each in answer.outages]
    return {
        "name": name,
        "uf": answer.uf,
        "seats": seats.total,
        "seats_meeting_target": seats.meeting,
        "seats_by_larger_dish": [{"dish_m": dish_m, "count": n} for dish_m, n in seats.by_dish.items()],
        "seats_with_no_dish": seats.no_dish,
        "seats_with_no_service": seats.no_service,
        "land_meeting_target_pct": round(answer.land_meeting_pct, 4),
        "land_pct": {kind.name.lower(): round(percent, 4) for kind, percent in answer.land_pct.items()},
        "best_outage_hours": hours[0],
        "worst_outage_hours": hours[1],
        "wettest_months": answer.wettest_months,
        "sites_held": int(answer.room.sites),
    }


def _print_answer(answer: "Area", lang: str) -> None:
    """Print the headline, the classes of the land, and a paragraph on each topic."""
    from sgdc_core.words import area_sentences

    opening = [area_sentences.headline(answer), *area_sentences.other_seats(answer)]
    say(paragraph(opening, lang))
    print()
    for kind, percent in answer.land_pct.items():
        if percent:
            print(f"  {area_sentences.class_label(answer, kind).text(lang)}")
    for _, sentences in area_sentences.topics(answer):
        print()
        say(paragraph(sentences, lang))
    print(f"\n{footprints_sentence(answer.setup.layout, lang)}")


@with_option_groups
def area(
    name: Annotated[str, Argument(metavar="AREA", help='A state, such as "Pará" or PA, or Brasil.')],
    options: ScenarioOptions,
    output: Annotated[Path | None, Option("-o", "--output", help="Also write .pptx slides.")] = None,
    gateway_down: GatewaysDown = None,
    as_json: AsJson = False,
    lang: Language = "en",
    date: Date = None,
) -> None:
    """Answer for a state, or for Brazil."""
    from sgdc_core.country.area import Area, area_named
    from sgdc_core.words.area_sentences import area_name

    guard_inputs(output, *options.files)
    if output:
        checked_extension(output, ".pptx")
    uf = area_named(name)
    setup, _, existing = load_setup(options, date, gateways_down=gateway_down, lang=lang)
    no_sites = Listing.of(pd.DataFrame({"lat_deg": [], "lon_deg": []}))
    plan = plan_list(no_sites, setup).beside(existing)
    answer = Area(plan, uf)
    if output:
        from sgdc_core.report.slides.area_deck import render_area_slides

        content = render_area_slides(answer, lang)
        with replacing(output) as out:
            out.write(content)
    warnings = [*band_warning(setup), *gateway_sentences(setup), *existing_warnings(plan)]
    tell([*setup.layout.notices, *warnings], lang)
    if as_json:
        print_json(_document(answer, area_name(uf).text(lang)))
    else:
        _print_answer(answer, lang)
