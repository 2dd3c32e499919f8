"""What all plots share: size, fonts, colours, and saving. pyplot is never used, so any thread may plot."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import Any

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

from .fonts import CHINESE_FONTS
from .log import InputError
from .messages import _

# Okabe and Ito's colours, which colour-blind readers can tell apart.
BLUE, VERMILION, GREEN, ORANGE, SKY, PURPLE = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#56B4E9", "#CC79A7"
SERIES = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY)
FORMATS = ("png", "pdf", "svg")


def new_figure(rows: int = 1, columns: int = 1, size: tuple[float, float] = (7, 4), **axes: Any) -> Figure:
    """A figure with a grid of axes, in `figure.axes`. The size is in inches."""
    figure = Figure(figsize=size, constrained_layout=True)
    for plot in figure.subplots(rows, columns, squeeze=False, **axes).flat:
        plot.grid(color="0.88", linewidth=0.6)
        plot.set_axisbelow(True)
    return figure


def literal(text: object) -> str:
    r"""Users' text, kept from being read as mathematics or hidden from a legend.

    >>> print(literal("$1$"))
    \$1\$
    """
    escaped = str(text).replace("$", r"\$")
    return f" {escaped}" if escaped.startswith("_") else escaped


def save(figure: Figure, path: Path, dpi: int = 200) -> None:
    if path.suffix.lower()[1:] not in FORMATS:
        raise InputError(_("{file}: a plot is saved as .png, .pdf or .svg.", file=path.name))
    for text in figure.findobj(Text):
        if not text.get_text().isascii():
            text.set_fontfamily(_font_families())
    figure.savefig(path, dpi=dpi)


@cache
def _font_families() -> list[str]:
    """matplotlib sees only the first face of a font collection, which for Noto is the Japanese one."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    chinese = [name for name in (*CHINESE_FONTS, "Noto Sans CJK JP") if name in installed]
    return [*chinese[:1], "DejaVu Sans"]
