"""How a result reads in QGIS's attribute table and map tips. The stored values stay as they are."""

from __future__ import annotations

import html
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Any

from qgis.core import QgsEditorWidgetSetup, QgsExpression, QgsVectorLayer

from ...engine.messages import Language
from ...engine.outputs import NOTE, NOTE_DATA, VERDICT, Field

_NAMES = ("name", "station", "point", "detour", "alternative", "site", "line")
_IN_A_TIP = 4
_SAMPLE = 30
_LETTER_PX, _NARROWEST_PX = 7, 90
_WIDE_PX = dict.fromkeys(("name", "station", "site", "line", "type"), 150) | {"note": 420, "formula": 320}
_ANY_NUMBER = {"Min": -1e15, "Max": 1e15, "AllowNull": True, "Style": "SpinBox"}


def present(
    layer: QgsVectorLayer,
    key: str,
    declared: Sequence[Field],
    language: Language,
    cells: Mapping[str, Sequence[Any]],
) -> None:
    """Columns that the file's format has renamed, as a shapefile does, are left alone.

    `cells` has the columns that are at hand, which spares a query for each.
    """
    columns = layer.fields()
    fields = {field.name: field for field in declared if columns.indexOf(field.name) >= 0}
    for field in fields.values():
        index = columns.indexOf(field.name)
        layer.setFieldAlias(index, field.label.render(language))
        if widget := _widget(layer, index, field, language, cells.get(field.name)):
            layer.setEditorWidgetSetup(index, widget)
    name = next((name for name in _NAMES if name in fields), None)
    _arrange(layer, [column for column in (name, VERDICT.name) if column in fields])
    if name:
        layer.setDisplayExpression(QgsExpression.quotedColumnRef(name))
        layer.setMapTipTemplate(_tip(key, name, fields, language))


def _widget(
    layer: QgsVectorLayer, index: int, field: Field, language: Language, cells: Sequence[Any] | None
) -> QgsEditorWidgetSetup | None:
    """Keys are shown as words, and figures to the precision that the report prints."""
    from ...engine.export.wording.labels import label
    from ...engine.export.wording.rounding import figure

    if field == NOTE_DATA:
        return QgsEditorWidgetSetup("Hidden", {})
    if field.type is int or field == NOTE:
        return None
    values = _sample(layer.uniqueValues(index, _SAMPLE) if cells is None else cells, field.type)
    if field.type is float:
        decimals = max((len(figure(field.name, value).partition(".")[2]) for value in values), default=3)
        return QgsEditorWidgetSetup("Range", _ANY_NUMBER | {"Precision": decimals})
    words = {value: label(field.name, value, language) for value in sorted(values)}
    if len(values) == _SAMPLE or all(value == word for value, word in words.items()):
        return None
    return QgsEditorWidgetSetup("ValueMap", {"map": [{word: value} for value, word in words.items()]})


def _sample(cells: Iterable[Any], type_: type) -> list[Any]:
    """The first distinct values."""
    distinct, cells = dict[Any, None](), iter(cells)
    while len(distinct) <= _SAMPLE and (some := list(islice(cells, 4 * _SAMPLE))):
        distinct.update(dict.fromkeys(some))
    return [value for value in distinct if isinstance(value, type_)][:_SAMPLE]


def _arrange(layer: QgsVectorLayer, first: list[str]) -> None:
    from ...engine.export.wording.tables import text_width

    config = layer.attributeTableConfig()
    config.update(layer.fields())
    columns = config.columns()
    for column in columns:
        column.hidden = column.hidden or column.name in (NOTE_DATA.name, "fid")
        heading = layer.attributeDisplayName(layer.fields().indexOf(column.name))
        column.width = _WIDE_PX.get(column.name, max(_LETTER_PX * (text_width(heading) + 3), _NARROWEST_PX))
    config.setColumns(sorted(columns, key=lambda c: first.index(c.name) if c.name in first else len(first)))
    layer.setAttributeTableConfig(config)


def _tip(key: str, name: str, fields: dict[str, Field], language: Language) -> str:
    from ...engine.export.wording.tables import SHORT_COLUMNS

    listed = SHORT_COLUMNS.get(key, "").split() or list(fields)
    figures = [fields[column] for column in listed if column in fields and fields[column].type is float]
    lines = [
        f"'<b>' || {_shown(name)} || '</b>'",
        *([f"' · ' || {_shown(VERDICT.name)}"] if VERDICT.name in fields else []),
        *(_labelled(field, language) for field in figures[:_IN_A_TIP]),
        *([f"'<br><i>' || {_shown(NOTE.name)} || '</i>'"] if NOTE.name in fields else []),
    ]
    return f"[% concat({', '.join(lines)}) %]"


def _labelled(field: Field, language: Language) -> str:
    label = QgsExpression.quotedString(f"<br>{html.escape(field.label.render(language))} ")
    return f"{label} || {_shown(field.name)}"


def _shown(column: str) -> str:
    """An expression for a cell as HTML. It is NULL for an empty cell, whose line is then left out."""
    cell = QgsExpression.quotedColumnRef(column)
    text = f"replace(replace(represent_value({cell}), '&', '&amp;'), '<', '&lt;')"
    return f"if({cell} IS NULL, NULL, {text})"
