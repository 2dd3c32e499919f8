"""Heat maps as the sheets use them: their colours' range, their extent, and which points they cover."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import binary_dilation

from ...emf import outputs as emf
from ...emf.maps.grid import FIELD_TAG, LIMIT_TAG, UNIT_TAG
from ...emf.prediction.field_map import NOTE_DATA_TAG, NOTE_TAG, PREDICTION_TAG
from ...emf.standard.limits import QUANTITIES
from ...geodesy.frames import LONLAT, transformed, transformer_between
from ...geodesy.rasters import Lattice, open_raster
from ...messages import Message, _, unpack_notes
from ..results.layers import Result
from .model import Part, Raster
from .themes import Stock


@dataclass
class HeatMap:
    result: Result
    raster: Raster
    corners: np.ndarray
    _filled: np.ndarray
    _lattice: Lattice
    _crs: str

    @classmethod
    def read(cls, result: Result, stock: Stock) -> HeatMap:
        assert result.file is not None
        with open_raster(result.file) as file:
            values = np.ma.masked_invalid(file.read(dtype=np.float32).values, copy=False)
            lattice, crs = file.lattice, file.crs.to_wkt()
        west, south, east, north = lattice.bounds
        field, limit = result.tags[FIELD_TAG], result.tags.get(LIMIT_TAG)
        title = stock.say(QUANTITIES[field].label) if field in QUANTITIES else field
        if PREDICTION_TAG in result.tags:
            title = stock.say(_("{field}, predicted", field=title))
        highest = float(values.max()) if values.count() else 0.0
        raster = Raster(
            result.file, title, result.tags.get(UNIT_TAG, ""), highest, float(limit) if limit else None
        )
        box = np.array([(west, south), (west, north), (east, south), (east, north)])
        corners = transformed(box, transformer_between(crs, LONLAT))
        return cls(result, raster, corners, binary_dilation(~np.ma.getmaskarray(values)), lattice, crs)

    @property
    def is_predicted(self) -> bool:
        return PREDICTION_TAG in self.result.tags

    def share_covered(self, positions: np.ndarray) -> float:
        cells = self._lattice.cells_at(transformed(positions, transformer_between(LONLAT, self._crs)))
        inside = cells[cells[:, 0] >= 0]
        return float(self._filled[tuple(inside.T)].sum() / len(positions))

    def overlays(self, stock: Stock) -> list[Part]:
        """Its own contours, and its areas above the limit."""
        found = (stock.results.beside(self.result, output.key) for output in (emf.CONTOURS, emf.EXCEEDANCE))
        return [stock.theme(result).whole() for result in found if result]

    def notes(self) -> list[Message]:
        tags = self.result.tags
        stored = unpack_notes(tags.get(NOTE_TAG), tags.get(NOTE_DATA_TAG))
        if self.is_predicted:
            return [_("The heat map is predicted from the cross-section, not measured."), *stored]
        notes = [
            _("The heat map is interpolated between the valid points. Only the points are measurements."),
            *stored,
        ]
        if error := tags.get("LINESITE_CV_RMS"):
            notes.append(
                _("Its cross-validation error is {error} {unit}, RMS.", error=error, unit=self.raster.unit)
            )
        return notes
