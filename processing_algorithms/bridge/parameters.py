"""Short ways to declare Processing parameters."""

from __future__ import annotations

import html
import sys
from collections.abc import Sequence
from typing import Any, Optional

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
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)
from qgis.core import QgsProcessingParameterDefinition as Parameter

from ...engine.messages import Message, _
from ...engine.outputs import Output

Help = Optional[Message]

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
_COLUMNS_IN_HELP = 6
_SINK_OUTPUTS: dict[str, Output] = {}


def advanced(*parameters: Parameter) -> list[Parameter]:
    for parameter in parameters:
        parameter.setFlags(parameter.flags() | Parameter.Flag.FlagAdvanced)
    return list(parameters)


def helped(parameter: Parameter, help: Help) -> Parameter:
    """Give a parameter the text that its tooltip and `qgis_process help` show."""
    if help is not None:
        parameter.setHelp(html.escape(str(help), quote=False))
    return parameter


def features(name: str, label: Message, *types: Any, optional: bool = False, help: Help = None) -> Parameter:
    return helped(QgsProcessingParameterFeatureSource(name, str(label), list(types), optional=optional), help)


def layers(
    name: str, label: Message, type_: Any = SHAPES, optional: bool = True, help: Help = None
) -> Parameter:
    return helped(QgsProcessingParameterMultipleLayers(name, str(label), type_, optional=optional), help)


def raster(name: str, label: Message, optional: bool = True, help: Help = None) -> Parameter:
    return helped(QgsProcessingParameterRasterLayer(name, str(label), optional=optional), help)


def spreadsheet(name: str, label: Message, optional: bool = False, help: Help = None) -> Parameter:
    files = f"{_('Spreadsheets')} (*.xlsx *.xls *.csv *.tsv *.txt);;{_('All files')} (*.*)"
    return helped(QgsProcessingParameterFile(name, str(label), fileFilter=files, optional=optional), help)


def number(
    name: str,
    label: Message,
    default: float | None = None,
    low: float = -sys.float_info.max,
    high: float = sys.float_info.max,
    required: bool = False,
    help: Help = None,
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
    return helped(parameter, help)


def choice(
    name: str, label: Message, options: Sequence[Message], default: int | None = 0, help: Help = None
) -> Parameter:
    texts = [str(option) for option in options]
    return helped(
        QgsProcessingParameterEnum(name, str(label), texts, defaultValue=default, optional=default is None),
        help,
    )


def flag(name: str, label: Message, default: bool = False, help: Help = None) -> Parameter:
    return helped(QgsProcessingParameterBoolean(name, str(label), default), help)


def strict(label: Message) -> Parameter:
    help = _(
        "For scripts: the results are written, and then the run ends in an error (exit code 1). "
        "Input that was not read, or is in doubt, counts too."
    )
    return advanced(flag("STRICT", label, help=help))[0]


def text(name: str, label: Message, help: Help = None) -> Parameter:
    return helped(QgsProcessingParameterString(name, str(label), optional=True), help)


def crs(name: str, label: Message, help: Help = None) -> Parameter:
    usual = _(
        "Needed only where the file does not say: for a CAD drawing, or plane coordinates with no zone "
        "number. Longitude and latitude are taken as CGCS2000."
    )
    return helped(QgsProcessingParameterCrs(name, str(label), optional=True), help or usual)


def column_overrides(source: str, label: Message) -> Parameter:
    """`<source>_COLUMNS`, which `Job` applies when it reads that input."""
    help = _(
        "Columns are found by their headers, in Chinese or English, and the log says which were taken. "
        "To choose one yourself, write the standard name, “=” and your header: “name=Site; lon=East”."
    )
    return text(f"{source}_COLUMNS", _("{input}: columns to use", input=label), help)


def sheet(label: Message, name: str = "SHEET") -> Parameter:
    help = _("The name of the one sheet to read. If empty, every visible sheet that holds the table is read.")
    return text(name, label, help)


def sheet_of(source: str, label: Message) -> Parameter:
    """`<source>_SHEET`, for a workbook other than the main one, whose sheet is `SHEET`."""
    return sheet(_("{input}: sheet of the workbook", input=label), f"{source}_SHEET")


def sink(name: str, output: Output, by_default: bool = True, help: Help = None) -> Parameter:
    """A result table. All but `OUTPUT` are optional; `by_default` ticks them in the dialog."""
    parameter = QgsProcessingParameterFeatureSink(
        name, str(output.title), _SINK_TYPES[output.geometry], None, name != "OUTPUT", by_default
    )
    _SINK_OUTPUTS[output.key] = output
    parameter.setMetadata({"linesite_output": output.key})
    columns = " · ".join(str(field.label) for field in output.fields[:_COLUMNS_IN_HELP])
    usual = _(
        "Its columns begin: {columns}. A GeoPackage keeps whole notes and the record of the run.",
        columns=columns,
    )
    return helped(parameter, help or usual)


def output_of(parameter: Parameter) -> Output | None:
    """The declaration behind a parameter that `sink` made."""
    return _SINK_OUTPUTS.get(parameter.metadata().get("linesite_output"))


def raster_output(name: str, label: Message, by_default: bool = True, help: Help = None) -> Parameter:
    parameter = QgsProcessingParameterRasterDestination(name, str(label), None, name != "OUTPUT", by_default)
    return helped(parameter, help or _("A GeoTIFF. Its colours are saved in a .qml file beside it."))


def file_output(
    name: str, label: Message, *suffixes: str, by_default: bool = False, help: Help = None
) -> Parameter:
    files = ";;".join(f"{suffix.upper()} (*.{suffix})" for suffix in suffixes)
    optional = name != "OUTPUT"
    parameter = QgsProcessingParameterFileDestination(
        name, str(label), files, None, optional, by_default or not optional
    )
    endings = " / ".join(f".{suffix}" for suffix in suffixes)
    usual = _("A file ending in {endings}. It is replaced only if the whole run succeeds.", endings=endings)
    return helped(parameter, help or usual)


def folder_output(name: str, label: Message, help: Help = None) -> Parameter:
    is_main = name == "OUTPUT"
    return helped(QgsProcessingParameterFolderDestination(name, str(label), None, not is_main, is_main), help)


def number_output(name: str, label: Message) -> QgsProcessingOutputNumber:
    return QgsProcessingOutputNumber(name, str(label))
