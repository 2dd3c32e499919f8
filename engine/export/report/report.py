"""The report: for each job among the results, a document of its own, from its cover to its record."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from ...log import DEFAULT_LOG, InputError, Log
from ...messages import Message, _, current_language, listing
from ...tables.account import Effect
from ..results.layers import Results
from ..results.reservations import Reservations
from ..word.document import Cover, Document
from ..wording.phrases import sentences
from ..wording.plain import plain
from . import record
from .jobs.grounding import GroundingVolume
from .jobs.prediction import PredictionVolume
from .jobs.radio import RadioVolume
from .jobs.survey import SurveyVolume
from .particulars import Particulars
from .record import Run, Terms
from .rows import text_table
from .sections import Sections
from .volume import Volume

VOLUMES = {volume.job: volume for volume in (RadioVolume, GroundingVolume, SurveyVolume, PredictionVolume)}


@dataclass(frozen=True)
class Report:
    """`glossary` is by algorithm id. Use a report in one language only."""

    results: Results
    version: str
    particulars: Particulars = field(default_factory=Particulars)
    glossary: Mapping[str, Terms] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not self.results.by_job():
            raise InputError(
                _(
                    "None of the layers is a LineSite result: {layers}. Give the outputs of a check, with "
                    "all their columns.",
                    layers=listing(result.name for result in self.results),
                )
            )

    @cached_property
    def volumes(self) -> list[Volume]:
        return [VOLUMES[job](self.results, self.particulars) for job in self.results.by_job()]

    @property
    def warnings(self) -> list[Message]:
        """For the log."""
        held = [Reservations.on(job, self.results) for job in self.results.by_job()]
        said = [message for each in held for message in (*each.changes, *each.untraced)]
        return [*dict.fromkeys(said), *record.cut_short(self.results)]

    def runs_of(self, results: Results) -> list[Run]:
        return record.runs_of(results, self.glossary)

    def cover_of(self, volume: Volume) -> Cover:
        """Several documents in one file add a suffix to its number, unless they share a template's header."""
        given, is_alone = self.particulars, len(self.volumes) == 1
        title = (
            given.title if given.title and is_alone else " ".join([given.title, str(volume.title)]).strip()
        )
        number = given.number and given.number + (
            "" if is_alone or given.template else f"-{self.volumes.index(volume) + 1}"
        )
        return Cover(
            title, str(volume.kind), given.project, given.organisation, number, given.date, volume.signers
        )


def write_report(report: Report, path: Path, log: Log = DEFAULT_LOG) -> None:
    document = Document(f"LineSite {report.version}", report.particulars.template, log)
    for number, volume in enumerate(report.volumes):
        sections = Sections(document, volume.job, volume.results)
        document.begin(report.cover_of(volume))
        _write_summary(document, volume)
        _write_conclusions(document, volume)
        _write_basis(document, report, volume)
        _write_method(sections, report, volume)
        _write_results(
            sections, volume, log.part(number / len(report.volumes), (number + 1) / len(report.volumes))
        )
        _write_limits(document, volume)
    document.save(path)


def _write_summary(document: Document, volume: Volume) -> None:
    document.heading(_("Project summary"), 1)
    document.paragraph(volume.particulars.summary)
    project = volume.particulars.project
    lead_in = (
        _("The project is {project}.", project=project)
        if project and not volume.particulars.summary
        else None
    )
    document.paragraph(sentences([lead_in, *volume.overview()]))


def _write_conclusions(document: Document, volume: Volume) -> None:
    document.heading(_("Conclusions and recommendations"), 1)
    document.heading(_("Conclusion"), 2)
    document.paragraph(volume.verdict, bold=True)
    document.items([*volume.conclusions(), *record.cut_short(volume.results)])
    document.heading(_("Recommendations"), 2)
    again = [_("Run the calculation again on the present input before signing.")] * bool(
        volume.reservations.changes
    )
    document.items([*again, *volume.recommendations()] or [_("No further action is needed.")])


def _write_basis(document: Document, report: Report, volume: Volume) -> None:
    document.heading(_("Standards and input"), 1)
    cited = [(standard, standard.title) for standard in volume.standards]
    document.table(text_table([_("Standard no."), _("Title of the standard")], cited), _("Standards applied"))
    if (inputs := record.input_table(report.runs_of(volume.results))).rows:
        document.table(inputs, _("Input data"))
    document.remarks(
        plain(entry.message, current_language()) for entry in volume.reservations.of(Effect.LISTED)
    )


def _write_method(sections: Sections, report: Report, volume: Volume) -> None:
    document, runs = sections.document, report.runs_of(volume.results)
    document.heading(_("Method and conditions"), 1)
    volume.write_method(sections)
    if (chosen := record.chosen_table(runs)).rows:
        document.table(chosen, _("Parameters set for this project"))
    if runs:
        document.paragraph(
            _(
                "The calculation was made with LineSite {version}. Parameters that are not stated have "
                "their default values. The workbook lists them all, with what is needed to repeat it.",
                version=listing(dict.fromkeys(run.record["version"] for run in runs)),
            )
        )


def _write_results(sections: Sections, volume: Volume, log: Log) -> None:
    sections.document.heading(_("Results in detail"), 1)
    shown = list(filter(volume.has_section, volume.results))
    for done, result in enumerate(shown):
        log.progress(done / len(shown))
        volume.write_result(sections, result)
    if not shown:
        sections.document.paragraph(_("These layers only draw something. Their tables are in the workbook."))


def _write_limits(document: Document, volume: Volume) -> None:
    document.heading(_("What is not covered"), 1)
    document.items(volume.limits())
    if (unchecked := volume.unchecked_table()).rows:
        document.table(unchecked, _("Items that were not judged, or only in part"))
