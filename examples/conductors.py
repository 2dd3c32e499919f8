"""Radio noise and fields predicted for generated lines. The cross-sections, spans and houses are invented."""

from __future__ import annotations

import shutil
from pathlib import Path

import geopandas as gpd
from shapely.affinity import translate
from shapely.geometry import LineString, box

from .steps import Step

CROSS_SECTIONS = Path(__file__).with_name("cross_sections")
CRS = "EPSG:4547"
ORIGIN = (520_000, 3_380_000)
TOWERS = [(0, 0), (320, 40), (560, 220)]
HOUSES = {  # East and north of the first tower, and height, in metres.
    "Example house 1": (140, 40, 4),
    "Example house 2": (200, -22, 7),
    "Example house 3": (463, 113, 7),
    "Example house 4": (380, 142, 4),
    "Example house 5": (585, 245, 4),
}

MAPS = {"predicted_field_map.png": ["predicted_buildings.gpkg", "predicted_field.tif"]}


def prepare(folder: Path) -> list[Step]:
    for table in CROSS_SECTIONS.glob("*.csv"):
        shutil.copyfile(table, folder / table.name)
    spans, houses = folder / "generated_spans.gpkg", folder / "generated_houses.gpkg"
    lines = [translate(LineString(ends), *ORIGIN) for ends in zip(TOWERS, TOWERS[1:])]
    gpd.GeoDataFrame({"name": ["N1-N2", "N2-N3"]}, geometry=lines, crs=CRS).to_file(spans)
    outlines = [translate(box(x - 8, y - 5, x + 8, y + 5), *ORIGIN) for x, y, _height in HOUSES.values()]
    columns = {"name": list(HOUSES), "height_m": [height for _x, _y, height in HOUSES.values()]}
    gpd.GeoDataFrame(columns, geometry=outlines, crs=CRS).to_file(houses)

    def noise(line: str) -> Step:
        tables = {"OUTPUT": "noise", "GRADIENTS": "gradients", "SUMMARY": "e01", "SPECTRUM": "spectrum"}
        return Step(
            "radionoise",
            {
                "CROSS_SECTION": folder / f"{line}.csv",
                **{name: folder / f"{line}_{stem}.gpkg" for name, stem in tables.items()},
                "PLOT": folder / f"{line}_noise.png",
                "SPECTRUM_PLOT": folder / f"{line}_spectrum.png",
            },
        )

    fields = {
        "CROSS_SECTION": folder / "ac-500kv.csv",
        "SPANS": spans,
        "SAG": 10,
        "BUILDINGS": houses,
        "OUTPUT": folder / "predicted_profile.gpkg",
        "LIMITS": folder / "predicted_limits.gpkg",
        "PLOT": folder / "predicted_profile.png",
        "SECTION_PLOT": folder / "predicted_section.png",
        "SETBACKS": folder / "predicted_setbacks.gpkg",
        "RASTER": folder / "predicted_field.tif",
        "BUILDING_FIELDS": folder / "predicted_buildings.gpkg",
    }
    phasing = {
        "CROSS_SECTION": folder / "ac-220kv-double.csv",
        "OUTPUT": folder / "phase_orders.gpkg",
        "BEST": folder / "best_phase_order.csv",
    }
    return [noise("dc-800kv"), noise("ac-1000kv"), Step("emfpredict", fields), Step("emfphasing", phasing)]
