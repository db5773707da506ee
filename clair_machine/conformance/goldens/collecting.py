"""The part of the pytest plugin that is loaded only for a project that names folders of goldens."""

import os
from collections import Counter
from collections.abc import Generator, Iterable
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

import pytest

from clair_machine.base.errors import ClairError
from clair_machine.base.files import name_of
from clair_machine.base.phrases import inflected
from clair_machine.conformance.digest import Digest, Strictness
from clair_machine.conformance.goldens.items import GoldenFile, GoldenItem
from clair_machine.conformance.goldens.selecting import contents_of
from clair_machine.seam.findings import Code, Finding, Severity, abridged, place_in


def register(config: pytest.Config) -> None:
    """Adds the folders of goldens to what pytest collects."""

    def is_ignored(folder: Path) -> bool:
        """pytest does not apply `--ignore` to its arguments, which is what these folders become."""
        ways, globs = (folder, *folder.parents), _absolute(config, config.getoption("ignore_glob"))
        named = any(way in _absolute(config, config.getoption("ignore")) for way in ways)
        return named or any(fnmatch(str(way), str(glob)) for way in ways for glob in globs)

    def folders(paths: Iterable[str]) -> list[Path]:
        named = _absolute(config, config.args)
        return [folder for folder in _absolute(config, paths) if not is_ignored(folder) or folder in named]

    def is_set(key: str) -> bool:
        return bool(config.getoption(key) or config.getini(key))

    asked, configured = folders(config.getoption("clair_goldens")), folders(config.getini("clair_goldens"))
    strictness = Strictness.chosen(is_set("clair_strict"), is_set("clair_strict_all"))
    config.pluginmanager.register(Goldens([*asked, *configured], strictness), "clair-goldens")
    whole_project = config.args_source is not config.ArgsSource.ARGS and config.invocation_params.dir == config.rootpath
    for folder in [*asked, *(configured if whole_project else [])]:
        if not any(map(folder.is_relative_to, _absolute(config, config.args))):
            config.args.append(str(folder))


def _absolute(config: pytest.Config, paths: Iterable[str] | None) -> list[Path]:
    return [Path(os.path.abspath(config.invocation_params.dir / path)) for path in paths or ()]  # noqa: PTH100


def _is_closed(folder: Path, config: pytest.Config) -> bool:
    return any(fnmatch(folder.name, pattern) for pattern in config.getini("norecursedirs"))


class Goldens:
    def __init__(self, folders: list[Path], strictness: Strictness) -> None:
        try:
            found = [contents_of([folder]) for folder in dict.fromkeys(folders)]
        except ClairError as error:
            raise pytest.UsageError(f"clair goldens: {error}") from None
        cases = [case for contents in found for case in contents.cases]
        # An orphan has only its golden to be collected by.
        self._cases = {case.program if case.program.exists() else case.golden: case for case in cases}
        self._folders, self._strictness = folders, strictness
        self._of_files = list(dict.fromkeys(finding for contents in found for finding in contents.findings))
        # A file that is no case is a test only if it fails.
        self._failing: dict[Path, list[Finding]] = {}
        for finding in strictness.objections(self._of_files):
            self._failing.setdefault(Path(finding.file or ""), []).append(finding)
        self._ways = {parent for path in (*self._cases, *self._failing) for parent in path.parents}
        self._loops = {loop for contents in found for loop in contents.loops} - self._ways
        self._opened: set[Path] = set()
        self._digest = Digest(self._of_files)
        self._shortfalls: Counter[str] = Counter()
        self._ran = False

    def pytest_sessionstart(self, session: pytest.Session) -> None:
        """Before 7.4, pytest lets no plugin open a folder such as `build`, and would skip its goldens in silence."""
        config = session.config
        if pytest.version_tuple[:2] < (7, 4):
            starts = {config.invocation_params.dir / argument for argument in config.args}
            for way in sorted(self._ways - starts):
                if starts & {*way.parents} and _is_closed(way, config):
                    raise pytest.UsageError(f"clair goldens: those in {name_of(way)} need pytest 7.4 or later")

    @pytest.hookimpl(hookwrapper=True)
    def pytest_ignore_collect(self, collection_path: Path, config: pytest.Config) -> Generator[None, Any, None]:
        """Goldens in a folder called `build` or `dist` count too. All other ways to ignore a folder still hold."""
        patterns = config.getini("norecursedirs")
        kept = patterns[:]
        if collection_path in self._ways and _is_closed(collection_path, config):
            self._opened.add(collection_path)
            patterns.clear()
        outcome = yield
        patterns[:] = kept
        if collection_path in self._loops or self._is_bystander(collection_path):
            outcome.force_result(True)

    def _is_bystander(self, path: Path) -> bool:
        """Whether pytest came upon it only because a folder was opened on the way to the goldens."""
        if path in self._ways or self._opened.isdisjoint(path.parents):
            return False
        return not any(map(path.is_relative_to, self._folders))

    def pytest_collect_file(self, file_path: Path, parent: pytest.Collector) -> pytest.File | None:
        return self._file(file_path, parent) if file_path in self._cases or file_path in self._failing else None

    def _file(self, path: Path, parent: pytest.Collector) -> GoldenFile:
        case, findings = self._cases.get(path), self._failing.get(path, [])
        return GoldenFile.from_parent(parent, path=path, case=case, findings=findings, strictness=self._strictness)

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_modifyitems(self, session: pytest.Session, items: list[pytest.Item]) -> None:
        """Adds the tests of links that cannot be followed, which pytest does not collect."""
        starts = _absolute(session.config, session.config.args)
        for path in self._failing:
            if not os.path.isfile(path) and any(map(path.is_relative_to, starts)):  # noqa: PTH113 (it never raises)
                items.extend(self._file(path, session).collect())

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_makereport(self, item: pytest.Item) -> Generator[None, Any, None]:
        """The report carries what is to be told at the end, as plain data, since xdist sends it to another process."""
        report = (yield).get_result()
        if isinstance(item, GoldenItem) and report.when == "call":
            findings = [finding.json() | {"hint": finding.hint} for finding in item.findings]
            report.clair_told = findings, list(item.shortfalls)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if hasattr(report, "clair_told"):
            findings, shortfalls = report.clair_told
            self._ran = True
            self._digest.add(_finding_from(**members) for members in findings)
            self._shortfalls.update(shortfalls)

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        """Gives the findings that belong to no case to pytest's writer of JUnit XML, as properties of the suite."""
        for plugin in session.config.pluginmanager.get_plugins():
            if self._ran and type(plugin).__name__ == "LogXML":
                for finding in abridged(self._of_files):
                    plugin.add_global_property(str(finding.code), str(finding))

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        lines = str(self._digest).splitlines()
        lines += [f"{count:,} {inflected(sentence, count)}" for sentence, count in self._shortfalls.items()]
        if self._ran and lines:
            terminalreporter.section("clair goldens")
            terminalreporter.line("\n".join(lines))


def _finding_from(code: str, severity: str, message: str, file: str, line: int | None, hint: str) -> Finding:
    return Code(code, severity=Severity(severity)).finding(message, place_in(file, line or 0), hint)
