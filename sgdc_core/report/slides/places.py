"""The slides that say where: the map, then the states, or for a few sites the sites themselves."""

import pandas as pd

from sgdc_core.analysis.change import Change
from sgdc_core.analysis.facts import Facts
from sgdc_core.geo.places import cities
from sgdc_core.language import Message, plural
from sgdc_core.report.map import outcome_map
from sgdc_core.report.slides import charts, parts
from sgdc_core.report.slides.builder import MAP_SIZE, Deck
from sgdc_core.report.slides.template import Layout
from sgdc_core.report.story import Story, Table
from sgdc_core.sites.listing import IN_NO_STATE, only_states
from sgdc_core.words import palette
from sgdc_core.words.display import figure
from sgdc_core.words.key_figures import unserved_sentence
from sgdc_core.words.selection_names import beam_name, state_name
from sgdc_core.words.site_tables import site_results

FEW_SITES = 8  # up to here, the deck shows the sites one by one
_MOST_NAMED = 8  # columns that have room for a whole name
_LONGEST_LABEL = 60  # characters under a column. A site with more goes by its number in the table.
_COLUMNS = (
    "plan_outcome",
    "elevation_deg",
    "fspl_db",
    "rain_db",
    "forward_clear_mbps",
    "link_availability_pct",
)


def _map_title(facts: Facts) -> Message:
    """The map's title, which names the commonest obstacle among the sites that are on it."""
    obstacles = {
        name: count for name, count in facts.outcomes.items() if name not in ("connected", "invalid")
    }
    if not obstacles and len(facts.selection) == 1:
        return Message("slide.map_one", beam=beam_name(facts.plan.setup, facts.beams.index[0]))
    if not obstacles:
        return Message("slide.map_all")
    commonest, count = max(obstacles.items(), key=lambda each: each[1])
    if commonest == "beam_full":
        return plural("slide.map_full", len(facts.full_beams), sites=plural("choice.sites", count))
    if commonest == "below_target" and "no_link" in facts.causes:
        return plural("left.no_link", facts.causes["no_link"])
    return plural(f"slide.map_{commonest}", count)


def add_map(deck: Deck) -> None:
    """Add a slide with the sites on a map, if any has a position."""
    story = deck.story
    drawing = outcome_map(story, MAP_SIZE, numbered=len(story.selection) <= FEW_SITES)
    if drawing.marks:
        deck.add_map_slide(story.say(_map_title(story.facts)), drawing, story.text("slide.notes_map"))


def _ranked(table: pd.DataFrame) -> pd.DataFrame:
    """A table of outcomes by place, with `left` for the sites left out, and the most of those first."""
    table = table.assign(left=table["sites"] - table["connected"])
    return table.sort_values(["left", "sites"], ascending=False)


def _top_place(table: pd.DataFrame, name: str) -> Message:
    """A title on the place at the top of a `_ranked` table, which has this `name`, or on a tie for it."""
    top = table.iloc[0]
    if top["left"]:
        column = "left"
        key = "slide.most_left_out"
    else:
        column = "sites"
        key = "slide.most_sites"
    if (table[column] == top[column]).sum() > 1:
        key += "_tied"
    return Message(key, place=name, count=top[column], total=top["sites"])


def _state_labels(story: Story, states: pd.Index) -> list[str]:
    """The states' names, or their codes if there are too many columns for names."""
    if len(states) <= _MOST_NAMED:
        return story.lines(*map(state_name, states))
    short = {name: story.text(f"slide.short_{name}") for name in IN_NO_STATE}
    return [short.get(state, state) for state in states]


def _outcome_series(story: Story, table: pd.DataFrame) -> list[charts.Series]:
    """A series for each outcome that one of the table's places has."""
    series = []
    for outcome in story.facts.outcomes:
        if table[outcome].any():
            label = story.text(story.facts.label_of(outcome))
            series.append(charts.Series(label, palette.OUTCOMES[outcome], table[outcome].tolist()))
    return series


def add_states(deck: Deck) -> None:
    """Add a slide of the outcomes by state, or within one state by municipality.

    It is left out unless there are two places to compare.
    """
    story = deck.story
    by_state = _ranked(story.selection.by_state())
    places = only_states(by_state)
    if len(places) > 1:
        drawn = by_state
        labels = _state_labels(story, drawn.index)
        top_name = state_name(places.index[0]).text(story.lang)
    else:
        places = _ranked(story.facts.by_municipality)
        if len(places) < 2:
            return
        drawn = places.iloc[:_MOST_NAMED]
        labels = cities()["name"].iloc[drawn.index].tolist()
        top_name = labels[0]

    title = _top_place(places, top_name)
    for sentence in unserved_sentence(story.facts):
        title = sentence
    if not places["left"].any() and story.selection.served < len(story.selection):
        title = Message("slide.placed_are_served")
    table_lines = ["; ".join(row) for row in story.states]
    (holder,) = deck.add_slide(Layout.WHOLE, story.say(title), story.text("slide.notes_states"), *table_lines)
    axis = story.text("export.sites")
    if len(drawn) < len(places):
        axis = story.text("slide.top_municipalities", count=len(drawn), total=len(places))
    charts.add_columns(holder, story, labels, _outcome_series(story, drawn), axis, stacked=True)


def _figures_title(sites: pd.DataFrame) -> Message:
    """A title on the sites' deepest rain fade, and on the rates of those that have a working beam."""
    working = sites[sites["forward_clear_mbps"].notna() & ~sites["gateway_down"]]
    if working.empty:
        return Message("slide.no_working_beam")
    rates = working["forward_clear_mbps"].round()
    values = {"rain": sites["rain_db"].max(), "low": rates.min(), "high": rates.max()}
    if len(sites) == 1:
        return Message("slide.place", **values)
    capacity = Message("slide.one_rate" if rates.nunique() == 1 else "slide.rates", **values)
    key = "slide.places" if len(working) == len(sites) else "slide.some_places"
    return Message(key, **values, rate=capacity)


def _add_figures(deck: Deck, sites: pd.DataFrame) -> None:
    """Add a slide with a table of each site's figures."""
    story = deck.story
    title = story.say(_figures_title(sites))
    (holder,) = deck.add_slide(Layout.WHOLE, title, story.text("slide.notes_places"), *story.labels)
    rows = [[story.text(f"label.{name}") for name in ("name", *_COLUMNS)]]
    for label, (_, site) in zip(story.labels, sites.iterrows(), strict=True):
        figures = [figure(column, site[column], story.lang) for column in _COLUMNS]
        rows.append([label, *figures])
    if len(sites) == 1:  # its figures go down the slide
        parts.add_table(holder, list(zip(*rows, strict=True)), first_share=0.45)
    else:
        parts.add_table(holder, rows, first_share=0.29, numbered=True)


def before_and_after(story: Story, change: Change) -> Table:
    """The table of a lone site's figures under both plans of a change."""
    sites = [
        site_results(each.plan, each.rows[:1], story.lang).iloc[0] for each in (change.before, change.after)
    ]
    rows = [[story.text(key) for key in ("decision.site", "change.before", "change.after")]]
    for column in ("plan_outcome", "link_availability_pct", "outage_hours", "forward_clear_mbps"):
        rows.append(
            [story.text(f"label.{column}"), *(figure(column, site[column], story.lang) for site in sites)]
        )
    return rows


def _case_series(story: Story, rates: pd.DataFrame) -> list[charts.Series]:
    """A series of rates for each of the study's cases."""
    series = []
    for case, color in palette.CASES.items():
        series.append(charts.Series(story.text(f"case.{case}"), color, rates[f"{case}_mbps"].tolist()))
    return series


def _add_cases(deck: Deck, sites: pd.DataFrame) -> None:
    """Add a slide with a chart of the study's cases, if any site has a rate in all of them."""
    story = deck.story
    rates = sites[[f"{case}_mbps" for case in palette.CASES]].round()
    numbered_labels = [
        f"{number}. {label}" if len(label) <= _LONGEST_LABEL else str(number)
        for number, label in enumerate(story.labels, 1)
    ]
    rates = rates.set_axis(numbered_labels).dropna()
    if rates.empty:
        return
    title = story.text("slide.cases", low=rates.min(axis=None), high=rates.max(axis=None))
    (holder,) = deck.add_slide(Layout.WHOLE, title, story.text("slide.notes_cases"), *story.labels)
    series = _case_series(story, rates)
    if len(sites) == 1:
        bars = [charts.Bar(case.name, case.color, case.values[0]) for case in series]
        charts.add_bars(holder, story, story.labels[0], bars, "Mb/s")
    else:
        charts.add_columns(holder, story, rates.index.tolist(), series, "Mb/s", stacked=False)


def add_sites(deck: Deck) -> None:
    """Add a table of each site's figures, and a chart of the study's cases, if any site has a position."""
    story = deck.story
    sites = site_results(story.selection.plan, story.selection.rows, story.lang)
    if (sites["outcome"] != "invalid").any():
        _add_figures(deck, sites)
        _add_cases(deck, sites)
