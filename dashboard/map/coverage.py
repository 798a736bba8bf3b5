"""The Map page's scene: a layer, the listed sites, and the selected place or the places that are compared."""

from typing import Any

from dashboard import ui
from dashboard.i18n import lang, t, words
from dashboard.map.scene import Scene, by_frequency, by_gateway, legend_key, mark_beam, with_layer
from dashboard.map.site_dots import site_dots
from dashboard.work import results
from dashboard.work.link import MAX_LINKED_SITES, link_of
from dashboard.work.results import Answer
from dashboard.work.session import Subject, current, session
from sgdc_core.analysis.facts import Facts
from sgdc_core.columns import OUTCOMES
from sgdc_core.language import excerpt, paragraph
from sgdc_core.selection.selection import Selection
from sgdc_core.words import palette
from sgdc_core.words.display import unbroken
from sgdc_core.words.installer_sentences import installer_sentences
from sgdc_core.words.plan_sentences import headline
from sgdc_core.words.selection_names import scope_and_size
from sgdc_core.words.verdict import coordinates_text, short_name, title

_OF_BEAMS = {"beams": by_frequency, "gateways": by_gateway}


def _link() -> dict[str, Any]:
    """What "Copy link" adds to the address, and what it then says."""
    work = current()
    count = len(work.sites)
    sites, _, left_out = link_of(work)
    if sites:
        said = t("map.link_with_sites", count=count)
    elif work.sites_version:
        said = t("map.link_too_long", count=count, limit=MAX_LINKED_SITES)
    else:
        said = t("map.link_copied", count=count)
    if left_out:
        said += " " + t("map.link_left_out", columns=excerpt(", ".join(left_out), 200))
    if work.footprint_file is not None:
        said += " " + t("map.link_no_footprints")
    if work.existing is not None:
        said += " " + t("map.link_no_existing")
    return {"sites": sites, "said": said}


def _outcome_keys(selection: Selection) -> list[dict[str, Any]]:
    """A line of the legend for each outcome that has sites on the map, with their number."""
    keys: list[dict[str, Any]] = []
    facts = current().cached("map facts", selection, lambda: Facts(selection))
    for outcome, count in facts.outcomes.items():
        if outcome != "invalid":
            label = t("map.outcome_key", outcome=t(facts.label_of(outcome)), count=count)
            key = legend_key("dot", palette.OUTCOMES[outcome], label)
            keys.append({**key, "outcome": OUTCOMES.index(outcome)})
    if selection.plan.existing:
        label = t("map.outcome_key", outcome=t("existing.label"), count=len(selection.plan.existing.sites))
        keys.append(legend_key("swatch", palette.EXISTING, label))
    return keys


def _move() -> dict[str, Any] | None:
    """The latest order to move the map; None if there has been none."""
    work = current()
    if not work.recentred:
        return None
    return {"id": f"{session().token}-{work.recentred}", "bounds": work.framed}


def _add_list(scene: Scene, selection: Selection) -> None:
    """Add the listed sites, with a numbered pin on each if they are few enough to compare."""
    work = current()
    scene["sites"] = site_dots(selection)
    scene["legend"]["keys"] += _outcome_keys(selection)
    if len(selection):
        heading = words(headline(selection)) if work.layer == "beams" else scene["legend"]["title"]
        subject = Subject(words(scope_and_size(selection)), work.setup, with_plan=True)
        scene["listCaption"] = ui.caption(heading, subject, t("named.map"))
    checked = selection.plan.listing.checked
    scene["pins"] = [
        {
            "at": [checked.lat_deg[row], checked.lon_deg[row]],
            "row": row,
            "number": str(number),
            "name": excerpt(name, 24),
        }
        for number, (row, name) in enumerate(results.comparable(work).items(), 1)
    ]


def _card(answer: Answer) -> dict[str, Any]:
    """What the picture of the selected place says: see assets/place_picture.js."""
    site = answer.site
    first, *rest = answer.sentences
    where = coordinates_text(site["lat_deg"], site["lon_deg"], lang())
    is_for_installer = current().view_state.tab == "terminal"
    return {
        "caption": ui.caption(title(site, lang()), Subject(where, answer.setup, with_plan=True)),
        "verdict": unbroken(words(first)),
        "details": unbroken(paragraph(rest, lang())),
        "forInstaller": [words(each) for each in installer_sentences(site, answer.setup)]
        if is_for_installer
        else [],
        "color": palette.OUTCOMES[answer.tone],
    }


def _add_place(scene: Scene, answer: Answer) -> None:
    """Add the selected place, with its beam and its path to the gateway."""
    work, site = current(), answer.site
    name = excerpt(short_name(site, lang()), 42)
    feeding = [each for each in work.setup.satellite.gateways if each.name == str(site["gateway"])]
    has_path = feeding and not site["gateway_down"]
    scene["selected"] = {
        "at": [work.point.lat_deg, work.point.lon_deg],
        "name": name,
        "gateway": [feeding[0].lat_deg, feeding[0].lon_deg] if has_path else None,
        "isPinned": work.listed_row() in results.comparable(work),
        "point": work.point._asdict() | {"row": work.point_row},  # which a double click sends back
    }
    scene["place"] = _card(answer)
    mark_beam(scene, int(site["beam_index"]), with_interfering=work.view_state.tab == "beam")
    scene["legend"]["inPictures"] = [legend_key("place", "", name)]
    if feeding:
        scene["legend"]["inPictures"].append(legend_key("beam", "", t("map.its_beam", beam=site["beam_id"])))


def coverage_scene(answer: Answer | None) -> Scene:
    """The main map. While places are compared it has no answer, and so no selected place."""
    work = current()
    scene = _OF_BEAMS[work.layer]() if work.layer in _OF_BEAMS else with_layer(work.layer)
    if not work.has_no_list or work.existing:
        _add_list(scene, results.selection(work))
    if answer:
        _add_place(scene, answer)
    return scene | {"move": _move(), "view": work.view, "link": _link()}
