"""Reading a PDF as a person would, with poppler."""

import io
import re
import subprocess
from functools import cached_property
from xml.etree import ElementTree

import numpy as np
from matplotlib.image import imread

MM_PER_POINT = 25.4 / 72


def squeezed(text):
    """Without spaces and line ends, which depend on the wrapping."""
    return re.sub(r"\s", "", text)


class Paper:
    """Pages count from 1, and boxes are (left, top, right, bottom) in millimetres."""

    def __init__(self, file):
        self.file = str(file)

    def tool(self, *command):
        return subprocess.run(command, capture_output=True, check=True).stdout

    @cached_property
    def pages(self):
        texts = self.tool("pdftotext", "-raw", self.file, "-").decode().split("\f")[:-1]
        return {number: squeezed(text) for number, text in enumerate(texts, 1)}

    def says(self, page, *texts):
        missing = [text for text in texts if squeezed(text) not in self.pages[page]]
        assert not missing, f"page {page} lacks {missing}: {self.pages[page]}"

    def page_of(self, text):
        """The first page after the overview that has the text."""
        return next(number for number, page in self.pages.items() if number > 1 and squeezed(text) in page)

    @cached_property
    def _boxes(self):
        return ElementTree.fromstring(self.tool("pdftotext", "-bbox", self.file, "-")).findall(".//{*}page")

    @property
    def size_mm(self):
        return tuple(round(float(self._boxes[0].get(side)) * MM_PER_POINT) for side in ("width", "height"))

    def words(self, page, box=(-1e3, -1e3, 1e4, 1e4)):
        found = [
            (
                word.text,
                np.array([float(word.get(e)) for e in ("xMin", "yMin", "xMax", "yMax")]) * MM_PER_POINT,
            )
            for word in self._boxes[page - 1]
        ]
        return [(text, at) for text, at in found if (at[:2] >= box[:2]).all() and (at[2:] <= box[2:]).all()]

    def text_in(self, page, box):
        return "".join(text for text, _at in self.words(page, box))

    def picture(self, page, box, per_mm=4):
        """RGB, from 0 to 255."""
        left, top, right, bottom = (round(edge * per_mm) for edge in box)
        options = f"-png -r {25.4 * per_mm} -f {page} -l {page}"
        options += f" -x {left} -y {top} -W {right - left} -H {bottom - top}"
        return 255 * imread(io.BytesIO(self.tool("pdftoppm", *options.split(), self.file)))[..., :3]


def coloured(picture):
    """The pixels that are neither white, grey nor black."""
    return np.ptp(picture, axis=-1) > 25
