"""A heat map in a report, measured or predicted."""

from __future__ import annotations

from ....messages import _, current_language
from ....raster_tags import NOTE_DATA_TAG, NOTE_TAG, PREDICTION_TAG
from ...results.layers import Result
from ...wording.phrases import sentences
from ...wording.tables import notes_of
from ..sections import Sections


def write_field_map(sections: Sections, result: Result) -> None:
    title, tags = _("Map of the field"), result.tags
    said = notes_of({"note": tags.get(NOTE_TAG), "note_data": tags.get(NOTE_DATA_TAG)}, current_language())
    if PREDICTION_TAG not in tags:
        said.insert(0, _("The map is interpolated between the readings, and is blank where there are none."))
    if (percent := tags.get("LINESITE_CV_PERCENT")) is not None:
        said.append(
            _("Its cross-validation error is {percent:.2g} % of the peak (RMS).", percent=float(percent))
        )
    sections.document.heading(title, 2)
    sections.document.paragraph(sentences(said), leads_in=True)
    sections.plots(result, title)
