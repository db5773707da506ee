"""Reads a term that uses the names which `:let` has defined."""

import re
import unicodedata
from collections.abc import Mapping

from clair_machine.base.errors import ClairError, LimitError, Source, did_you_mean
from clair_machine.base.matching import Match
from clair_machine.calculus.free_names import declared_in
from clair_machine.calculus.substitution import shift
from clair_machine.calculus.terms import Term
from clair_machine.programs.reading import TermProgram
from clair_machine.programs.semantics import Semantics
from clair_machine.seam.options import Options
from clair_machine.syntax.syntax_errors import UnknownNameError

NAME = re.compile(r"[^\W\dλ][\w']*")


def normalised(name: str) -> str:
    return unicodedata.normalize("NFC", name)


def free_names_in(definitions: Mapping[str, Term]) -> tuple[str, ...]:
    """The free names that these definitions know of, in the order of their indices."""
    return max(map(declared_in, definitions.values()), key=len, default=())


def read_with_definitions(source: Source, options: Options, semantics: Semantics, error: ClairError) -> TermProgram:
    """Reads ML style, in which a name that no binder claims stands for its definition.

    `error` is what reading without the definitions gave. It is raised again if they cannot help.
    """
    definitions = options.definitions
    mentioned = any(name in definitions for name in NAME.findall(normalised(source.text)))
    if isinstance(error, LimitError) or not (mentioned or isinstance(error, UnknownNameError)):
        raise error

    class Reader(semantics.reader):  # type: ignore[name-defined, misc]
        def variable(self, match: Match) -> Term:
            name = self.name(match)
            try:
                if name in definitions and not self._levels.get(name):
                    return shift(len(self._scope), 0, definitions[name])
                return super().variable(match)  # type: ignore[no-any-return]
            except ClairError as error:
                error.hint = did_you_mean(name, definitions) or error.hint
                raise

    return TermProgram(Reader(source, unchecked=options.unchecked, free=free_names_in(definitions)).read(), semantics)
