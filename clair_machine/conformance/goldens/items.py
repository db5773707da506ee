"""The pytest test of one golden."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import pytest

from clair_machine.base.files import name_of
from clair_machine.conformance.digest import Digest, Strictness
from clair_machine.conformance.goldens.cases import Case
from clair_machine.conformance.goldens.checking import Status, check
from clair_machine.conformance.goldens.settings import Settings
from clair_machine.seam.findings import Finding, abridged


class GoldenFile(pytest.File):
    """The file of a case, or one that is no case and has `findings` that fail."""

    def __init__(self, *, case: Case | None, findings: list[Finding], strictness: Strictness, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.case, self.findings, self.strictness = case, findings, strictness

    def collect(self) -> Iterator[pytest.Item]:
        yield GoldenItem.from_parent(self, name="golden")


class GoldenItem(pytest.Item):
    findings: Sequence[Finding] = ()
    """Those that its check gave."""
    shortfalls: Sequence[str] = ()

    def runtest(self) -> None:
        assert isinstance(self.parent, GoldenFile)
        if self.parent.case:
            self._check(self.parent.case)
        objections = self.parent.strictness.objections([*self.parent.findings, *self.findings])
        if objections:
            pytest.fail(str(Digest(objections)), pytrace=False)

    def _check(self, case: Case) -> None:
        checked = check(case, Settings())
        self.findings, self.shortfalls = checked.findings, checked.shortfalls
        self.user_properties += [(str(finding.code), str(finding)) for finding in abridged(checked.findings)]
        if checked.status is Status.BAD_INPUT:
            pytest.fail(checked.account, pytrace=False)
        if not checked.ok:
            options = "--update --prune" if checked.status is Status.ORPHANED else "--update"
            hint = f"if this is as it should be, run `clair golden {name_of(case.folder)} {options}`"
            pytest.fail(f"{checked.account}\nhint: {hint}", pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.path.name
