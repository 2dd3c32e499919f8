"""Text for users: written in English, and rendered in English or Chinese when it is shown.

A message keeps its template and values apart, so a note that was stored by a run in one language
can be printed by a report in the other.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal

Language = Literal["en", "zh"]

CATALOGUES = Path(__file__).with_name("zh_CN")
_language: Language = "en"
_on_this_thread: ContextVar[Language] = ContextVar("language")


def set_language(language: Language) -> None:
    """Choose the language in which messages are rendered by default."""
    global _language
    _language = language


def current_language() -> Language:
    return _on_this_thread.get(_language)


@contextmanager
def in_language(language: Language) -> Iterator[None]:
    """Render messages in another language for a while, on this thread alone.

    >>> with in_language("zh"):
    ...     print(_("Pass"))
    满足
    """
    token = _on_this_thread.set(language)
    try:
        yield
    finally:
        _on_this_thread.reset(token)


@cache
def _first_chinese() -> dict[str, str]:
    """The sentences that version 0.1.0 could store in a note, with its Chinese. The file is never edited."""
    return json.loads((CATALOGUES / "first_release/notes.json").read_text(encoding="utf-8"))


@cache
def _chinese() -> dict[str, str]:
    catalogue = dict(_first_chinese())
    for path in sorted(CATALOGUES.glob("*.json")):
        catalogue.update(json.loads(path.read_text(encoding="utf-8")))
    return catalogue


def translate(english: str, language: Language | None = None) -> str:
    """The catalogue's entry for a text, or the text itself if there is none."""
    return _chinese().get(english, english) if (language or current_language()) == "zh" else english


@dataclass(frozen=True)
class Message:
    """A `str.format` template and its values: text, numbers or other messages."""

    template: str
    values: tuple[tuple[str, Any], ...] = ()

    def render(self, language: Language | None = None) -> str:
        text = translate(self.template, language)
        if not self.values:
            return text
        return text.format_map(
            {
                key: value.render(language) if isinstance(value, Message) else value
                for key, value in self.values
            }
        )

    def __str__(self) -> str:
        return self.render()


def _(template: str, **values: Any) -> Message:
    """Mark a literal for translation. Users' text goes into the values, never into the template.

    >>> print(_("{count} towers", count=43))
    43 towers
    """
    return Message(template, tuple(values.items()))


def listing(items: Iterable[object], most: int = 10) -> str:
    """Names or row numbers for use in a message, cut short where there are many.

    >>> listing(range(1, 100), most=3)
    '1, 2, 3, … (99)'
    """
    texts = [str(item) for item in items]
    return ", ".join(texts if len(texts) <= most else [*texts[:most], f"… ({len(texts)})"])


def render_notes(notes: Iterable[Message], language: Language | None = None) -> str:
    """The text of a `note` cell: whole sentences, each said once."""
    separator = "" if (language or current_language()) == "zh" else " "
    return separator.join(dict.fromkeys(note.render(language) for note in notes))


@lru_cache(maxsize=4096)
def pack_notes(notes: tuple[Message, ...]) -> str:
    """The text of a `note_data` cell: JSON of ``[template, {name: value}]`` pairs."""

    def plain(value: Any) -> Any:
        if isinstance(value, Message):
            return [value.template, dict(value.values)]
        return value.item() if hasattr(value, "item") else str(value)

    return json.dumps(notes, default=plain, ensure_ascii=False, separators=(",", ":")) if notes else ""


def unpack_message(packed: list[Any]) -> Message:
    """From one of the pairs that `pack_notes` writes."""
    template, values = packed
    return Message(
        template, tuple((k, unpack_message(v) if isinstance(v, list) else v) for k, v in values.items())
    )


def stored_note(note: str | None, note_data: str | None, language: Language) -> str:
    """A stored note in the given language."""
    return render_notes(unpack_notes(note, note_data), language)


def unpack_notes(note: str | None, note_data: str | None) -> list[Message]:
    """The sentences of a stored note.

    The note is returned as it stands if someone has edited it, or if its data did not survive the
    file format.
    """

    try:
        notes = [unpack_message(packed) for packed in json.loads(note_data or "")]
        if note in (render_notes(notes, "en"), render_notes(notes, "zh")) or note == _as_first_stored(notes):
            return notes
    except (ValueError, TypeError, LookupError, AttributeError):
        pass
    return [Message("{note}", (("note", note),))] if note else []


def _as_first_stored(notes: Iterable[Message]) -> str:
    """In the Chinese of version 0.1.0, which may have been reworded since."""

    def worded(message: Message) -> Message:
        values = tuple((k, worded(v) if isinstance(v, Message) else v) for k, v in message.values)
        return Message(_first_chinese().get(message.template, message.template), values)

    return render_notes(map(worded, notes), "zh")
