"""Writing a report and its workbook, and reading them back."""

import math
import re
from xml.etree import ElementTree
from zipfile import ZipFile

import openpyxl
from support import run

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"


class Written:
    def __init__(self, folder, layers, **more):
        self.path, self.book_path = folder / "report.docx", folder / "results.xlsx"
        parameters = {"LANGUAGE": 1, "OUTPUT": self.path, "WORKBOOK": self.book_path} | more
        self.log = run("exportreport", LAYERS=layers, **parameters).log
        with ZipFile(self.path) as archive:
            self.body = ElementTree.fromstring(archive.read("word/document.xml"))
        self.pictures = len(list(self.body.iter(f"{W}drawing")))
        self.paragraphs = list(map(_text, self.body.iter(f"{W}p")))
        self.text = "\n".join(self.paragraphs)
        self.cover = self.text.partition("\n1  ")[0]
        self.equations = [as_python(equation) for equation in self.body.iterfind(f".//{M}oMathPara/{M}oMath")]

    @property
    def conclusion(self):
        return self.section("2.1")

    @property
    def recommendations(self):
        return self.section("2.2")

    def section(self, number):
        """From a numbered heading to the next of its level, or of a higher one."""
        after = self.text.partition(f"\n{number}  ")[2]
        return re.split(rf"\n\d+(?:\.\d+){{0,{number.count('.')}}}  ", after)[0]

    def table(self, caption):
        """The rows of the first table whose caption has the text, by their headers."""
        [body] = self.body
        for before, element in zip(body, body[1:]):
            if element.tag == f"{W}tbl" and before.tag == f"{W}p" and caption in _text(before):
                headers, *rows = (
                    [" ".join(_text(c).split()) for c in row.iter(f"{W}tc")] for row in element.iter(f"{W}tr")
                )
                return [dict(zip(headers, row)) for row in rows]
        raise AssertionError(f"no table is called {caption}")

    def sheet(self, title):
        _labels, names, *rows = openpyxl.load_workbook(self.book_path)[title].iter_rows()
        return [{name.value: cell for name, cell in zip(names, row)} for row in rows]


def _text(element):
    parts = (
        part.text or "\n" * (part.tag == f"{W}br")
        for part in element.iter()
        if part.tag in (f"{W}t", f"{W}br")
    )
    return "".join(parts).replace("\u00a0", " ")


def as_python(element):
    """An equation of Word's as it would be typed into a calculator, without its units."""

    def part(name):
        return as_python(element.find(f"{M}{name}"))

    tag = element.tag.removeprefix(M)
    if tag == "r":
        text = element.findtext(f"{M}t")
        return "" if text.startswith("\u00a0") else text.translate(str.maketrans("−×·\u2009", "-** "))
    forms = {
        "f": lambda: f"(({part('num')})/({part('den')}))",
        "sSup": lambda: f"({part('e')}**({part('sup')}))",
        "sSub": lambda: f"{part('e')}_{part('sub')} ",
        "sSubSup": lambda: f"({part('e')}_{part('sub')}**({part('sup')}))",
        "rad": lambda: f"sqrt({part('e')})",
        "d": lambda: "abs" * (element.find(f".//{M}begChr").get(f"{M}val") == "|") + f"({part('e')})",
    }
    return forms[tag]() if tag in forms else "".join(map(as_python, element))


def calculated(text):
    """The value of one side of an equation, or None if it has symbols. Angles are in degrees."""
    text = re.sub(r"([\d.]+)∠(-?[\d.]+)°", r"(\1*phasor(\2))", text).replace("°", "")
    text = re.sub(r"(lg|cos) +([\d.]+)", r"\1(\2)", text)
    text = re.sub(r"(?<=[\d)]) *(?=π|lg|cos|ln)", "*", text)
    functions = {
        "lg": math.log10,
        "ln": math.log,
        "sqrt": math.sqrt,
        "cos": lambda angle: math.cos(math.radians(angle)),
        "arctan": lambda ratio: math.degrees(math.atan(ratio)),
        "phasor": lambda angle: 1j ** (angle / 90),
        "π": math.pi,
        "abs": abs,
        "max": max,
    }
    if set(re.findall(r"[^\W\d]+", text.replace("e-", ""))) - set(functions):
        return None
    return eval(text.strip(), functions)


def identifiers_in(text, is_chinese=False):
    """The names of columns and parameters, the stored keys and the unset formulas that a text has."""
    text = re.sub(r"[\w-]+\.(?:gpkg|csv|xlsx|tif)|ac-\d+kv|dc-\d+kv", "", text)
    parameters = {
        parameter.name() for algorithm in algorithms() for parameter in algorithm.parameterDefinitions()
    } - {"E01", "E02", "E04", "GPX", "KML", "CRS", "DEM", "K"}
    found = {word for word in re.findall(r"[A-Za-z][A-Za-z0-9_]*", text) if "_" in word or word in parameters}
    return found | set(
        re.findall(
            r"linesite:|罚分|\^|\bNone\b(?! [a-z])|\bnan\b"
            + r"|\b(?:pass|fail|unchecked|caution|listed|assumed)\b" * is_chinese,
            text,
        )
    )


def algorithms():
    from qgis.core import QgsApplication

    return QgsApplication.processingRegistry().providerById("linesite").algorithms()
