"""Evaluating a record from its cells, through the table reader and without QGIS."""

import openpyxl

from linesite import engine
from linesite.engine.grounding import columns
from linesite.engine.tables.position_columns import POSITION_COLUMNS

CURRENTS = engine.Currents(10, 20_000)  # 1 mV becomes 2 V.


def workbook(path, merged=(), **sheets):
    """A sheet is a list of rows, and a row a list of cells or a text with commas."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([cell or None for cell in row.split(",")] if isinstance(row, str) else row)
        for block in merged:
            sheet.merge_cells(block)
    book.save(path)
    return path


def read(path, declared):
    return engine.read_table(path, (*declared, *POSITION_COLUMNS))


def impedance(path, settings=None, **more):
    settings = engine.ImpedanceSettings(**settings or {})
    return engine.evaluate_impedance(read(path, columns.IMPEDANCE_COLUMNS), settings, **more)


def towers(path, **settings):
    return impedance(path, {"kind": "tower"} | settings).summary


def continuity(path):
    return engine.evaluate_continuity(read(path, columns.CONTINUITY_COLUMNS))


def step_touch(path, **limits):
    frame = read(path, columns.STEP_TOUCH_COLUMNS)
    return engine.evaluate_step_touch(frame, CURRENTS, engine.VoltageLimits(**limits))


def gradient(path):
    return engine.evaluate_gradient(read(path, columns.GRADIENT_COLUMNS), CURRENTS)


def split(path):
    return engine.evaluate_split(read(path, columns.SPLIT_COLUMNS), 10)


def dc_electrode(path):
    return engine.evaluate_dc_electrode(read(path, columns.DC_COLUMNS), engine.Currents(40, 4000))
