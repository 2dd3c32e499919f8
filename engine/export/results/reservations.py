"""What a document must say beside a job's verdicts: what has changed, and what was left out or assumed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from ...messages import Message, _
from ...outputs import VERDICT
from ...record import account_of_run
from ...tables.account import Effect, Entry
from .changes import strangers
from .layers import RADIO, Results

_MOST_OF_A_KIND = 3  # Of doubts and assumptions. What was left out or not read is always named.


@dataclass(frozen=True)
class Reservations:
    """`account` is that of the runs' inputs, and `others` names what is shown without having been checked.

    `untraced` says why the results may not be all that was found.
    """

    changes: tuple[Message, ...]
    account: tuple[Entry, ...]
    others: tuple[Message, ...]
    untraced: tuple[Message, ...]

    @classmethod
    def on(cls, job: str, results: Results) -> Reservations:
        own = results.by_job()[job]
        changes = dict.fromkeys(change for result in own for change in result.changes)
        judged = [result for result in own if result.output and VERDICT in result.output.fields]
        account = dict.fromkeys(
            entry for result in judged or own if result.run for entry in account_of_run(result.run)
        )
        others = [entry.message for result in own for entry in result.account]
        if job == RADIO and not changes and all(result.run for result in own):
            others += [_("{layer} took no part in the check.", layer=r.name) for r in strangers(results)]
        return cls(
            tuple(changes), tuple(account), tuple(dict.fromkeys(others)), tuple(_untraced(own, results))
        )

    def of(self, *effects: Effect) -> list[Entry]:
        return [entry for effect in effects for entry in self.account if entry.effect is effect]

    @property
    def warnings(self) -> list[Message]:
        """Why no pass stands."""
        return (
            [*self.changes, _("No pass stands until the calculation is run again.")] if self.changes else []
        )

    @property
    def remarks(self) -> list[Message]:
        """All else that bears on the verdicts, the gravest first."""
        seen: Counter[str] = Counter()
        said = [entry.message for entry in self.of(Effect.UNREAD, Effect.LEFT_OUT)]
        for entry in self.of(Effect.DOUBT, Effect.ASSUMED):
            seen[entry.message.template] += 1
            said += [entry.message] * (seen[entry.message.template] <= _MOST_OF_A_KIND)
        if more := sum(max(count - _MOST_OF_A_KIND, 0) for count in seen.values()):
            said.append(_("{count} more remarks of these kinds are in the workbook.", count=more))
        return [*self.untraced, *said, *self.others]

    @property
    def left_out(self) -> Message | None:
        """A sentence for the conclusion, if part of the input was left out on purpose."""
        if not (entries := self.of(Effect.LEFT_OUT)):
            return None
        if count := sum(entry.count for entry in entries):
            return _(
                "This does not cover the rows or features that were left out on purpose, {count} in all.",
                count=count,
            )
        return _("This does not cover the part of the input that was left out on purpose.")


def _untraced(own: Results, results: Results) -> Iterator[Message]:
    for result in results:
        if result in own and not result.run and result.output and VERDICT in result.output.fields:
            yield _(
                "{layer} carries no record of its run, so whether it is complete and up to date is not "
                "known.",
                layer=result.name,
            )
        elif not result.job and result.frame is not None and VERDICT.name in result.frame:
            yield _(
                "{layer} has verdicts, but lacks columns of a LineSite result. It was left out.",
                layer=result.name,
            )
