"""What the plots across a line share."""

from __future__ import annotations

import pandas as pd
from matplotlib.axes import Axes

from .messages import Language, Message, _

OFFSET = _("Offset from the centre line (m)")


def draw_curve(axes: Axes, table: pd.DataFrame, x: str, y: str, **style: str) -> None:
    axes.plot(
        table[x].to_numpy(float), table[y].to_numpy(float), marker="o" if len(table) == 1 else "", **style
    )
    axes.margins(x=0)


def shade_line(axes: Axes, left_m: float, right_m: float, language: Language | None) -> None:
    shown = axes.get_xlim()
    axes.axvspan(
        left_m, right_m, color="0.5", alpha=0.15, zorder=0, label=_("Under the line").render(language)
    )
    axes.set_xlim(shown)


def finish(
    axes: Axes, x_label: Message | None, y_label: Message, language: Language | None, title: Message | None
) -> None:
    """The legend goes in a row above the axes, where it hides no curve."""
    axes.set_xlabel(x_label.render(language) if x_label else "")
    axes.set_ylabel(y_label.render(language))
    axes.legend(
        loc="lower center", bbox_to_anchor=(0.5, 1), ncol=5, frameon=False, fontsize=8, columnspacing=1.2
    )
    if title:
        axes.figure.suptitle(title.render(language))
