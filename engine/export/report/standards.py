"""The standards that documents rest on, each with its year and title."""

from __future__ import annotations

from typing import NamedTuple

from ...messages import Message, _


class Standard(NamedTuple):
    code: str
    year: int
    title: Message

    def __str__(self) -> str:
        return f"{self.code}—{self.year}"


RADIO_PROTECTION = Standard(
    "DL/T 5536",
    2017,
    _("Code for protective design of radio stations against effect from DC overhead power transmission line"),
)
RADIO_NOISE = Standard(
    "DL/T 691",
    1999,
    _("Methods of calculation of radio interference from high voltage overhead power transmission lines"),
)
NOISE_LIMITS = Standard(
    "GB 15707", 1995, _("Limits of radio interference from AC high voltage overhead power transmission lines")
)
GROUNDING_TESTS = Standard("DL/T 475", 2017, _("Guide for measurement of grounding connection parameters"))
EARTHING_DESIGN = Standard("GB/T 50065", 2011, _("Code for design of AC electrical installations earthing"))
FIELD_MEASUREMENT = Standard(
    "DL/T 988",
    2023,
    _(
        "Methods of measurement of power frequency electric field and magnetic field from high voltage "
        "overhead power transmission line and substation"
    ),
)
EXPOSURE_LIMITS = Standard("GB 8702", 2014, _("Controlling limits for electromagnetic environment"))

ALL = (
    *(RADIO_PROTECTION, RADIO_NOISE, NOISE_LIMITS),
    *(GROUNDING_TESTS, EARTHING_DESIGN),
    *(FIELD_MEASUREMENT, EXPOSURE_LIMITS),
)
