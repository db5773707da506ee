"""Belief documents share the suffix of programs, but do not run. So they need no goldens."""

from clair_machine.base.errors import ClairError, Source
from clair_machine.conformance.goldens.cases import Case, is_there
from clair_machine.seam import table
from clair_machine.seam.options import Options
from clair_machine.seam.signs import is_surely_document, looks_like_document, read_input


def is_document(case: Case) -> bool:
    """A file that has a golden stays a case, so that a program which was overwritten by a document is noticed."""
    if case.lacks != "golden" or case.keeps_suffix:
        return False
    try:
        source = read_input(case.program) if is_there(case.program) else Source("")
    except ClairError:
        return False
    if is_surely_document(source.text):
        return True
    return looks_like_document(source.text) and not table.reads_as_program(source, Options())
