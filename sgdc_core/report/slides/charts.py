"""PowerPoint's own charts, each with the sheet behind it."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import pandas as pd
import xlsxwriter
from pptx.chart.data import CategoryChartData, XyChartData
from pptx.dml.color import RGBColor
from pptx.enum.chart import XL_CHART_TYPE, XL_LABEL_POSITION, XL_LEGEND_POSITION, XL_MARKER_STYLE
from pptx.shapes.placeholder import ChartPlaceholder
from pptx.util import Pt

from sgdc_core.report.lettering import printable
from sgdc_core.report.slides.parts import describe
from sgdc_core.report.slides.template import FIGURES_PT
from sgdc_core.report.story import Story
from sgdc_core.words import palette

_WHOLE_NUMBER = "#,##0"
_GRID = "#E3E7EA"


class Series(NamedTuple):
    name: str
    color: str
    values: Sequence[float]


@contextmanager
def _sheet_of_text(file: Any) -> Iterator[tuple[Any, Any]]:
    """The library's own sheet would run a name that starts with "=", and make a link of an address."""
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.add_write_handler(str, lambda sheet, *cell: sheet.write_string(*cell))
        yield book, sheet


def _rgb(color: str) -> RGBColor:
    return RGBColor.from_string(color[1:])


def _paint(shape: Any, color: str) -> None:
    shape.format.fill.solid()
    shape.format.fill.fore_color.rgb = _rgb(color)


def _chart(holder: Any, kind: XL_CHART_TYPE, data: Any, alternative: str, legend: bool) -> Any:
    data._workbook_writer._open_worksheet = _sheet_of_text
    frame: Any = ChartPlaceholder(holder.element, holder._parent).insert_chart(kind, data)
    describe(frame, alternative)
    chart = frame.chart
    chart.font.size, chart.has_title, chart.has_legend = Pt(FIGURES_PT), False, legend
    if legend:
        chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.TOP, False
    chart.value_axis.major_gridlines.format.line.color.rgb = _rgb(_GRID)
    chart.value_axis.minimum_scale = 0
    return chart


def _name_axis(axis: Any, title: str) -> None:
    axis.axis_title.text_frame.text = title
    letters = axis.axis_title.text_frame.paragraphs[0].runs[0].font
    letters.size, letters.bold = Pt(FIGURES_PT), False


def _columns(
    holder: Any, kind: XL_CHART_TYPE, categories: Sequence[str], series: Sequence[Series], alternative: str
) -> Any:
    data = CategoryChartData(_WHOLE_NUMBER)
    data.categories = list(map(printable, categories))
    for each in series:
        data.add_series(each.name, [None if math.isnan(value) else value for value in each.values])
    chart = _chart(holder, kind, data, alternative, legend=len(series) > 1)
    chart.plots[0].gap_width, chart.plots[0].vary_by_categories = 45, False
    for drawn, each in zip(chart.plots[0].series, series, strict=True):
        _paint(drawn, each.color)
        drawn.invert_if_negative = False
    return chart


def _label(point: Any, text: str, position: XL_LABEL_POSITION) -> None:
    """As text, so that its marks are those of the deck's language and not of the computer's."""
    point.data_label.text_frame.text = text
    point.data_label.text_frame.paragraphs[0].runs[0].font.size = Pt(FIGURES_PT + 2)
    point.data_label.position = position


def add_bars(
    holder: Any, story: Story, name: str, bars: Sequence[tuple[str, str, float]], unit: str = ""
) -> None:
    """A few, each with its label, colour and value. They carry their own figures, and so need no axis."""
    labels, colors, values = zip(*bars, strict=True)
    figures = [story.count(value) + unit for value in values]
    alternative = "; ".join(map(": ".join, zip(labels, figures, strict=True)))
    chart = _columns(
        holder, XL_CHART_TYPE.BAR_CLUSTERED, labels, [Series(name, palette.ACCENT, values)], alternative
    )
    chart.category_axis.reverse_order = True
    chart.value_axis.visible, chart.value_axis.has_major_gridlines = False, False
    chart.value_axis.maximum_scale = 1.3 * max(values)
    for place, (color, figure) in enumerate(zip(colors, figures, strict=True)):
        _paint(point := chart.plots[0].series[0].points[place], color)
        _label(point, figure, XL_LABEL_POSITION.OUTSIDE_END)


def add_columns(
    holder: Any,
    categories: Sequence[str],
    series: Sequence[Series],
    axis: str,
    alternative: str,
    stacked: bool,
) -> None:
    kind = XL_CHART_TYPE.COLUMN_STACKED if stacked else XL_CHART_TYPE.COLUMN_CLUSTERED
    chart = _columns(holder, kind, categories, series, alternative)
    ticks = chart.value_axis.tick_labels
    ticks.number_format, ticks.number_format_is_linked = "0", False
    _name_axis(chart.value_axis, axis)


def add_curve(holder: Any, story: Story, curve: pd.DataFrame, marked: Sequence[float]) -> None:
    """`marked` has the contentions whose points are labelled, today's first."""
    data, served = XyChartData(), story.text("axis.served")
    for name, rows in ((served, curve), (story.text("axis.today"), curve.loc[marked[:1]])):
        series = data.add_series(name)
        for speed, sites in zip(
            rows["guaranteed_mbps"].round(4).tolist(), rows["sites"].tolist(), strict=True
        ):
            series.add_data_point(speed, sites)
    chart = _chart(
        holder, XL_CHART_TYPE.XY_SCATTER_LINES, data, f"{served}; {story.text('axis.guaranteed')}", False
    )
    line, today = chart.plots[0].series
    line.format.line.color.rgb, line.marker.style = _rgb(palette.OUTCOMES["connected"]), XL_MARKER_STYLE.NONE
    today.marker.style, today.marker.size = XL_MARKER_STYLE.CIRCLE, 12
    _paint(today.marker, palette.ACCENT)
    _label(
        today.points[0],
        f"{story.text('axis.today')}: {story.count(curve.at[marked[0], 'sites'])}",
        XL_LABEL_POSITION.RIGHT,
    )
    for contention in marked[1:]:
        point = line.points[curve.index.get_loc(contention)]
        point.marker.style, point.marker.size = XL_MARKER_STYLE.CIRCLE, 8
        _paint(point.marker, palette.OUTCOMES["connected"])
        _label(point, story.count(curve.at[contention, "sites"]), XL_LABEL_POSITION.RIGHT)
    chart.category_axis.has_major_gridlines, chart.category_axis.minimum_scale = False, 0
    _name_axis(chart.category_axis, story.text("axis.guaranteed"))
    _name_axis(chart.value_axis, served)
