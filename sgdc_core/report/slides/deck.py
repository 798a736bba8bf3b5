"""Five to nine slides about a selection. Each title is a finding, and the method is in the notes."""

import datetime as dt
import io
from typing import Any

import numpy as np
import pandas as pd

from sgdc_core.columns import OUTCOMES
from sgdc_core.language import Message, counted, excerpt
from sgdc_core.planning import summary, wording
from sgdc_core.planning.brief import for_people
from sgdc_core.planning.by_beam import beam_name
from sgdc_core.planning.change import Change
from sgdc_core.planning.curve import curve
from sgdc_core.planning.place_answer import listed_answer, offer_sentences
from sgdc_core.report.lettering import printable, shortened
from sgdc_core.report.map import Drawing, change_map, outcome_map
from sgdc_core.report.map_picture import FOOT, LEGEND_WIDTH, map_picture
from sgdc_core.report.slides import charts, parts, template
from sgdc_core.report.slides.template import Layout
from sgdc_core.report.story import Story
from sgdc_core.satellite.beams import MODELLED
from sgdc_core.sites.listing import ABROAD, NOWHERE
from sgdc_core.words import palette
from sgdc_core.words.display import figure
from sgdc_core.words.verdict import title

FEW_SITES = 8  # up to here, the deck shows the places
_MOST_MUNICIPALITIES, _MOST_ROWS = 8, 11
_PIXELS_PER_PT = 1.1
_MAP_SIZE = (
    round(template.WHOLE.width * _PIXELS_PER_PT) - LEGEND_WIDTH,
    round(template.WHOLE.height * _PIXELS_PER_PT) - FOOT,
)
_PLACE_COLUMNS = ("elevation_deg", "fspl_db", "rain_db", "forward_clear_mbps", "link_availability_pct")


class _Deck:
    def __init__(self, story: Story) -> None:
        self.story, self.chosen, self.text = story, story.chosen, story.text
        self.file, self._layouts = template.new_deck()

    def _each(self, *sentences: Message) -> list[str]:
        return list(map(self.story.say, sentences))

    def _slide(self, layout: Layout, finding: str, *notes: str) -> list[Any]:
        """Gives the placeholders under its title."""
        slide, story = self.file.slides.add_slide(self._layouts[layout]), self.story
        heading, *holders = slide.placeholders
        size_pt = template.COVER_PT if layout is Layout.COVER else template.TITLE_PT
        parts.write(heading, [finding.removesuffix(".")], size_pt, least_pt=20)
        slide.notes_slide.notes_text_frame.text = "\n".join(map(printable, filter(None, notes)))
        if layout is not Layout.COVER:
            scope, caveat = (
                shortened(each, template.SMALLEST_PT, width)
                for each, width in ((story.scope, 300), (story.footprints, 410))
            )
            parts.add_footer(slide, f"{scope} · {story.date} · {caveat}")
        return holders

    def _map(self, finding: str, drawing: Drawing, notes: str) -> None:
        (holder,) = self._slide(Layout.WHOLE, finding, notes, self.text("report.credits"))
        alternative = self.text("slide.map_alt", keys="; ".join(key.label for key in drawing.keys))
        parts.add_picture(holder, map_picture(self.story, drawing), alternative)

    def cover(self) -> None:
        story = self.story
        (holder,) = self._slide(Layout.COVER, story.title, story.title, self.text("report.method"))
        parts.write(holder, [story.scope, story.date])

    def answer(self) -> None:
        story, chosen = self.story, self.chosen
        points = [*story.particulars, story.range.sentence(), *wording.gateway_sentences(chosen.plan.setup)]
        if len(chosen) == 1:
            place = listed_answer(chosen.plan, int(chosen.rows[0]), story.lang)
            points = [
                Message("kept.note", text=excerpt(title(place.site, story.lang), 120)),
                *(each for each in offer_sentences(place)[chosen.served :] if each.key != "offer.government"),
                *wording.people(chosen),
                *wording.government_share(chosen),
            ]
        bars = [
            (self.text(f"outcome.{name}"), palette.OUTCOMES[name], count)
            for name, count in story.outcomes.items()
        ]
        notes = (
            story.basis,
            story.say(*story.range.details()),
            self.text("report.share_source"),
            story.say(*wording.caveats(chosen)),
        )
        text, *beside = self._slide(
            Layout.TWO_PARTS if len(bars) > 1 else Layout.WHOLE, story.say(wording.headline(chosen)), *notes
        )
        parts.write(text, self._each(*points))
        if beside:
            charts.add_bars(beside[0], story, self.text("export.sites"), bars)

    def map(self) -> None:
        chosen, beams = self.chosen, self.chosen.beams
        if chosen.counts["beam_full"]:
            finding = counted("slide.map_full", int(beams["full"].sum()), left=chosen.counts["beam_full"])
        elif unstable := chosen.counts["below_target"]:
            finding = counted("slide.map_unstable", unstable)
        elif chosen.served < len(chosen):
            finding = Message("slide.map_left", count=len(chosen) - chosen.served)
        elif len(chosen) == 1:
            finding = Message("slide.map_one", beam=beam_name(chosen.plan.setup, beams.index[0]))
        else:
            finding = Message("slide.map_all")
        drawing = outcome_map(self.story, _MAP_SIZE, numbered=len(chosen) <= FEW_SITES)
        self._map(self.story.say(finding), drawing, self.text("slide.notes_map"))

    def _by_municipality(self) -> pd.DataFrame:
        rows, plan = self.chosen.rows, self.chosen.plan
        names = plan.listing.municipality_names(rows=rows).fillna(self.text("slide.others")).to_numpy()
        table = pd.crosstab(names, np.array(OUTCOMES)[plan.allocation.outcome[rows]])
        return table.reindex(columns=OUTCOMES, fill_value=0).assign(sites=table.sum(axis=1))

    def states(self) -> None:
        """Within one state, its municipalities with the most sites left out."""
        story, table = self.story, self.chosen.by_state()
        names = {state: story.say(summary.state_name(state)) for state in table.index}
        if len(table) == 1:
            table = self._by_municipality()
        table = table.assign(left=table["sites"] - table["connected"]).sort_values(
            ["left", "sites"], ascending=False
        )
        table, top = table[: _MOST_MUNICIPALITIES if len(names) == 1 else None], table.iloc[0]
        key = "slide.most_left_out" if top["left"] else "slide.most_sites"
        finding = self.text(key, place=names.get(top.name, top.name), count=top["left"], total=top["sites"])
        notes = self.text("slide.notes_states"), *map("; ".join, story.states)
        (holder,) = self._slide(Layout.WHOLE, finding, *notes)
        if len(table) == 1:
            parts.add_table(holder, story.states[:2])
            return
        if len(table) > _MOST_MUNICIPALITIES:  # there is room only for the states' letters
            names = {name: self.text(f"slide.short_{name}") for name in (ABROAD, NOWHERE)}
        labels = [names.get(name, name) for name in table.index]
        series = [
            charts.Series(self.text(f"outcome.{name}"), palette.OUTCOMES[name], table[name].tolist())
            for name in story.outcomes
        ]
        charts.add_columns(holder, labels, series, self.text("export.sites"), finding, stacked=True)

    def order(self) -> None:
        story, effects = self.story, self.story.order_effects
        matters = self.chosen.under(self.chosen.plan).counts["beam_full"] and effects
        finding = story.say(effects[0]) if matters else self.text("slide.order_free")
        text, table = self._slide(Layout.TWO_PARTS, finding, self.text("slide.notes_order"))
        parts.write(text, self._each(wording.order(self.chosen.plan), *effects[bool(matters) :]))
        parts.add_table(table, story.orders, first_share=0.34)

    def places(self) -> None:
        story, chosen = self.story, self.chosen
        sites = for_people(chosen.plan, chosen.rows, story.lang)
        names = [
            f"{number}. {title(site, story.lang)}" for number, (_, site) in enumerate(sites.iterrows(), 1)
        ]
        rates = sites["forward_clear_mbps"].dropna()
        key = {0: "slide.places_unknown", 1: "slide.place"}.get(rates.nunique(), "slide.places")
        finding = self.text(key, rain=sites["rain_db"].max(), low=rates.min(), high=rates.max())
        (holder,) = self._slide(Layout.WHOLE, finding, self.text("slide.notes_places"), *names)
        columns = ("plan_outcome", *_PLACE_COLUMNS)
        rows = [
            [name, *(figure(column, site[column], story.lang) for column in columns)]
            for name, (_, site) in zip(names, sites.iterrows(), strict=True)
        ]
        rows.insert(0, [self.text(f"label.{name}") for name in ("name", *columns)])
        if len(sites) == 1:  # its figures go down the slide
            parts.add_table(holder, list(zip(*rows, strict=True)), first_share=0.45)
        else:
            parts.add_table(holder, rows, first_share=0.2)

        cases = sites[[f"{case}_mbps" for case in palette.CASES]].round()
        if cases.notna().all(axis=1).any():
            finding = self.text("slide.cases", low=cases.min(axis=None), high=cases.max(axis=None))
            (holder,) = self._slide(Layout.WHOLE, finding, self.text("slide.notes_cases"))
            series = [
                charts.Series(self.text(f"case.{case}"), color, cases[f"{case}_mbps"].tolist())
                for case, color in palette.CASES.items()
            ]
            if len(sites) == 1:
                charts.add_bars(
                    holder, story, names[0][:40], [(*each[:2], each.values[0]) for each in series], " Mb/s"
                )
            else:
                charts.add_columns(
                    holder, [excerpt(name, 24) for name in names], series, "Mb/s", finding, stacked=False
                )

    def remedies(self) -> None:
        story, helpful = self.story, self.story.remedies
        if not helpful:
            return
        best = max(helpful, key=lambda each: (each.setting != "contention", each.added))
        key = "slide.help_dishes" if best.setting == "max_dish_m" else "slide.help_other"
        most = best if best.setting == "max_dish_m" else max(helpful, key=lambda each: each.added)
        finding = self.text(key, count=most.added)
        steps = [
            each.result.plan.setup.scenario.contention for each in helpful if each.setting == "contention"
        ]
        lines = [
            f"{story.say(wording.remedy_gain(each))}. {story.say(wording.remedy_sentence(each))}"
            for each in helpful
        ]
        text, *beside = self._slide(
            Layout.TWO_PARTS if steps else Layout.WHOLE, finding, self.text("slide.notes_help"), *lines
        )
        parts.write(text, lines[: len(lines) - len(steps) + 1])  # the curve has the further steps
        if steps:
            charts.add_curve(
                beside[0], story, curve(self.chosen), [self.chosen.plan.setup.scenario.contention, *steps]
            )

    def change(self, change: Change) -> None:
        story, notes = self.story, self.text("slide.notes_change")
        rows = story.changed_states(change)
        points = self._each(*change.what_changed(), *change.effects())
        layout = Layout.TWO_PARTS if rows[1:] else Layout.WHOLE
        text, *beside = self._slide(
            layout, story.say(change.finding()), notes, *points, *map("; ".join, rows)
        )
        parts.write(
            text, points + [self.text("slide.top_states", count=_MOST_ROWS)] * (len(rows) > _MOST_ROWS + 1)
        )
        if beside:
            parts.add_table(beside[0], [row[:5] for row in rows[: _MOST_ROWS + 1]], first_share=0.34)
            finding = self.text(
                "slide.change_map", gained=int(change.gained.sum()), lost=int(change.lost.sum())
            )
            self._map(finding, change_map(story, change, _MAP_SIZE), notes)

    def assumptions(self) -> None:
        story, layout = self.story, self.chosen.plan.setup.layout
        finding = self.text("slide.modelled" if layout.source == MODELLED else "slide.predicted")
        notes = (
            self.text("report.method"),
            *map("; ".join, story.settings),
            story.say(*layout.notices),
            self.text("report.credits"),
        )
        text, table = self._slide(Layout.TWO_PARTS, finding, *notes)
        caveat = f"{story.footprints} {self.text('slide.real_may_differ')}"
        parts.write(
            text, [caveat, *map(self.text, ("slide.prediction", "plan.overhead", "report.share_source"))]
        )
        header = [self.text(key) for key in ("export.setting", "export.value", "slide.origin")]
        # Any setting that was changed stays in sight, if need be at the cost of the last usual ones.
        spare = [row for row in story.settings if row[2] != self.text("source.changed")][::-1]
        dropped = spare[: max(len(story.settings) - _MOST_ROWS, 0)]
        parts.add_table(
            table,
            [header, *(row for row in story.settings if row not in dropped)][: _MOST_ROWS + 1],
            first_share=0.42,
        )


def render_slides(story: Story, change: Change | None = None) -> bytes:
    story.check_not_empty()
    deck = _Deck(story)
    deck.cover()
    deck.answer()
    deck.map()
    if len(story.chosen) <= FEW_SITES:
        deck.places()
    else:
        deck.states()
        deck.order()
    deck.remedies()
    if change:
        deck.change(change)
    deck.assumptions()

    about = deck.file.core_properties
    about.title = printable(story.title)[:255]
    about.author = about.last_modified_by = about.comments = ""
    about.created = about.modified = dt.datetime.combine(story.chosen.plan.setup.date, dt.time())
    about.language = language = "pt-BR" if story.lang == "pt" else "en-GB"
    for slide in deck.file.slides:  # or every word would be marked as misspelt
        for run in slide.element.xpath(".//a:r"):
            run.get_or_add_rPr().set("lang", language)
    deck.file.save(out := io.BytesIO())
    return out.getvalue()
