"""Reading a deck back."""

import itertools

import pytest


def tables_on(slide):
    tables = (shape.table for shape in slide.shapes if getattr(shape, "has_table", False))
    return [[[cell.text for cell in row.cells] for row in table.rows] for table in tables]


def words_of(slide):
    texts = [shape.text_frame.text for shape in slide.shapes if shape.has_text_frame]
    texts += [cell for table in tables_on(slide) for row in table for cell in row]
    return "\n".join(texts).replace("\xa0", " ")


def titles_of(deck):
    return [slide.shapes.title.text.replace("\xa0", " ") for slide in deck.slides]


def charts_of(deck):
    shapes = (shape for slide in deck.slides for shape in slide.shapes)
    return [shape.chart for shape in shapes if getattr(shape, "has_chart", False)]


def table_of_sites(deck):
    """The one table on the slide after the map, in a deck about a few sites."""
    (table,) = tables_on(deck.slides[3])
    return table


def is_well_made(deck):
    assert 3 <= len(deck.slides) <= 10
    assert deck.slide_width / deck.slide_height == pytest.approx(16 / 9, abs=0.001)
    for slide in deck.slides:
        assert slide.shapes.title.text and slide.notes_slide.notes_text_frame.text
        assert all(shape.is_placeholder for shape in slide.shapes)
        assert all(shape.text_frame.text for shape in slide.shapes if shape.has_text_frame)
        bodies = [shape for shape in slide.placeholders if shape.placeholder_format.idx in (1, 2)]
        assert slide == deck.slides[0] or not any(shape.has_text_frame for shape in bodies)  # no bullets
        boxes = [
            (each.left, each.top, each.left + each.width, each.top + each.height) for each in slide.shapes
        ]
        assert all(
            min(box) >= 0 and box[2] <= deck.slide_width and box[3] <= deck.slide_height for box in boxes
        )
        for a, b in itertools.combinations(boxes, 2):
            assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1], slide.shapes.title.text
    return True
