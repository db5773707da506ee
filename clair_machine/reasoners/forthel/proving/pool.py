"""Proves obligations in parallel, in the order of the text. Each thread waits on a launcher of its own."""

from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from threading import Lock, local

from clair_machine.base.errors import ClairError, printable
from clair_machine.base.progress import report_progress
from clair_machine.reasoners.forthel.checking.moves import Obligation, Outcome
from clair_machine.reasoners.forthel.checking.premises import Premise, Problem
from clair_machine.reasoners.forthel.logic.formulas import Formula
from clair_machine.reasoners.forthel.proving.attempts import ATTEMPTS, PROBES, Attempt
from clair_machine.reasoners.forthel.proving.cache import Cache, cache_folder
from clair_machine.reasoners.forthel.proving.formats import Writer
from clair_machine.reasoners.forthel.proving.provers import INSTALL, Answer, Launcher, installed
from clair_machine.reasoners.forthel.proving.search import Search
from clair_machine.reasoners.forthel.proving.settings import Settings
from clair_machine.seam.findings import Code, Severity

_PROVER_FAILED = Code("prover-failed", "A prover could not be used, so the others worked alone.")
_CACHE_NOT_WRITTEN = Code("cache-not-written", "The proofs could not be cached.", Severity.NOTE)

_PROBE_SECONDS = 2
_SECONDS_BETWEEN_REPORTS = 0.1


class _Abandoned(Exception):
    """The answer is no longer wanted."""


class Pool:
    """An `Oracle`. No process outlives its `with` block."""

    def __init__(self, settings: Settings) -> None:
        self._settings, self.provers = settings, installed()
        self.cache = Cache(cache_folder() if settings.uses_cache else None)
        self._threads = ThreadPoolExecutor(settings.jobs)
        self._futures: dict[Obligation, Future[Outcome]] = {}
        self._writer, self._lock, self._own = Writer(), Lock(), local()
        self._launchers: list[Launcher] = []
        self._is_closed = False
        self._first_failure = float("inf")
        self._troubles: dict[str, None] = {}

    def __enter__(self) -> "Pool":
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        with self._lock:
            self._is_closed = True
        for launcher in self._launchers:
            launcher.stop()
        self._threads.shutdown(cancel_futures=True)
        for launcher in self._launchers:
            launcher.wait()
        for trouble in () if kind else self._troubles:
            _PROVER_FAILED.report(trouble)
        if self.cache.has_failed and not kind:
            _CACHE_NOT_WRITTEN.report(
                f"cannot write the cache in {printable(str(self.cache.folder))}",
                hint="set CLAIR_CACHE_DIR, or give --no-cache",
            )

    def submit(self, obligation: Obligation) -> None:
        outcome = None if obligation.problems else Outcome("unintroduced")
        for number, problem in enumerate(obligation.problems):
            if outcome is None and (used := self.cache.proof_of(problem)) is not None:
                outcome = Outcome("proved", number, used)
        if outcome is None:
            self._futures[obligation] = self._threads.submit(self._prove, obligation, len(self._futures))
        else:
            self._futures[obligation] = Future()
            self._futures[obligation].set_result(outcome)

    def outcome(self, obligation: Obligation) -> Outcome:
        future = self._futures[obligation]
        while not future.done():
            report_progress("goals", sum(each.done() for each in self._futures.values()), len(self._futures))
            wait([future], _SECONDS_BETWEEN_REPORTS)
        return future.result()

    def probe(self, problem: Problem) -> Future[None]:
        """Starts a brief search for a proof, which then lies in the cache."""

        def search() -> None:
            if self.cache.proof_of(problem) is None and not self.cache.was_probed(problem):
                brief = Search([problem], partial(self._ask, -1), self.cache)
                outcome = brief.run(self._usable(PROBES), _PROBE_SECONDS, is_brief=True)
                if not self._note_troubles(brief) and outcome.status != "proved":
                    self.cache.keep_probe(problem)

        return self._threads.submit(search)

    def _usable(self, attempts: Sequence[Attempt]) -> list[Attempt]:
        return [each for each in attempts if (self.provers.eprover if each.prover == "E" else self.provers.cvc5)]

    def _prove(self, obligation: Obligation, position: int) -> Outcome:
        search = Search(obligation.problems, partial(self._ask, position), self.cache)
        with suppress(_Abandoned):
            outcome = search.run(self._usable(ATTEMPTS), self._settings.seconds)
            troubles = self._note_troubles(search)
            if outcome.status != "proved":
                with self._lock:
                    self._first_failure = min(self._first_failure, position)
                if all(answer.status == "crashed" for _, answer in search.answers):
                    raise ClairError(
                        "no prover works, so the text was not checked\n" + "\n".join(troubles), hint=INSTALL
                    )
            return outcome
        return Outcome("skipped")

    def _note_troubles(self, search: Search) -> list[str]:
        """Keeps, for a finding, the first way in which each prover broke down."""
        troubles = {}
        for prover, answer in reversed(search.answers):
            if answer.status == "crashed":
                troubles[prover] = f"{prover} gave no answer that could be used: {answer.remark}"
            elif answer.status == "memory":
                troubles[prover] = f"{prover} ran out of memory on a goal; --memory gives it more"
        with self._lock:
            self._troubles.update(dict.fromkeys(troubles.values()))
        return list(troubles.values())

    def _ask(
        self, position: int, attempt: Attempt, premises: Sequence[Premise], goal: Formula, seconds: float
    ) -> Answer:
        with self._lock:
            if self._is_closed or position > self._first_failure:
                raise _Abandoned
            if not hasattr(self._own, "launcher"):
                self._own.launcher = Launcher(self.provers)
                self._launchers.append(self._own.launcher)
            text = (self._writer.tptp if attempt.prover == "E" else self._writer.smt)(premises, goal)
        launcher: Launcher = self._own.launcher
        answer = launcher.ask(attempt.prover, attempt.options, text, seconds, self._settings.megabytes)
        if self._is_closed:
            raise _Abandoned
        return answer
