"""The part of the pytest plugin that is loaded only for a project that names folders of goldens."""

import os
from collections import Counter
from collections.abc import Generator, Iterable, Iterator
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

import pytest

from clair_machine.base.errors import ClairError
from clair_machine.base.files import name_of
from clair_machine.conformance.goldens.cases import Case
from clair_machine.conformance.goldens.selecting import contents_of
from clair_machine.trace.caveats import Caveat, Caveats, Kind, inflected


def register(config: pytest.Config) -> None:
    """Adds the folders of goldens to what pytest collects."""

    def absolute(paths: Iterable[str] | None) -> list[Path]:
        return [Path(os.path.abspath(config.invocation_params.dir / path)) for path in paths or ()]  # noqa: PTH100

    def is_ignored(folder: Path) -> bool:
        """pytest does not apply `--ignore` to its arguments, which is what these folders become."""
        ways, globs = (folder, *folder.parents), absolute(config.getoption("ignore_glob"))
        named = any(way in absolute(config.getoption("ignore")) for way in ways)
        return named or any(fnmatch(str(way), str(glob)) for way in ways for glob in globs)

    asked, configured = (
        [folder for folder in absolute(paths) if not is_ignored(folder) or folder in absolute(config.args)]
        for paths in (config.getoption("clair_goldens"), config.getini("clair_goldens"))
    )
    strict = config.getoption("clair_strict") or config.getini("clair_strict")
    config.pluginmanager.register(Goldens([*asked, *configured], strict), "clair-goldens")
    whole_project = config.args_source is not config.ArgsSource.ARGS and config.invocation_params.dir == config.rootpath
    for folder in [*asked, *(configured if whole_project else [])]:
        if not any(map(folder.is_relative_to, absolute(config.args))):
            config.args.append(str(folder))


def _is_closed(folder: Path, config: pytest.Config) -> bool:
    return any(fnmatch(folder.name, pattern) for pattern in config.getini("norecursedirs"))


class Goldens:
    def __init__(self, folders: list[Path], strict: bool) -> None:
        try:
            found = [contents_of([folder]) for folder in dict.fromkeys(folders)]
        except ClairError as error:
            raise pytest.UsageError(f"clair goldens: {error}") from None
        cases = [case for contents in found for case in contents.cases]
        # An orphan has only its golden to be collected by.
        self._cases = {case.program if case.program.exists() else case.golden: case for case in cases}
        self._folders, self._strict = folders, strict
        self._ways = {parent for path in self._cases for parent in path.parents}
        self._loops = {loop for contents in found for loop in contents.loops} - self._ways
        self._opened: set[Path] = set()
        self._of_folders = [caveat for contents in found for caveat in contents.caveats]
        self._caveats = Caveats(self._of_folders)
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
        case = self._cases.get(file_path)
        return GoldenFile.from_parent(parent, path=file_path, case=case, strict=self._strict) if case else None

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_makereport(self, item: pytest.Item) -> Generator[None, Any, None]:
        """The report carries what is to be told at the end, as strings, since xdist sends it to another process."""
        report = (yield).get_result()
        if isinstance(item, GoldenItem) and report.when == "call":
            report.clair_told = [[kind.name, text] for kind, text in item.caveats], list(item.shortfalls)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if told := getattr(report, "clair_told", None):
            self._ran = True
            self._caveats.add(*(Caveat(Kind[kind], text) for kind, text in told[0]))
            self._shortfalls.update(told[1])

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        if self._strict and self._ran and self._of_folders and session.exitstatus == pytest.ExitCode.OK:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        label = "error" if self._strict else "warning"
        lines = [f"{label}: {notice}" for notice in self._caveats.notices()]
        lines += [f"{count:,} {inflected(sentence, count)}" for sentence, count in self._shortfalls.items()]
        if self._ran and lines:
            terminalreporter.section("clair goldens")
            terminalreporter.line("\n".join(lines))


class GoldenFile(pytest.File):
    def __init__(self, *, case: Case, strict: bool, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.case, self.strict = case, strict

    def collect(self) -> Iterator[pytest.Item]:
        yield GoldenItem.from_parent(self, name="golden")


class GoldenItem(pytest.Item):
    caveats: tuple[Caveat, ...] = ()
    shortfalls: tuple[str, ...] = ()

    def runtest(self) -> None:
        from clair_machine.conformance.goldens.checking import Status, check
        from clair_machine.conformance.goldens.settings import Settings

        assert isinstance(self.parent, GoldenFile)
        finding = check(self.parent.case, Settings())
        self.caveats, self.shortfalls = finding.caveats, finding.shortfalls
        if not finding.ok:
            prune = " --prune" * (finding.status is Status.ORPHANED)
            hint = (
                f"\nhint: if this is as it should be, run `clair golden {name_of(finding.case.folder)} --update{prune}`"
            )
            pytest.fail(finding.account + hint * (finding.status is not Status.BAD_INPUT), pytrace=False)
        if self.parent.strict and finding.caveats:
            pytest.fail(str(Caveats(finding.caveats)), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.path.name
