"""Every text for users has its Chinese, with the same placeholders, and no entry is left over."""

import ast
import json
from string import Formatter
from xml.etree import ElementTree

from headless import CHECKOUT

from linesite.engine.messages import CATALOGUES


def marked_texts():
    for folder in ("engine", "processing_algorithms", "plugin"):
        for path in (CHECKOUT / folder).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "_":
                    assert isinstance(node.args[0], ast.Constant), f"{path}:{node.lineno}: not a literal"
                    yield node.args[0].value
    for path in (CHECKOUT / "styles").glob("*.qml"):
        yield from filter(None, (element.get("label") for element in ElementTree.parse(path).iter()))


def entries():
    for path in sorted(CATALOGUES.glob("*.json")):
        yield from json.loads(path.read_text(encoding="utf-8")).items()


def placeholders(template):
    return {(name, spec) for _text, name, spec, _conversion in Formatter().parse(template) if name}


def test_every_text_is_translated():
    missing = dict.fromkeys(sorted(set(marked_texts()) - set(dict(entries()))), "")
    assert not missing, json.dumps(missing, indent=2, ensure_ascii=False)


def test_no_translation_is_left_over():
    assert set(dict(entries())) - set(marked_texts()) == set()


def test_translations_keep_their_placeholders():
    assert [english for english, chinese in entries() if placeholders(english) != placeholders(chinese)] == []


def test_catalogues_agree_where_they_share_a_text():
    final = dict(entries())
    assert [
        (english, chinese, final[english]) for english, chinese in entries() if chinese != final[english]
    ] == []
