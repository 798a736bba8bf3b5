"""A deck that is being made: its file, and new slides with their title, notes and footer."""

import datetime as dt
import io
from collections.abc import Sequence
from typing import Any

from sgdc_core.report.lettering import printable, width_of
from sgdc_core.report.map import Drawing
from sgdc_core.report.map_picture import cover_picture, key_picture, scaled_picture
from sgdc_core.report.slides import parts, template
from sgdc_core.report.slides.template import Layout
from sgdc_core.report.story import Story
from sgdc_core.selection.selection import Selection
from sgdc_core.words.selection_names import scope_and_size

_PIXELS_PER_PT = 1.1
MAP_SIZE = (round(template.MAP.width * _PIXELS_PER_PT), round(template.MAP.height * _PIXELS_PER_PT))
COVER_MAP_SIZE = (round(template.COVER_MAP.width), round(template.COVER_MAP.height))


class Deck:
    """The slides about a story. Add them in order, and then call `finish`."""

    def __init__(self, story: Story) -> None:
        self.story = story
        self._file, self._layouts = template.new_deck()

    def _footer(self, about: Selection) -> str:
        """The footer's text: the sites, the date, and the caveat on the beams if it fits."""
        story = self.story
        pieces = ["SGDC-1", story.say(scope_and_size(about)), story.date, story.footprints]
        for dropped in (3, 1):
            if width_of(" · ".join(pieces), template.SMALLEST_PT) > template.FOOTER.width - 20:
                del pieces[dropped]
        return " · ".join(pieces)

    def add_slide(self, layout: Layout, title: str, *notes: str, about: Selection | None = None) -> list[Any]:
        """Add a slide, and return the placeholders under its title.

        The footer names the sites that the slide is `about`, which are the story's unless given.
        """
        slide = self._file.slides.add_slide(self._layouts[layout])
        heading, *holders = slide.placeholders
        size_pt = template.COVER_PT if layout in template.COVERS else template.TITLE_PT
        parts.write(heading, [title.removesuffix(".")], size_pt, least_pt=20)
        slide.notes_slide.notes_text_frame.text = "\n".join(printable(note) for note in notes if note)
        if layout not in template.COVERS:
            selection = self.story.selection if about is None else about
            parts.add_footer(slide, self._footer(selection))
        return holders

    def add_cover(self, lines: Sequence[str], drawing: Drawing, alternative: str, *notes: str) -> None:
        """Add the cover, with a map drawn at `COVER_MAP_SIZE`, which `alternative` describes."""
        title = self.story.title
        picture, text = self.add_slide(Layout.MAP_COVER, title, title, *notes)
        parts.add_picture(picture, cover_picture(self.story, drawing), alternative)
        parts.write(text, lines)

    def add_map_slide(self, title: str, drawing: Drawing, notes: str) -> None:
        """Add a slide that is one map, drawn at `MAP_SIZE`."""
        story = self.story
        key, holder = self.add_slide(Layout.MAP, title, notes, story.text("report.credits"))
        keys = "; ".join(each.label for each in drawing.keys)
        alternative = story.text("slide.map_alt", keys=keys)
        key_size = round(template.MAP_KEY.width), round(template.MAP_KEY.height)
        parts.add_picture(key, key_picture(story, drawing, key_size), keys)
        parts.add_picture(holder, scaled_picture(story, drawing), alternative)

    def finish(self) -> bytes:
        """Set the deck's properties and language, and return it as a .pptx file."""
        language = "pt-BR" if self.story.lang == "pt" else "en-GB"
        properties = self._file.core_properties
        properties.title = printable(self.story.title)[:255]
        properties.author = ""
        properties.last_modified_by = ""
        properties.comments = ""
        midnight = dt.datetime.combine(self.story.day, dt.time())
        properties.created = midnight
        properties.modified = midnight
        properties.language = language
        for slide in self._file.slides:  # or every word would be marked as misspelt
            for run in slide.element.xpath(".//a:r"):
                run.get_or_add_rPr().set("lang", language)
        template.declare_notes_master(self._file)
        file = io.BytesIO()
        self._file.save(file)
        return file.getvalue()
