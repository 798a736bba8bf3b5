"""Reading a deck back."""

import itertools

import pytest

from sgdc_core.report.lettering import wrapped


def tables_on(slide):
    tables = (shape.table for shape in slide.shapes if getattr(shape, "has_table", False))
    return [[[cell.text for cell in row.cells] for row in table.rows] for table in tables]


def words_of(slide):
    texts = [shape.text_frame.text for shape in slide.shapes if shape.has_text_frame]
    texts += [cell for table in tables_on(slide) for row in table for cell in row]
    for chart in (shape.chart for shape in slide.shapes if getattr(shape, "has_chart", False)):
        texts += [chart.chart_title.text_frame.text] if chart.has_title else []
        texts += [series.name for series in chart.series]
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


def is_well_made(deck, comparisons=0):
    assert 3 <= len(deck.slides) <= 7 + comparisons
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


def overflows(deck):
    """The texts of the tables that need more room than their boxes have."""
    found = []
    for shape in (shape for slide in deck.slides for shape in slide.shapes):
        if not getattr(shape, "has_table", False):
            continue
        for row in shape.table.rows:
            for column, cell in zip(shape.table.columns, row.cells, strict=True):
                room_pt = (column.width - cell.margin_left - cell.margin_right) / 12700
                runs = [paragraph.runs[0] for paragraph in cell.text_frame.paragraphs]
                sizes = [run.font.size.pt for run in runs]
                lines = [wrapped(run.text, size, room_pt) for run, size in zip(runs, sizes, strict=True)]
                height_pt = sum(1.2 * size * len(each) for size, each in zip(sizes, lines, strict=True))
                is_header = shape.table.first_row and row.cells[0].text == shape.table.cell(0, 0).text
                if height_pt > row.height.pt * (1.7 if is_header else 1):  # which has a row's 0.7 to spare
                    found.append(cell.text)
    return found
