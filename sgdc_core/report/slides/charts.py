"""PowerPoint's own charts. Labels and axes follow the sheet behind them, and colours follow the theme."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import pandas as pd
import xlsxwriter
from pptx.chart.data import CategoryChartData
from pptx.enum.chart import XL_CHART_TYPE, XL_LABEL_POSITION, XL_LEGEND_POSITION
from pptx.shapes.placeholder import ChartPlaceholder
from pptx.util import Pt

from sgdc_core.report.lettering import printable
from sgdc_core.report.slides.parts import describe
from sgdc_core.report.slides.template import BODY_PT, FIGURES_PT, GRID, use_theme_color
from sgdc_core.report.story import Story
from sgdc_core.words import palette

_FEW = 10  # up to this count, an axis left to itself would step by fractions
_FEW_BARS = 3  # up to this count, bars stand further apart, or they would be blocks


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


def _write_plainly(title: Any) -> None:
    letters = title.text_frame.paragraphs[0].runs[0].font
    letters.size = Pt(FIGURES_PT)
    letters.bold = False


def _add_note(chart: Any, note: str) -> None:
    if note:
        chart.chart_title.text_frame.text = printable(note)
        _write_plainly(chart.chart_title)


def _name_axis(axis: Any, title: str) -> None:
    axis.axis_title.text_frame.text = title
    _write_plainly(axis.axis_title)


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
    plot.gap_width = 45 if len(categories) > _FEW_BARS else 90
    plot.vary_by_categories = False
    for drawn, each in zip(plot.series, series, strict=True):
        _paint(drawn, each.color)
        drawn.invert_if_negative = False
    return chart


def _label_values(series: Any, position: XL_LABEL_POSITION, number_format: str) -> None:
    """Write each of a series' values by its bar."""
    labels = series.data_labels
    labels.show_value = True
    labels.number_format = number_format
    labels.number_format_is_linked = False
    labels.position = position
    labels.font.size = Pt(FIGURES_PT + 2)


def _hide_value_axis(chart: Any) -> None:
    chart.value_axis.visible = False
    chart.value_axis.has_major_gridlines = False


def _in_words(story: Story, categories: Sequence[str], series: Sequence[Series]) -> str:
    """A small chart's values, for a screen reader."""
    sentences = []
    for each in series:
        pairs = zip(categories, each.values, strict=True)
        values = "; ".join(f"{category}: {story.count(value)}" for category, value in pairs)
        sentences.append(f"{each.name}. {values}.")
    return " ".join(sentences)


def add_bars(holder: Any, story: Story, name: str, bars: Sequence[Bar], unit: str = "") -> None:
    """Draw a few bars. They carry their own figures, and so need no axis."""
    descriptions = [f"{bar.label}: {story.count(bar.value)} {unit}".rstrip() for bar in bars]
    categories = [bar.label for bar in bars]
    series = Series(name, palette.ACCENT, [bar.value for bar in bars])
    chart = _category_chart(
        holder, XL_CHART_TYPE.BAR_CLUSTERED, categories, [series], "; ".join(descriptions)
    )
    chart.category_axis.reverse_order = True
    _hide_value_axis(chart)
    (drawn,) = chart.plots[0].series
    for point, bar in zip(drawn.points, bars, strict=True):
        _paint(point, bar.color)
    _label_values(drawn, XL_LABEL_POSITION.OUTSIDE_END, whole_number_format(story.lang, unit))


def add_shares(
    holder: Any, story: Story, categories: Sequence[str], part: Series, rest: Series, note: str = ""
) -> None:
    """Draw bars of one length, each split into a `part`, which carries its figure, and the `rest`."""
    series = [part, rest]
    alternative = _in_words(story, categories, series)
    chart = _category_chart(holder, XL_CHART_TYPE.BAR_STACKED_100, categories, series, alternative)
    chart.category_axis.reverse_order = True
    chart.category_axis.tick_labels.font.size = Pt(FIGURES_PT + 2)
    _hide_value_axis(chart)
    _add_legend(chart)
    drawn = chart.series[0]
    _label_values(drawn, XL_LABEL_POSITION.INSIDE_BASE, whole_number_format(story.lang))
    drawn.data_labels.font.size = Pt(BODY_PT)
    drawn.data_labels.font.bold = True
    _add_note(chart, note)


def add_outcomes(holder: Any, story: Story, note: str) -> None:
    """Draw the one bar of the story's outcomes, under its key, which has the counts."""
    series = [Series(share.label, share.color, [share.sites]) for share in story.shares]
    alternative = "; ".join(share.label for share in story.shares)
    chart = _category_chart(holder, XL_CHART_TYPE.BAR_STACKED_100, [story.scope], series, alternative)
    chart.category_axis.visible = False
    _hide_value_axis(chart)
    _add_legend(chart)
    chart.legend.position = XL_LEGEND_POSITION.BOTTOM
    chart.legend.font.size = Pt(FIGURES_PT + 2)
    _add_note(chart, note)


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
