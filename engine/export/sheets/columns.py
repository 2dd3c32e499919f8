"""Setting paragraphs, tables and plots into columns, one after another. Lengths are millimetres."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol, Union

from ..equations.outlines import outline
from ..equations.workings import lines_of
from .model import Block, Formula, Grid, Paragraph, Plot
from .wrapping import words, wrap

CELL_MARGIN = 0.8
_CELL_PADDING = 2 * CELL_MARGIN + 0.6
_GAP, _GAP_BEFORE_HEADING = 0.8, 2.2
_FEWEST_ROWS = 3  # A table does not start at the foot of a column with fewer.
_MOST_CELL_LINES, _MOST_HEADER_LINES = 10, 3
_WIDEST_PLOT = 170.0
_INDENT = 3.0
_EM_A_LINE, _DIGIT_EMS = 0.84, 0.5  # A formula's type is a little larger than the text, for its exponents.


class Font(Protocol):
    """The face of the text; that of headings is taken to be up to a tenth wider."""

    line_height: float

    def width(self, text: str) -> float: ...


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float


@dataclass(frozen=True)
class Cells:
    """A table, or the piece of it that one column holds, with its lines broken."""

    rows: list[list[str]]
    widths: list[float]
    heights: list[float]
    has_header: bool
    verdicts: dict[tuple[int, int], str] = field(default_factory=dict)


class Placed(NamedTuple):
    page: int
    box: Box
    content: Union[Paragraph, Cells, Plot]  # noqa: UP007


def flow(
    blocks: Iterable[Block], columns: Iterator[tuple[int, Box]], font: Font, continued: str
) -> list[Placed]:
    """Fill `columns`, an endless supply of pages and boxes. `continued` ends a repeated title."""
    setter = _Setter(columns, font, continued)
    for block in blocks:
        if isinstance(block, Grid):
            setter.table(block)
        elif isinstance(block, Formula):
            setter.formula(block)
        elif isinstance(block, Plot):
            setter.plot(block)
        else:
            setter.paragraph(block)
    return setter.placed


class _Setter:
    """Whatever stands at the top of a column stays there, even if it is too tall, so setting always ends."""

    def __init__(self, columns: Iterator[tuple[int, Box]], font: Font, continued: str) -> None:
        self.columns, self.font, self.continued = columns, font, continued
        self.placed: list[Placed] = []
        self._next_column()

    def paragraph(self, paragraph: Paragraph) -> None:
        line_height = self.font.line_height
        if paragraph.is_heading:
            self._need(self._heading_height(paragraph.text) + 2 * line_height)
            self._heading(paragraph.text)
            return
        self._need(line_height)
        lines = wrap(paragraph.text, self.box.width - 1, self.font.width)
        while lines:
            self._need(line_height)
            count = max(int(self._room // line_height), 1)
            here, lines = lines[:count], lines[count:]
            self._put(Paragraph("\n".join(here)), len(here) * line_height)

    def formula(self, formula: Formula) -> None:
        """Each line is a picture, with the equation's number at the right."""
        em = _EM_A_LINE * self.font.line_height
        for line in lines_of(formula.text, formula.key, round(self.box.width / em / _DIGIT_EMS)):
            if not line.row:
                self.paragraph(Paragraph(line.text))
                continue
            picture, label = outline(line.row), f"({line.label})" if line.label else ""
            self._need(em * picture.height)
            label_mm = self.font.width(label) + 1 if label else 0
            width = min(em * picture.width, self.box.width - _INDENT - label_mm)
            height = width * picture.height / picture.width
            box = Box(self.box.x + _INDENT, self.y, width, height)
            self.placed.append(Placed(self.page, box, Plot("", picture.svg, height / width)))
            if label:
                top = self.y + (height - self.font.line_height) / 2
                box = Box(self.box.x + self.box.width - label_mm, top, label_mm, self.font.line_height)
                self.placed.append(Placed(self.page, box, Paragraph(label)))
            self.y += height + 1.5 * _GAP

    def plot(self, plot: Plot) -> None:
        self._need(self._heading_height(plot.title) + 0.8 * min(self.box.width, _WIDEST_PLOT) * plot.aspect)
        self._heading(plot.title)
        self._put(plot, min(min(self.box.width, _WIDEST_PLOT) * plot.aspect, self._room))

    def table(self, grid: Grid) -> None:
        first = 0
        while first < len(grid.rows):
            title = grid.title + self.continued if first else grid.title
            cells = self._piece(grid, first, self._room - self._heading_height(title))
            count = len(cells.rows) - cells.has_header
            fits = self._heading_height(title) + sum(cells.heights) <= self._room
            if (fits and count >= min(_FEWEST_ROWS, len(grid.rows) - first)) or self._is_at_top:
                self._heading(title)
                self._put(cells, sum(cells.heights))
                first += count
            if first < len(grid.rows):
                self._next_column()

    def _piece(self, grid: Grid, first: int, room: float) -> Cells:
        """The header and as many rows as fit, but at least one."""
        has_header = bool(grid.header)
        cells = Cells([], column_widths(grid, self.box.width, self.font), [], has_header)
        for row in [grid.header] * has_header + list(grid.rows[first:]):
            lines = [
                wrap(text, width - _CELL_PADDING + 0.01, self.font.width, _MOST_CELL_LINES)
                for text, width in zip(row, cells.widths)
            ]
            height = max(map(len, lines)) * self.font.line_height + 2 * CELL_MARGIN
            if len(cells.rows) > has_header and sum(cells.heights) + height > room:
                break
            cells.rows.append(["\n".join(cell) for cell in lines])
            cells.heights.append(height)
        for (row_number, column), verdict in grid.verdicts.items():
            if has_header <= (here := row_number - first + has_header) < len(cells.rows):
                cells.verdicts[here, column] = verdict
        return cells

    def _heading_lines(self, text: str) -> list[str]:
        return wrap(text, self.box.width / 1.1, self.font.width, most=3)

    def _heading_height(self, text: str) -> float:
        return len(self._heading_lines(text)) * self.font.line_height + _GAP_BEFORE_HEADING + _GAP

    def _heading(self, text: str) -> None:
        self.y += 0 if self._is_at_top else _GAP_BEFORE_HEADING
        heading = Paragraph("\n".join(self._heading_lines(text)), is_heading=True)
        self._put(heading, self._heading_height(text) - _GAP_BEFORE_HEADING - _GAP)

    def _put(self, content: Paragraph | Cells | Plot, height: float) -> None:
        self.placed.append(Placed(self.page, Box(self.box.x, self.y, self.box.width, height), content))
        self.y += height + _GAP

    def _need(self, height: float) -> None:
        if height > self._room and not self._is_at_top:
            self._next_column()

    def _next_column(self) -> None:
        self.page, self.box = next(self.columns)
        self.y = self.box.y

    @property
    def _room(self) -> float:
        return self.box.y + self.box.height - self.y

    @property
    def _is_at_top(self) -> bool:
        return self.y == self.box.y


def column_widths(grid: Grid, total: float, font: Font) -> list[float]:
    """Room goes to whole words, to headers of a few lines, to whole cells, and then to whole headers."""

    def widest(texts: Iterable[str]) -> float:
        return max(map(font.width, set(texts)), default=0) + _CELL_PADDING

    columns = list(zip(*grid.rows))
    headed = [(*column, *grid.header[number : number + 1]) for number, column in enumerate(columns)]
    wishes = (
        [min(widest(w.strip() for text in set(texts) for w in words(text)), total / 5) for texts in headed],
        [
            min(widest(grid.header[n : n + 1]) / _MOST_HEADER_LINES + 2, total / 8)
            for n in range(len(columns))
        ],
        [min(widest(texts), total / 8) for texts in columns],
        [min(widest(texts), total / 2) for texts in columns],
        [width * (width <= total / 8) for width in map(widest, headed)],
        [widest(texts) for texts in headed],
        [total] * len(columns),
    )
    widths = [0.0] * len(columns)
    for wish in wishes:
        widths = _widened(widths, wish, total)
    return widths


def _widened(widths: Sequence[float], wish: Sequence[float], total: float) -> list[float]:
    wants = [max(wanted - width, 0) for width, wanted in zip(widths, wish)]
    share = min(max(total - sum(widths), 0) / sum(wants), 1) if any(wants) else 0
    return [width + share * want for width, want in zip(widths, wants)]
