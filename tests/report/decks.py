"""Reading a deck back."""

import itertools

import pytest


def words_of(slide):
    texts = (shape.text_frame.text for shape in slide.shapes if shape.has_text_frame)
    return "\n".join(texts).replace("\xa0", " ")


def titles_of(deck):
    return [slide.shapes.title.text.replace("\xa0", " ") for slide in deck.slides]


def charts_of(deck):
    shapes = (shape for slide in deck.slides for shape in slide.shapes)
    return [shape.chart for shape in shapes if getattr(shape, "has_chart", False)]


def tables_of(deck):
    shapes = (shape for slide in deck.slides for shape in slide.shapes if getattr(shape, "has_table", False))
    return [[[cell.text for cell in row.cells] for row in shape.table.rows] for shape in shapes]


def is_well_made(deck):
    assert 3 <= len(deck.slides) <= 10
    assert deck.slide_width / deck.slide_height == pytest.approx(16 / 9, abs=0.001)
    for slide in deck.slides:
        assert slide.shapes.title.text and slide.notes_slide.notes_text_frame.text
        assert all(shape.is_placeholder for shape in slide.shapes)
        assert all(shape.text_frame.text for shape in slide.shapes if shape.has_text_frame)
        boxes = [
            (each.left, each.top, each.left + each.width, each.top + each.height) for each in slide.shapes
        ]
        assert all(
            min(box) >= 0 and box[2] <= deck.slide_width and box[3] <= deck.slide_height for box in boxes
        )
        for a, b in itertools.combinations(boxes, 2):
            assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1], slide.shapes.title.text
    return True
