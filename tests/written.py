"""Writing a report and its workbook, and reading them back."""

from xml.etree import ElementTree
from zipfile import ZipFile

import openpyxl
from support import run

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


class Written:
    def __init__(self, folder, layers, **more):
        self.path, self.book_path = folder / "report.docx", folder / "results.xlsx"
        parameters = {"LANGUAGE": 1, "OUTPUT": self.path, "WORKBOOK": self.book_path} | more
        self.log = run("exportreport", LAYERS=layers, **parameters).log
        with ZipFile(self.path) as archive:
            body = ElementTree.fromstring(archive.read("word/document.xml"))
        self.pictures = len(list(body.iter(f"{W}drawing")))
        self.paragraphs = [
            "".join(part.text or "\n" for part in paragraph.iter() if part.tag in (f"{W}t", f"{W}br"))
            for paragraph in body.iter(f"{W}p")
        ]
        self.text = "\n".join(self.paragraphs)

    @property
    def conclusion(self):
        return self.section("1")

    def section(self, number):
        """From a numbered heading to the next of its level."""
        *parents, last = number.split(".")
        following = ".".join([*parents, str(int(last) + 1)])
        return self.text.partition(f"\n{number}  ")[2].partition(f"\n{following}  ")[0]

    def sheet(self, title):
        _labels, names, *rows = openpyxl.load_workbook(self.book_path)[title].iter_rows()
        return [{name.value: cell for name, cell in zip(names, row)} for row in rows]
