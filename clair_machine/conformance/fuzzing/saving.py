"""Keeps counterexamples in a folder, each as one JSON term in a file of its own."""

import hashlib
from pathlib import Path

from clair_machine.base.errors import ClairError
from clair_machine.base.files import name_of, read_source, writing
from clair_machine.base.phrases import joined
from clair_machine.calculus.terms import Term
from clair_machine.conformance.fuzzing.diagnosis import rule_at_root
from clair_machine.conformance.fuzzing.examiner import Examiner
from clair_machine.conformance.fuzzing.targets import Question
from clair_machine.seam.findings import Code
from clair_machine.trace.folders import listing

_NOT_REPLAYED = Code("not-replayed", "The folder of saved terms is empty, or holds a file that is not replayed.")

_SUFFIX = ".json"


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        reason = "a file is in the way" if isinstance(error, FileExistsError) else (error.strerror or "").lower()
        raise ClairError(f"cannot make the folder {name_of(folder)}: {reason}") from None


def save(folder: Path, question: Question) -> Path:
    """The name follows from the term, so a term that is found twice is kept once."""
    digest = hashlib.sha256(question.text.encode()).hexdigest()[:10]
    path = folder / f"{rule_at_root(question)}-{digest}{_SUFFIX}"
    with writing(path) as stream:
        stream.write(question.text + "\n")
    return path


def saved_in(folder: Path, examiner: Examiner, *, may_be_empty: bool) -> dict[Term, Path]:
    """The terms beneath the folder, each with its file."""
    found = listing(folder, hidden=False)
    terms: dict[Term, Path] = {}
    others, too_large = [f"{finding.file} ({finding.message})" for finding in found.findings], []
    for path in sorted(found.files):
        if path.suffix != _SUFFIX or not path.is_file():
            others.append(name_of(path))
        elif examiner.admits(examiner.question(term := examiner.semantics.decoder.read(read_source(path)))):
            terms.setdefault(term, path)
        else:
            too_large.append(name_of(path))
    if others:
        hint = "`clair convert FILE --to json` makes one from a program"
        _NOT_REPLAYED.report(f"only {_SUFFIX} terms are replayed, and so not {joined(others)}", hint=hint)
    if too_large:
        _NOT_REPLAYED.report(f"a number passes --max-number, so these are not replayed: {joined(too_large)}")
    if not (terms or too_large or may_be_empty):
        _NOT_REPLAYED.report(f"{name_of(folder)} holds no saved term, so none is replayed")
    return terms
