"""An organisation's Word template keeps its cover, styles, header and footer."""

from zipfile import ZipFile

import docx
import pytest
from docx.shared import Mm, Pt
from support import AlgorithmError
from written import W, Written


def template(folder, *paragraphs, suffix=".docx"):
    """Each paragraph is a list of runs, since Word splits text as it likes."""
    word = docx.Document()
    [page] = word.sections
    page.page_width, page.left_margin, page.right_margin = Mm(210), Mm(40), Mm(30)
    page.header.paragraphs[0].text = "Institute header {{编号}}"
    page.footer.paragraphs[0].text = "Institute footer"
    word.styles["Heading 1"].font.size = Pt(19)
    word.styles["Caption"].delete()
    for runs in paragraphs:
        paragraph = word.add_paragraph()
        for text in runs:
            paragraph.add_run(text)
    word.save(plain := folder / "plain.docx")
    with ZipFile(plain) as given, ZipFile(file := folder / f"house{suffix}", "w") as saved:
        for name in given.namelist():
            kind = b".template.main" if suffix == ".dotx" else b".document.main"
            saved.writestr(name, given.read(name).replace(b".document.main", kind))
    return file


def written_into(file, radio_example, **more):
    return Written(
        file.parent, [radio_example / "findings.gpkg"], WORD_TEMPLATE=file, REPORT_NUMBER="S-7", **more
    )


@pytest.mark.parametrize("suffix", [".docx", ".dotx"])
def test_the_cover_is_filled_and_the_look_is_kept(radio_example, tmp_path, suffix):
    cover = [["For {{pro", "ject", "}}: ", "{{ kind }}"], ["{{signatures}}"], ["{{chief}}"]]
    report = written_into(
        template(tmp_path, *cover, suffix=suffix), radio_example, PROJECT_NAME="A&B {{date}}"
    )
    assert report.paragraphs[0] == "For A&B {{date}}: Calculation report"
    assert report.cover.index("Checked by") < report.cover.index("{{chief}}")
    assert report.cover.count("Checked by") == 1
    assert "left as they are: {{chief}}" in report.log
    word = docx.Document(report.path)
    [page] = word.sections
    assert [part.paragraphs[0].text for part in (page.header, page.footer)] == [
        "Institute header S-7",
        "Institute footer",
    ]
    first = next(paragraph for paragraph in word.paragraphs if "Project summary" in paragraph.text)
    assert (first.style.font.size, first.paragraph_format.page_break_before) == (Pt(19), True)
    assert word.styles["Cell"].base_style.name == "Normal"
    assert word.styles["Cell"].font.name is None
    widest = max(int(width.get(f"{W}w")) for width in report.body.iter(f"{W}tblW"))
    assert widest == pytest.approx(Mm(140).twips, abs=2)


def test_the_content_goes_where_the_template_says(radio_example, tmp_path):
    file = template(tmp_path, ["校 核：______"], ["{{正文}}"], ["Back page"])
    report = written_into(file, radio_example)
    assert report.paragraphs[:2] == ["校 核：______", "1  Project summary"]
    assert report.paragraphs[-1] == "Back page"


def test_a_template_of_styles_alone_gets_the_usual_cover(radio_example, tmp_path):
    report = written_into(template(tmp_path, []), radio_example)
    assert all(text in report.cover for text in ("No. S-7", "Calculation report", "Approved by"))


def test_a_cover_without_signatures_is_given_them(radio_example, tmp_path):
    assert "Approved by" in written_into(template(tmp_path, ["{{title}}"]), radio_example).cover


def test_a_bad_template_is_refused_and_a_good_one_is_not_overwritten(radio_example, tmp_path):
    (old := tmp_path / "old.docx").write_bytes(b"\xd0\xcf\x11\xe0")
    with pytest.raises(AlgorithmError, match=r"old\.docx cannot be read as a Word template"):
        written_into(old, radio_example)
    assert list(tmp_path.iterdir()) == [old]
    file = template(tmp_path, ["{{title}}"])
    with pytest.raises(AlgorithmError, match="would overwrite"):
        written_into(file, radio_example, OUTPUT=file)
