"""Takes a `#free` line that is typed on its own. Its names then hold for the rest of the session."""

import re

from clair_machine.base.errors import ClairError, Origin, Source
from clair_machine.calculus.free_names import free_variable
from clair_machine.programs.definitions import free_names_in
from clair_machine.programs.language import semantics_of
from clair_machine.syntax.free_line import free_lines
from clair_machine.teach.repl.reading import bare
from clair_machine.teach.repl.session import Session


def is_free_line(session: Session, source: Source) -> bool:
    """Whether the entry is a `#free` line with no term after it."""
    text = bare(source) or ""
    if not (session.language.teaching.has_terms and re.match(r"\s*#free\b", text)):
        return False
    try:
        return not text[free_lines(source, text, ())[1] :].strip()
    except ClairError:
        return True  # `declare` reports it


def declare(session: Session, source: Source) -> None:
    """Defines each name as a free variable. Those declared earlier keep their indices."""
    reserved = semantics_of(session.language, "`#free`").notation.reserved
    names, end = free_lines(source, bare(source) or "", reserved)
    declared = tuple(dict.fromkeys([*free_names_in(session.definitions), *names]))
    for name in names:
        session.definitions[name] = free_variable(name, declared, declared.index(name), Origin(source, 0, end))
    session.tell(f"free from now on: {', '.join(names)}")
