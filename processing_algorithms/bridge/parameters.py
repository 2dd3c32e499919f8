"""Short ways to declare Processing parameters."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingOutputNumber,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)
from qgis.core import QgsProcessingParameterDefinition as Parameter

from ...engine.messages import Message, _
from ...engine.outputs import Output

POINTS = QgsProcessing.SourceType.TypeVectorPoint
LINES = QgsProcessing.SourceType.TypeVectorLine
POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
SHAPES = QgsProcessing.SourceType.TypeVectorAnyGeometry
TABLES = QgsProcessing.SourceType.TypeVector
MAP_LAYERS = QgsProcessing.SourceType.TypeMapLayer

_SINK_TYPES = {
    "Point": POINTS,
    "LineString": LINES,
    "MultiLineString": LINES,
    "MultiPolygon": POLYGONS,
    "Unknown": SHAPES,
    None: TABLES,
}
_SINK_OUTPUTS: dict[str, Output] = {}


def advanced(*parameters: Parameter) -> list[Parameter]:
    for parameter in parameters:
        parameter.setFlags(parameter.flags() | Parameter.Flag.FlagAdvanced)
    return list(parameters)


def features(name: str, label: Message, *types: Any, optional: bool = False) -> Parameter:
    return QgsProcessingParameterFeatureSource(name, str(label), list(types), optional=optional)


def layers(name: str, label: Message, type_: Any = SHAPES, optional: bool = True) -> Parameter:
    return QgsProcessingParameterMultipleLayers(name, str(label), type_, optional=optional)


def raster(name: str, label: Message, optional: bool = True) -> Parameter:
    return QgsProcessingParameterRasterLayer(name, str(label), optional=optional)


def spreadsheet(name: str, label: Message, optional: bool = False) -> Parameter:
    files = f"{_('Spreadsheets')} (*.xlsx *.xls *.csv *.tsv *.txt);;{_('All files')} (*.*)"
    return QgsProcessingParameterFile(name, str(label), fileFilter=files, optional=optional)


def number(
    name: str,
    label: Message,
    default: float | None = None,
    low: float = -sys.float_info.max,
    high: float = sys.float_info.max,
    required: bool = False,
) -> Parameter:
    """A number that may be left empty, unless it has a default or is required."""
    parameter = QgsProcessingParameterNumber(
        name,
        str(label),
        QgsProcessingParameterNumber.Type.Double,
        default,
        optional=default is None and not required,
        minValue=low,
        maxValue=high,
    )
    parameter.setMetadata({"widget_wrapper": {"decimals": 3}})
    return parameter


def choice(name: str, label: Message, options: Sequence[Message], default: int | None = 0) -> Parameter:
    texts = [str(option) for option in options]
    return QgsProcessingParameterEnum(name, str(label), texts, defaultValue=default, optional=default is None)


def flag(name: str, label: Message, default: bool = False) -> Parameter:
    return QgsProcessingParameterBoolean(name, str(label), default)


def text(name: str, label: Message) -> Parameter:
    return QgsProcessingParameterString(name, str(label), optional=True)


def crs(name: str, label: Message) -> Parameter:
    return QgsProcessingParameterCrs(name, str(label), optional=True)


def column_overrides(source: str, label: Message) -> Parameter:
    """`<source>_COLUMNS`, which `Job` applies when it reads that input."""
    return text(f"{source}_COLUMNS", _("{input}: columns to use, as in “name=Site; …”", input=label))


def sheet_of(source: str, label: Message) -> Parameter:
    """`<source>_SHEET`, for a workbook other than the main one, whose sheet is `SHEET`."""
    return text(f"{source}_SHEET", _("{input}: sheet of the workbook", input=label))


def sink(name: str, output: Output, by_default: bool = True) -> Parameter:
    """A result table. All but `OUTPUT` are optional; `by_default` ticks them in the dialog."""
    parameter = QgsProcessingParameterFeatureSink(
        name, str(output.title), _SINK_TYPES[output.geometry], None, name != "OUTPUT", by_default
    )
    _SINK_OUTPUTS[output.key] = output
    parameter.setMetadata({"linesite_output": output.key})
    return parameter


def output_of(parameter: Parameter) -> Output | None:
    """The declaration behind a parameter that `sink` made."""
    return _SINK_OUTPUTS.get(parameter.metadata().get("linesite_output"))


def raster_output(name: str, label: Message, by_default: bool = True) -> Parameter:
    return QgsProcessingParameterRasterDestination(name, str(label), None, name != "OUTPUT", by_default)


def file_output(name: str, label: Message, *suffixes: str, by_default: bool = False) -> Parameter:
    files = ";;".join(f"{suffix.upper()} (*.{suffix})" for suffix in suffixes)
    optional = name != "OUTPUT"
    return QgsProcessingParameterFileDestination(
        name, str(label), files, None, optional, by_default or not optional
    )


def number_output(name: str, label: Message) -> QgsProcessingOutputNumber:
    return QgsProcessingOutputNumber(name, str(label))
