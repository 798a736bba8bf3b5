"""PowerPoint's own charts. Labels and axes follow the sheet behind them, and colours follow the theme."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xlsxwriter
from pptx.chart.data import CategoryChartData, XyChartData
from pptx.enum.chart import XL_CHART_TYPE, XL_LABEL_POSITION, XL_LEGEND_POSITION, XL_MARKER_STYLE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.shapes.placeholder import ChartPlaceholder
from pptx.util import Pt

from sgdc_core.report.lettering import printable
from sgdc_core.report.placing import steps_to_label
from sgdc_core.report.slides.parts import describe
from sgdc_core.report.slides.template import FIGURES_PT, GRID, use_theme_color
from sgdc_core.report.story import Story
from sgdc_core.words import palette

_FEW = 10  # up to this count, an axis left to itself would step by fractions


class Series(NamedTuple):
    """A value for each of a chart's categories, under one name and colour. NaN leaves a gap."""

    name: str
    color: str
    values: Sequence[float]


class Bar(NamedTuple):
    """One bar of a bar chart."""

    label: str
    color: str
    value: float


def whole_number_format(lang: str, unit: str = "") -> str:
    """A number format with the thousands mark of the deck's language, whatever the computer's."""
    mark = '"."' if lang == "pt" else '","'
    end = f'"\u00a0{unit}"' if unit else ""
    return f"[>=1000000]0{mark}000{mark}000{end};[>=1000]0{mark}000{end};0{end}"


@contextmanager
def _sheet_of_text(file: Any) -> Iterator[tuple[Any, Any]]:
    """Open a workbook and a sheet that writes every string as plain text.

    The library's own sheet would run a name that starts with "=", and make a link of an address.
    """
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.add_write_handler(str, lambda sheet, *cell: sheet.write_string(*cell))
        yield book, sheet


def _paint(shape: Any, color: str) -> None:
    shape.format.fill.solid()
    use_theme_color(shape.format.fill.fore_color, color)


def _chart(holder: Any, kind: XL_CHART_TYPE, data: Any, alternative: str) -> Any:
    """Put a chart with no title and no legend in a placeholder, and return it."""
    data._workbook_writer._open_worksheet = _sheet_of_text
    frame: Any = ChartPlaceholder(holder.element, holder._parent).insert_chart(kind, data)
    describe(frame, alternative)
    chart = frame.chart
    chart.font.size = Pt(FIGURES_PT)
    chart.has_title = False
    chart.has_legend = False
    use_theme_color(chart.value_axis.major_gridlines.format.line.color, GRID)
    chart.value_axis.minimum_scale = 0
    return chart


def _add_legend(chart: Any) -> None:
    chart.has_legend = True
    chart.legend.position = XL_LEGEND_POSITION.TOP
    chart.legend.include_in_layout = False


def _name_axis(axis: Any, title: str) -> None:
    axis.axis_title.text_frame.text = title
    letters = axis.axis_title.text_frame.paragraphs[0].runs[0].font
    letters.size = Pt(FIGURES_PT)
    letters.bold = False


def _name_count_axis(axis: Any, title: str, highest: float, lang: str) -> None:
    """Name an axis, and make it show whole numbers."""
    _name_axis(axis, title)
    axis.tick_labels.number_format = whole_number_format(lang)
    axis.tick_labels.number_format_is_linked = False
    if highest <= _FEW:
        axis.major_unit = 1


def _category_chart(
    holder: Any, kind: XL_CHART_TYPE, categories: Sequence[str], series: Sequence[Series], alternative: str
) -> Any:
    """Put a chart of bars or columns in a placeholder, and return it."""
    data = CategoryChartData("#,##0")
    data.categories = list(map(printable, categories))
    for each in series:
        data.add_series(each.name, [None if math.isnan(value) else value for value in each.values])
    chart = _chart(holder, kind, data, alternative)
    plot = chart.plots[0]
    plot.gap_width = 45
    plot.vary_by_categories = False
    for drawn, each in zip(plot.series, series, strict=True):
        _paint(drawn, each.color)
        drawn.invert_if_negative = False
    return chart


def add_bars(holder: Any, story: Story, name: str, bars: Sequence[Bar], unit: str = "") -> None:
    """Draw a few bars. They carry their own figures, and so need no axis."""
    descriptions = [f"{bar.label}: {story.count(bar.value)} {unit}".rstrip() for bar in bars]
    categories = [bar.label for bar in bars]
    series = Series(name, palette.ACCENT, [bar.value for bar in bars])
    chart = _category_chart(
        holder, XL_CHART_TYPE.BAR_CLUSTERED, categories, [series], "; ".join(descriptions)
    )
    chart.category_axis.reverse_order = True
    chart.value_axis.visible = False
    chart.value_axis.has_major_gridlines = False
    (drawn,) = chart.plots[0].series
    for point, bar in zip(drawn.points, bars, strict=True):
        _paint(point, bar.color)
    labels = drawn.data_labels
    labels.show_value = True
    labels.number_format = whole_number_format(story.lang, unit)
    labels.number_format_is_linked = False
    labels.position = XL_LABEL_POSITION.OUTSIDE_END
    labels.font.size = Pt(FIGURES_PT + 2)


def add_columns(
    holder: Any, story: Story, categories: Sequence[str], series: Sequence[Series], axis: str, stacked: bool
) -> None:
    """Draw a column, or a group of columns, for each category. `axis` names what they measure."""
    kind = XL_CHART_TYPE.COLUMN_STACKED if stacked else XL_CHART_TYPE.COLUMN_CLUSTERED
    series_names = ", ".join(each.name for each in series)
    category_names = "; ".join(categories)
    alternative = f"{axis}: {series_names}. {category_names}"
    chart = _category_chart(holder, kind, categories, series, alternative)
    _add_legend(chart)
    totals = pd.DataFrame([each.values for each in series]).sum()
    _name_count_axis(chart.value_axis, axis, totals.max(), story.lang)


def _error_bars(below: Sequence[float], above: Sequence[float]) -> Any:
    """The XML of a series' error bars, which python-pptx cannot make. They reach so far from each value."""
    sides = ""
    for tag, lengths in (("plus", above), ("minus", below)):
        points = "".join(f'<c:pt idx="{n}"><c:v>{length}</c:v></c:pt>' for n, length in enumerate(lengths))
        count = f'<c:formatCode>General</c:formatCode><c:ptCount val="{len(lengths)}"/>'
        sides += f"<c:{tag}><c:numLit>{count}{points}</c:numLit></c:{tag}>"
    kind = '<c:errBarType val="both"/><c:errValType val="cust"/><c:noEndCap val="0"/>'
    line = '<c:spPr><a:ln w="19050"><a:solidFill><a:schemeClr val="tx1"/></a:solidFill></a:ln></c:spPr>'
    return parse_xml(f"<c:errBars {nsdecls('c', 'a')}>{kind}{sides}{line}</c:errBars>")


def add_ranges(
    holder: Any,
    story: Story,
    categories: Sequence[str],
    series: Series,
    low: Sequence[float],
    high: Sequence[float],
) -> None:
    """Draw a column for each category, with a line from its `low` to its `high`."""
    axis = story.text("axis.served")
    alternative = f"{axis}: {series.name}. {'; '.join(categories)}"
    chart = _category_chart(holder, XL_CHART_TYPE.COLUMN_CLUSTERED, categories, [series], alternative)
    _add_legend(chart)
    _name_count_axis(chart.value_axis, axis, max(high), story.lang)
    chart.value_axis.maximum_scale = math.ceil(1.05 * max(high))  # left to itself, it ignores the lines
    below = np.subtract(series.values, low).tolist()
    above = np.subtract(high, series.values).tolist()
    (drawn,) = chart.plots[0].series
    drawn._element.find(qn("c:cat")).addprevious(_error_bars(below, above))


def _mark(point: Any, color: str, size: int) -> None:
    """Give a point, or a whole series, a round marker."""
    point.marker.style = XL_MARKER_STYLE.CIRCLE
    point.marker.size = size
    _paint(point.marker, color)


def _label_with_value(point: Any, number_format: str, is_above: bool) -> None:
    """Show one point's value beside it. python-pptx can give a single point only typed text."""
    label = point.data_label
    label.position = XL_LABEL_POSITION.ABOVE if is_above else XL_LABEL_POSITION.RIGHT
    label.font.size = Pt(FIGURES_PT + 2)
    element = label._dLbl
    format_element = parse_xml(f'<c:numFmt {nsdecls("c")} sourceLinked="0"/>')
    format_element.set("formatCode", number_format)
    element.find(qn("c:idx")).addnext(format_element)
    element.find(qn("c:showSerName")).set("val", "0")
    element.getparent().find(qn("c:showVal")).set("val", "0")  # for the series' other points


def _add_points(data: Any, name: str, curve: pd.DataFrame) -> None:
    """Add rows of the curve to a chart's data, as one series."""
    series = data.add_series(name)
    for speed, sites in curve[["guaranteed_mbps", "sites"]].itertuples(index=False):
        series.add_data_point(round(speed, 4), sites)


def _style_curve(line: Any, story: Story) -> None:
    """Colour the curve, mark the remedies' points on it, and label those that have room."""
    curve = story.facts.curve
    steps = story.facts.contention_steps
    today = story.selection.plan.setup.scenario.contention
    green = palette.OUTCOMES["connected"]
    use_theme_color(line.format.line.color, green)
    line.marker.style = XL_MARKER_STYLE.NONE
    for step in steps:
        _mark(line.points[curve.index.get_loc(step)], green, 8)
    is_level = curve["sites"].diff() == 0  # a label to the right would stand on the line
    for step in steps_to_label(curve, today, steps):
        point = line.points[curve.index.get_loc(step)]
        _label_with_value(point, whole_number_format(story.lang), is_above=is_level[step])


def add_curve(holder: Any, story: Story) -> None:
    """Draw the sites served against the guaranteed speed, with today's point and the remedies' marked."""
    curve = story.facts.curve
    today = story.selection.plan.setup.scenario.contention
    sites_title = story.text("axis.served")
    speed_title = story.text("axis.guaranteed")
    data = XyChartData()
    _add_points(data, sites_title, curve)
    _add_points(data, story.text("axis.today"), curve.loc[[today]])
    chart = _chart(holder, XL_CHART_TYPE.XY_SCATTER_LINES, data, f"{sites_title}; {speed_title}")

    line, today_series = chart.plots[0].series
    _style_curve(line, story)
    _paint(today_series, palette.ACCENT)
    _mark(today_series, palette.ACCENT, 12)
    _label_with_value(today_series.points[0], whole_number_format(story.lang), is_above=True)

    _add_legend(chart)
    chart.category_axis.has_major_gridlines = False
    chart.category_axis.minimum_scale = 0
    _name_axis(chart.category_axis, speed_title)
    _name_count_axis(chart.value_axis, sites_title, curve["sites"].max(), story.lang)
