"""The little that `rasters` needs of a library, from rasterio and from GDAL's own bindings."""

from __future__ import annotations

import uuid
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Union

import numpy as np

Transform = tuple[float, float, float, float, float, float]
"""As GDAL has it: the corner's x, x per column, x per row, the corner's y, y per column, y per row."""
Window = tuple[slice, slice]
"""Rows and columns."""

_GEOTIFF_OPTIONS = {"COMPRESS": "DEFLATE", "PREDICTOR": "3", "TILED": "YES"}


class RasterFileError(Exception):
    """What the library said of a file that it could not read."""


class RasterioFile:
    def __init__(self, path: Path) -> None:
        import rasterio

        with self._errors(), warnings.catch_warnings():
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            self._dataset = dataset = rasterio.open(path)
        if not dataset.count:
            dataset.close()
            raise RasterFileError("no raster band")
        self.shape, self.transform = dataset.shape, dataset.transform.to_gdal()
        self.wkt = dataset.crs.to_wkt(version="WKT2_2019") if dataset.crs else ""
        self.scale, self.offset = dataset.scales[0], dataset.offsets[0]
        self.tags = dataset.tags()

    def read(
        self, window: Window, shape: tuple[int, int], average: bool, dtype: np.dtype
    ) -> tuple[np.ndarray, np.ndarray]:
        """The values as they are stored, and where there is data."""
        from rasterio import windows
        from rasterio.enums import Resampling

        options = {
            "window": windows.Window.from_slices(*window),
            "out_shape": shape,
            "resampling": Resampling.average if average else Resampling.nearest,
        }
        with self._errors():
            values = self._dataset.read(1, out_dtype=dtype, **options)
            return values, self._dataset.read_masks(1, **options) > 0

    def close(self) -> None:
        self._dataset.close()

    @staticmethod
    def geotiff(
        values: np.ndarray,
        transform: Transform,
        crs: str,
        no_data: float,
        description: str,
        unit: str,
        tags: Mapping[str, str],
    ) -> bytes:
        import rasterio

        with rasterio.MemoryFile() as memory:
            with memory.open(
                driver="GTiff",
                height=values.shape[0],
                width=values.shape[1],
                count=1,
                dtype="float32",
                crs=crs,
                transform=rasterio.Affine.from_gdal(*transform),
                nodata=no_data,
                **_GEOTIFF_OPTIONS,
            ) as dataset:
                dataset.write(values, 1)
                dataset.set_band_description(1, description)
                dataset.set_band_unit(1, unit)
                dataset.update_tags(**tags)
            return memory.read()

    @staticmethod
    @contextmanager
    def _errors() -> Iterator[None]:
        from rasterio.errors import RasterioIOError

        try:
            yield
        except RasterioIOError as error:
            raise RasterFileError(str(error.__cause__ or error).rstrip(".")) from None


class GdalFile:
    """It passes bytes, not arrays: `gdal_array` fails wherever numpy is not the one it was built with."""

    def __init__(self, path: Path) -> None:
        from osgeo import gdal

        with self._errors():
            self._dataset = dataset = gdal.OpenEx(str(path), gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR)
        if not dataset.RasterCount:
            raise RasterFileError("no raster band")
        band = dataset.GetRasterBand(1)
        self.shape, self.transform = (dataset.RasterYSize, dataset.RasterXSize), dataset.GetGeoTransform()
        self.wkt = (
            dataset.GetSpatialRef().ExportToWkt(["FORMAT=WKT2_2019"]) if dataset.GetProjection() else ""
        )
        self.scale, self.offset = band.GetScale() or 1.0, band.GetOffset() or 0.0
        self.tags = dataset.GetMetadata()

    def read(
        self, window: Window, shape: tuple[int, int], average: bool, dtype: np.dtype
    ) -> tuple[np.ndarray, np.ndarray]:
        """The values as they are stored, and where there is data."""
        from osgeo import gdal

        rows, columns = window
        area = columns.start, rows.start, columns.stop - columns.start, rows.stop - rows.start, *shape[::-1]
        method = gdal.GRIORA_Average if average else gdal.GRIORA_NearestNeighbour
        band = self._dataset.GetRasterBand(1)
        with self._errors():
            values = band.ReadRaster(*area, gdal.GetDataTypeByName(dtype.name), resample_alg=method)
            mask = band.GetMaskBand().ReadRaster(*area, gdal.GDT_Byte, resample_alg=method)
        return (
            np.frombuffer(values, dtype).reshape(shape).copy(),
            np.frombuffer(mask, np.uint8).reshape(shape) > 0,
        )

    def close(self) -> None:
        self._dataset = None

    @classmethod
    def geotiff(
        cls,
        values: np.ndarray,
        transform: Transform,
        crs: str,
        no_data: float,
        description: str,
        unit: str,
        tags: Mapping[str, str],
    ) -> bytes:
        from osgeo import gdal, osr

        name, (rows, columns) = f"/vsimem/{uuid.uuid4().hex}.tif", values.shape
        options = [f"{key}={value}" for key, value in _GEOTIFF_OPTIONS.items()]
        with cls._errors():
            dataset = gdal.GetDriverByName("GTiff").Create(name, columns, rows, 1, gdal.GDT_Float32, options)
            dataset.SetProjection(osr.GetUserInputAsWKT(crs))
            dataset.SetGeoTransform(transform)
            dataset.SetMetadata(dict(tags))
            band = dataset.GetRasterBand(1)
            band.SetNoDataValue(no_data)
            band.SetDescription(description)
            band.SetUnitType(unit)
            band.WriteRaster(0, 0, columns, rows, values.tobytes())
            del band, dataset  # This closes the file.
            stream = gdal.VSIFOpenL(name, "rb")
            content = gdal.VSIFReadL(1, gdal.VSIStatL(name).size, stream)
            gdal.VSIFCloseL(stream)
            gdal.Unlink(name)
        return bytes(content)

    @staticmethod
    @contextmanager
    def _errors() -> Iterator[None]:
        """Whether GDAL raises exceptions is a setting that all plugins share, so it is left as it is."""
        from osgeo import gdal

        gdal.ErrorReset()
        try:
            with gdal.ExceptionMgr() if hasattr(gdal, "ExceptionMgr") else nullcontext():  # From GDAL 3.7.
                yield
        except RuntimeError as error:
            raise RasterFileError(str(error).rstrip(".")) from None
        if gdal.GetLastErrorType() >= gdal.CE_Failure:
            raise RasterFileError(gdal.GetLastErrorMsg().rstrip("."))


RasterFile = Union[RasterioFile, GdalFile]


def file_class() -> type[RasterFile]:
    try:
        import rasterio  # noqa: F401
    except ImportError:
        return GdalFile
    return RasterioFile
