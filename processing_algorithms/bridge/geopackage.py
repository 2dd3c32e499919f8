"""A GeoPackage's tables and styles: looking into them, and replacing one while the file stays open."""

from __future__ import annotations

import errno
import sqlite3
from contextlib import AbstractContextManager, closing
from pathlib import Path, PurePath
from typing import Any
from urllib.parse import quote

STYLE_DESCRIPTION = "LineSite"
_STYLES = "layer_styles"


def is_geopackage(file: Path) -> bool:
    return file.suffix.lower() == ".gpkg"


def opened(file: Path) -> AbstractContextManager[sqlite3.Connection]:
    """The file as a database to read, which is far quicker to ask than GDAL. It waits for no lock."""
    return closing(sqlite3.connect(f"{sqlite_uri(file.resolve())}?mode=ro", uri=True, timeout=0))


def sqlite_uri(file: PurePath) -> str:
    """SQLite refuses a server's name where a URI has its host, as for a file on a shared drive."""
    return f"file:///{quote(file.as_posix().removeprefix('/'), safe='/:')}"


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def may_have_styles(file: Path) -> bool:
    try:
        with opened(file) as database:
            return bool(database.execute(f"PRAGMA table_info({_STYLES})").fetchall())
    except sqlite3.Error:
        return True


def layers_in(file: Path) -> list[str]:
    """The tables, rasters and projects that a file holds. One that cannot be opened holds none."""
    dataset = _open(file)
    if dataset is None:
        return []
    tables = [dataset.GetLayer(number).GetName() for number in range(dataset.GetLayerCount())]
    rasters = [title for _source, title in dataset.GetSubDatasets()]
    if dataset.RasterCount and not rasters:
        rasters = [dataset.GetMetadataItem("IDENTIFIER") or file.stem]
    return [name for name in (*tables, *rasters) if name != _STYLES]


def is_empty(file: Path) -> bool:
    """Whether the first table of a file has no rows."""
    dataset = _open(file)
    return bool(dataset and dataset.GetLayerCount() and not dataset.GetLayer(0).GetFeatureCount())


def copy_table(source: Path, table: str, target: Path, name: str) -> None:
    """Make `name` in the target what `table` is in the source, even absent, in one transaction."""
    from osgeo import gdal

    origin = _open(source)
    try:
        if target.exists() and target.stat().st_size:
            dataset = _open(target, update=True)
        else:
            dataset = gdal.GetDriverByName("GPKG").Create(str(target), 0, 0, 0, gdal.GDT_Unknown)
        _require(dataset is not None and dataset.StartTransaction() == 0)
        try:
            _copy_rows(origin and origin.GetLayerByName(table), dataset, name)
            _copy_styles(origin and origin.GetLayerByName(_STYLES), table, dataset, name)
        except BaseException:
            dataset.RollbackTransaction()
            raise
        _require(dataset.CommitTransaction() == 0)
    except RuntimeError as error:
        raise OSError(errno.EIO, str(error), str(target)) from None
    finally:
        origin = dataset = None  # Closes the files, which a traceback would keep open.


def _copy_rows(rows: Any, dataset: Any, name: str) -> None:
    for number in range(dataset.GetLayerCount()):
        if dataset.GetLayer(number).GetName().lower() == name.lower():
            _require(dataset.DeleteLayer(number) == 0)
            break
    if rows is not None:
        copy = _empty_like(rows, dataset, name)
        for row in rows:
            _require(copy.CreateFeature(row) == 0)
        _require(copy.SyncToDisk() == 0)


def _empty_like(layer: Any, dataset: Any, name: str) -> Any:
    """GDAL's own `CopyLayer` cannot be part of a transaction."""
    options = [f"FID={layer.GetFIDColumn() or 'fid'}", f"GEOMETRY_NAME={layer.GetGeometryColumn() or 'geom'}"]
    copy = dataset.CreateLayer(name, layer.GetSpatialRef(), layer.GetGeomType(), options)
    _require(copy is not None and all(copy.CreateField(field) == 0 for field in layer.schema))
    return copy


def _copy_styles(styles: Any, table: str, dataset: Any, name: str) -> None:
    """Styles that the user saved for the table stay, but none as its default."""
    from osgeo import ogr

    arriving = [style for style in styles or () if style["f_table_name"].lower() == table.lower()]
    kept = dataset.GetLayerByName(_STYLES)
    if kept is None and arriving:
        kept = _empty_like(styles, dataset, _STYLES)
    replaced = {style["styleName"] for style in arriving}
    for style in [style for style in kept or () if style["f_table_name"].lower() == name.lower()]:
        if style["description"] == STYLE_DESCRIPTION or style["styleName"] in replaced:
            _require(kept.DeleteFeature(style.GetFID()) == 0)
        else:
            style["useAsDefault"] = 0
            _require(kept.SetFeature(style) == 0)
    for style in arriving:
        copy = ogr.Feature(kept.GetLayerDefn())
        copy.SetFrom(style)
        copy["f_table_name"] = name
        _require(kept.CreateFeature(copy) == 0)


def _open(file: Path, update: bool = False) -> Any:
    from osgeo import gdal

    try:
        return gdal.OpenEx(str(file), gdal.OF_UPDATE if update else 0) if file.is_file() else None
    except RuntimeError:
        return None


def _require(succeeded: bool) -> None:
    """GDAL raises errors only if someone in this process has asked it to."""
    from osgeo import gdal

    if not succeeded:
        raise RuntimeError(gdal.GetLastErrorMsg() or "GDAL")
