"""From layouts to one PDF and to PNG pages."""

from __future__ import annotations

import errno
import os
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from qgis.core import Qgis, QgsAbstractLayoutIterator, QgsLayoutExporter, QgsPrintLayout
from qgis.PyQt.QtGui import QRawFont

from ....engine.export.sheets.pdf_text import with_ideographs
from .text import sheet_font

_RASTER_DPI = 200
_RADICALS, _IDEOGRAPHS = range(0x2E80, 0x2FE0), range(0x4E00, 0xA000)


class _Pages(QgsAbstractLayoutIterator):
    """Hands QGIS one layout after another. An exception must not pass through QGIS, so it is kept."""

    def __init__(self, layouts: Sequence[QgsPrintLayout], progress: Callable[[float], None]) -> None:
        super().__init__()
        self._layouts, self._progress, self._current = layouts, progress, -1
        self.interruption: Exception | None = None

    def layout(self) -> QgsPrintLayout:
        return self._layouts[max(self._current, 0)]

    def count(self) -> int:
        return len(self._layouts)

    def next(self) -> bool:
        try:
            self._progress((self._current + 1) / self.count())
        except Exception as error:
            self.interruption = error
        if self.interruption or self._current + 1 == self.count():
            return False
        self._current += 1
        return True

    def beginRender(self) -> bool:
        return True

    def endRender(self) -> bool:
        return True

    def filePath(self, base: str, _extension: str) -> str:
        return base


def write_pdf(layouts: Sequence[QgsPrintLayout], file: Path, progress: Callable[[float], None]) -> None:
    """Lines stay lines and text stays text, in embedded fonts. Only rasters are pictures."""
    settings = QgsLayoutExporter.PdfExportSettings()
    settings.dpi = _RASTER_DPI
    settings.forceVectorOutput = True
    settings.appendGeoreference = False
    settings.textRenderFormat = Qgis.TextRenderFormat.AlwaysText
    pages = _Pages(layouts, progress)
    result, _reason = QgsLayoutExporter.exportToPdf(pages, str(file), settings)
    if pages.interruption:
        raise pages.interruption
    _require(result == QgsLayoutExporter.ExportResult.Success, file)
    file.write_bytes(with_ideographs(file.read_bytes(), _ideographs_by_radical()))


def write_pngs(
    layouts: Sequence[QgsPrintLayout], folder: Path, dpi: float, progress: Callable[[float], None]
) -> None:
    folder.mkdir(exist_ok=True)
    for number, layout in enumerate(layouts, 1):
        file = folder / f"sheet-{number:03}.png"
        image = QgsLayoutExporter(layout).renderPageToImage(0, dpi=dpi)
        _require(image.save(str(file)), file)
        progress(number / len(layouts))


def remove_pages_after(last: int, folder: Path) -> None:
    """The pages of an earlier, longer export would pass for part of this one."""
    for file in folder.glob("sheet-[0-9][0-9][0-9].png"):
        if int(file.stem.removeprefix("sheet-")) > last:
            file.unlink()


def _require(written: bool, file: Path) -> None:
    if not written:
        raise OSError(errno.EIO, os.strerror(errno.EIO), file.name)


@cache
def _ideographs_by_radical() -> dict[int, int]:
    """The radicals that the font draws with an ordinary character's glyph."""
    font = QRawFont.fromFont(sheet_font(10))

    def glyphs(codes: range) -> list[tuple[int, int]]:
        return list(zip(font.glyphIndexesForString("".join(map(chr, codes))), codes))

    ideographs = dict(reversed(glyphs(_IDEOGRAPHS)))
    return {code: ideographs[glyph] for glyph, code in glyphs(_RADICALS) if glyph and glyph in ideographs}
