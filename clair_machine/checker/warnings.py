"""Collects the warnings for a well-typed program. One with no warning lies in the sound part of spec/typing.md."""

from clair_machine.checker.derivations import Derivation
from clair_machine.checker.evidence import evidence_warnings
from clair_machine.checker.soundness import soundness_warnings
from clair_machine.seam.findings import Finding, in_file_order


def warnings_of(derivation: Derivation) -> list[Finding]:
    """All the warnings for a derivation, in the order of the source."""
    return in_file_order([*soundness_warnings(derivation), *evidence_warnings(derivation.term)])
