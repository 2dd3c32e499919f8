"""Naming a parameter in a message as the dialog labels it, with the identifier that scripts use."""

from __future__ import annotations

import re
from collections.abc import Mapping

from qgis.core import QgsProcessingAlgorithm
from qgis.core import QgsProcessingParameterDefinition as Parameter

from ...engine.messages import Message, _, translate

_IDENTIFIER = re.compile(r"(?<![A-Za-z0-9_{=/.])[A-Z][A-Z0-9_]+(?![A-Za-z0-9_=/])")
_INPUT = re.compile(r"([A-Z][A-Z0-9_]+)( \(.+\))")  # How an input is called: STATIONS (list.xlsx).
_ASIDE = re.compile(r"\s*[(（][^()（）]*[)）]$|[;；].*")
_NAMING = ("parameter", "needed")


class Wording:
    """Only a template, and values that name a parameter or an input, are reworded: users' text is not.

    `renamed` has the parameters as a package around the algorithm shows them.
    """

    def __init__(
        self, algorithm: QgsProcessingAlgorithm, renamed: Mapping[str, Parameter] | None = None
    ) -> None:
        own = {definition.name(): definition for definition in algorithm.parameterDefinitions()}
        self._labels = {
            name: (_ASIDE.sub("", shown.description()), shown.name())
            for name, shown in (own | dict(renamed or {})).items()
        }

    def __call__(self, message: Message) -> str:
        text = _IDENTIFIER.sub(self._in_prose, translate(message.template))
        return (
            text.format_map({key: self._value(key, value) for key, value in message.values})
            if message.values
            else text
        )

    def _in_prose(self, word: re.Match[str]) -> str:
        """A label that has the word in it, as with DEM or E01, shows that it is a term of the trade."""
        label, _identifier = self._labels.get(word[0], (word[0], ""))
        return word[0] if word[0] in label or word[0] == "CRS" else self._named(word[0])

    def _value(self, key: str, value: object) -> object:
        if isinstance(value, Message):
            return self(value)
        if isinstance(value, str) and key in _NAMING:
            return _IDENTIFIER.sub(lambda word: self._named(word[0]), value)
        if isinstance(value, str) and (given := _INPUT.fullmatch(value)):
            return self._named(given[1]) + given[2]
        return value

    def _named(self, name: str) -> str:
        if name not in self._labels:
            return name
        label, identifier = self._labels[name]
        return str(_("“{label}” [{identifier}]", label=label, identifier=identifier))
