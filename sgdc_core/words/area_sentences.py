"""What Brazil or a state gets, in sentences."""

import math

from sgdc_core.budget.service import HOURS_IN_YEAR, STOCK_DISHES_M
from sgdc_core.country.area import Area, Contrast
from sgdc_core.country.land import Land
from sgdc_core.country.layers import allowed_hours
from sgdc_core.geo.places import states
from sgdc_core.language import Message, and_list, plural
from sgdc_core.propagation.p618 import MAX_PERCENT
from sgdc_core.scenario import guaranteed
from sgdc_core.words.display import speed


def area_name(uf: str | None) -> Message:
    """A state's name, or Brazil's."""
    if uf is None:
        return Message("area.brazil")
    return Message("kept.note", text=states().at[uf, "name"])


def whole_pct(percent: float) -> int:
    """A share as a whole number, which is 100 only for all."""
    return 100 if percent > 100 - 1e-9 else min(round(percent), 99)


def percent_phrase(percent: float) -> Message:
    """A whole percentage in words. One that would round to 0% reads "under 1%"."""
    if percent > 0 and not whole_pct(percent):
        return Message("area.under_one_pct")
    return Message("area.pct", value=whole_pct(percent))


def roughly(sites: float) -> int:
    """A count of sites with no more digits than it earns."""
    if sites >= 1000:
        return int(round(sites, -2))
    return int(round(sites, -1)) if sites >= 100 else int(sites)


def answer(area: Area) -> Message:
    """How many of the seats, and how much of the land, meet the target. It starts in lower case."""
    scenario = area.setup.scenario
    seats = area.seats
    values = {
        "dish": scenario.dish_m,
        "target": scenario.availability_pct,
        "land": percent_phrase(area.land_meeting_pct),
    }
    if seats.total > 1:
        return Message("area.answer", meeting=seats.meeting, seats=seats.total, **values)
    key = "area.answer_seat" if seats.meeting else "area.answer_not_seat"
    return Message(key, seat=area.seat_rows["name"].iat[0], **values)


def headline(area: Area) -> Message:
    """The `answer`, after the area's name."""
    return Message("area.headline", name=area_name(area.uf), answer=answer(area))


def other_seats(area: Area) -> list[Message]:
    """What the seats that miss the target need; nothing if none misses it."""
    seats = area.seats
    sentences = []
    if seats.by_dish:
        needs = [plural("area.need", count, dish=dish_m) for dish_m, count in seats.by_dish.items()]
        sentences.append(Message("area.needs" if seats.meeting else "area.all_need", needs=and_list(needs)))
    if seats.no_dish:
        largest_m = max(STOCK_DISHES_M[-1], area.setup.scenario.dish_m)
        sentences.append(plural("area.no_dish", seats.no_dish, dish=largest_m))
    if seats.no_service:
        sentences.append(plural("area.no_service", seats.no_service))
    return sentences


def uncertain_land(area: Area) -> list[Message]:
    """How much of the land depends on where the beams fall; nothing if next to none does."""
    if not whole_pct(area.land_pct[Land.DEPENDS]):
        return []
    sure = percent_phrase(area.land_pct[Land.MEETS])
    return [Message("area.uncertain", sure=sure, depends=percent_phrase(area.land_pct[Land.DEPENDS]))]


def hours_text(hours: float) -> Message:
    """Hours down, in words where they are under one or beyond the model's range."""
    if math.isinf(hours):
        return Message("area.hours_over", value=MAX_PERCENT / 100 * HOURS_IN_YEAR)
    if hours < 1:
        return Message("area.hours_under")
    return Message("area.hours", value=hours)


def hours_down(area: Area) -> list[Message]:
    """The hours down in a year, from the best seat to the worst; nothing if no seat has service."""
    if area.outages is None:
        return []
    if not area.has_link:
        return [Message("area.never_up")]
    best, worst = area.outages
    if best.seat == worst.seat:
        is_only_seat = area.seats.total - area.seats.no_service == 1
        key = "area.down_at" if is_only_seat else "area.down_at_all"
        return [Message(key, hours=hours_text(best.hours), seat=best.seat)]
    ends = {"least": hours_text(best.hours), "most": hours_text(worst.hours)}
    key = "area.down_with_service" if area.seats.no_service else "area.down"
    return [Message(key, best=best.seat, worst=worst.seat, **ends)]


def wettest_months(area: Area) -> Message:
    """The wet season's first and last month."""
    first, *_, last = area.wettest_months
    return Message("area.wettest", first=Message(f"month.{first}"), last=Message(f"month.{last}"))


def class_label(area: Area, kind: Land) -> Message:
    """A class of the land as a legend names it, with its share of the area."""
    name = kind.name.lower()
    if kind in (Land.MEETS, Land.LARGER_DISH) and not area.setup.layout.is_a_model:
        name += "_own"
    return Message("area.key", label=Message(f"land.{name}"), share=percent_phrase(area.land_pct[kind]))


def map_title(area: Area) -> Message:
    """What the map of the hours down shows."""
    hours = allowed_hours(area.setup.scenario)
    land = percent_phrase(area.land_meeting_pct)
    return Message("area.map_title", land=land, hours=round(hours, 0 if hours >= 10 else 1))


def contrast_sentences(area: Area, contrast: Contrast) -> list[Message]:
    """That the wet part is harder, as a title; then by how much, and why."""
    where = "state" if area.uf else "amazon"
    wet, dry = contrast
    shares = {"wet": percent_phrase(wet.meeting_pct), "dry": percent_phrase(dry.meeting_pct)}
    sentences = [
        Message(f"area.harder_{where}", wet=round(wet.rain_mm_h), dry=round(dry.rain_mm_h)),
        Message("area.why_rain"),
        Message(f"area.contrast_{where}", dish=area.setup.scenario.dish_m, **shares),
    ]
    if area.land_pct[Land.NO_SERVICE]:
        sentences.append(Message("area.only_with_service"))
    return sentences


def better_dish_title(area: Area, dish_m: float) -> Message:
    """The land that a larger dish would add."""
    after = percent_phrase(area.land_pct_by_dish[dish_m])
    return Message("area.mend", dish=dish_m, before=percent_phrase(area.land_meeting_pct), after=after)


def room_title(area: Area) -> Message:
    """How many sites fit."""
    sites = roughly(area.room.sites)
    if sites < 2:
        return Message("area.room_none")
    room = Message("area.room_beside" if area.plan.existing else "area.room", count=sites)
    return Message("area.room_sharing" if shared_beams(area) else "area.room_alone", room=room)


def room_terms(area: Area) -> Message:
    """The speed and the spread that the count of sites assumes."""
    scenario = area.setup.scenario
    least = speed(guaranteed(scenario.plan_mbps, scenario))
    return Message("area.room_terms", plan=speed(scenario.plan_mbps), guaranteed=least)


def shared_beams(area: Area) -> list[Message]:
    """What a state's beams hold with its neighbours' part; nothing if that is no more."""
    room = area.room
    if roughly(room.in_whole_beams) <= max(roughly(room.sites), 1):
        return []
    return [plural("area.whole_beams", room.beams, sites=roughly(room.in_whole_beams))]


def room_caveats(area: Area) -> list[Message]:
    """The room in the government's share, and whether any sites are taken to be connected already."""
    room = area.room
    sentences = []
    if room.in_government_share is None:
        sentences.append(Message("area.in_share", share=area.setup.scenario.capacity_share_pct))
    elif room.in_government_share >= 2:
        share_pct = area.setup.satellite.government_share_pct
        sentences.append(Message("area.government", share=share_pct, count=roughly(room.in_government_share)))
    if area.plan.existing is None:
        sentences.append(Message("area.empty_satellite"))
    return sentences


def own_sites(area: Area) -> list[Message]:
    """How many of the user's sites there can be served; nothing if they have none there."""
    sites = area.own_sites
    if not len(sites):
        return []
    return [Message("area.own_sites", served=sites.served, count=len(sites))]


def topics(area: Area) -> list[tuple[Message, list[Message]]]:
    """What is said under the headline: each topic, with its sentences."""
    room = [room_title(area), room_terms(area), *shared_beams(area), *room_caveats(area)]
    found = [
        (Message("area.topic_rain"), [*hours_down(area), wettest_months(area)]),
        (Message("area.topic_room"), room),
    ]
    if len(area.own_sites):
        found.append((Message("area.topic_list"), own_sites(area)))
    return found


def rest_of_municipality(meeting_pct: float) -> Message:
    """One line on a municipality's land. The share is from a sample, and so is given in tens."""
    if meeting_pct > 95:
        return Message("area.town_all")
    if meeting_pct < 5:
        return Message("area.town_none")
    return Message("area.town_part", value=min(max(round(meeting_pct, -1), 10), 90))
