"""Checks a text: has the calculus make its obligations and the provers meet them, and says why one was not met."""

from pathlib import Path
from typing import NamedTuple

from clair_machine.base.errors import ClairError, RunError, clipped
from clair_machine.base.files import name_of, writing
from clair_machine.base.phrases import listed
from clair_machine.reasoners.forthel.checking.calculus import derive
from clair_machine.reasoners.forthel.checking.ledger import Ledger
from clair_machine.reasoners.forthel.checking.moves import Move, Outcome
from clair_machine.reasoners.forthel.checking.premises import Premise, Problem
from clair_machine.reasoners.forthel.logic.formulas import FALSE
from clair_machine.reasoners.forthel.logic.printing import formula_text, symbol_name, term_text
from clair_machine.reasoners.forthel.proving.formats import Writer
from clair_machine.reasoners.forthel.proving.pool import Pool
from clair_machine.reasoners.forthel.proving.provers import Provers
from clair_machine.reasoners.forthel.proving.settings import Settings
from clair_machine.reasoners.forthel.reading.sections import Text
from clair_machine.seam.findings import Code

_CONTRADICTION = Code("contradiction", "The axioms and definitions prove a contradiction, so every claim follows.")

_LONGEST_FORMULA = 1000
_VERDICTS = {
    "refuted": "it was refuted: there is a model of the premises in which it is false",
    "timeout": "the provers timed out on it, so it may still be true",
    "unknown": "the provers gave up on it, so it may still be true",
}


class Verification(NamedTuple):
    steps: list[tuple[Move, Outcome | None]]
    """The moves up to the first obligation that was not met. Only an obligation has an outcome."""
    error: RunError | None


def verify(text: Text, settings: Settings) -> Verification:
    steps: list[tuple[Move, Outcome | None]] = []
    error = None
    with Pool(settings) as pool:
        ledger = derive(text, pool)
        if settings.tptp:
            _write_goals(ledger.moves, settings.tptp)
        posited = [each for each in ledger.premises if each.section and not each.section.is_claim]
        trusted = (*posited, *map(Premise, dict.fromkeys(ledger.granted)))
        probe = pool.probe(Problem(trusted, FALSE)) if trusted else None
        for move in ledger.moves:
            outcome = pool.outcome(move.obligation) if move.obligation else None
            steps.append((move, outcome))
            if outcome and outcome.status != "proved":
                error = _failure(move, outcome, ledger, pool.provers)
                break
        if probe:
            probe.result()
        # A proof that had no need of its goal shows a contradiction too, and may rest on lemmas.
        clash = pool.cache.proof_of(Problem(trusted if error else (*trusted, *ledger.premises), FALSE))
    if clash:
        _warn_of_contradiction(clash)
    return Verification(steps, error)


def _warn_of_contradiction(premises: tuple[Premise, ...]) -> None:
    sections = sorted({each.section for each in premises if each.section}, key=lambda section: section.origin.start)
    causes = [section.title for section in sections]
    if any(each.section is None for each in premises):
        causes.append("what is taken on trust (that set terms denote sets, and that `-<-` is well-founded)")
    message = "the axioms and definitions prove a contradiction, so everything follows from them"
    _CONTRADICTION.report(
        f"{message}\nit comes from {listed(causes, 'and')}", sections[-1].origin if sections else None
    )


def _failure(move: Move, outcome: Outcome, ledger: Ledger, provers: Provers) -> RunError:
    assert move.obligation
    sentence, occurrence = move.sentence, move.obligation.occurrence
    if occurrence:
        lines = [f"`{clipped(term_text(occurrence), 200)}` is not known to be defined here"]
    else:
        lines = [
            f"this {'case' if sentence.kind == 'case' else 'choice' if sentence.declared else 'claim'} is not proved"
        ]
    if move.thesis is not None:
        lines.append(f"thesis: {clipped(formula_text(move.thesis), _LONGEST_FORMULA)}")
    if occurrence and outcome.status == "unintroduced":
        lines.append(f"no section above introduces `{symbol_name(occurrence.symbol)}`")
        hint = "a definition cannot use what it defines: name the value, or put a Signature for it first"
    else:
        lines += [f"goal:   {clipped(formula_text(move.formula), _LONGEST_FORMULA)}", _VERDICTS[outcome.status]]
        hint = _advice(move, outcome, ledger, provers)
    return RunError("undefined" if occurrence else "unproved", "\n".join(lines), sentence.origin, hint)


def _advice(move: Move, outcome: Outcome, ledger: Ledger, provers: Provers) -> str:
    if outcome.status != "refuted" and not all(provers):
        missing = "cvc5" if provers.eprover else "E (`eprover` on the PATH)"
        return f"only one prover was found; with {missing} more is proved"
    if move.rule == "defined":
        return "the goal is what its definition or signature assumes: state that earlier"
    if any(each.rule == "comprehension" and each.sentence is move.sentence for each in ledger.moves):
        return (
            "a set term is granted only if it is finite or its variables range over a set, as in `{ x << S | … }`, "
            "and its members are what the text says that all elements are"
        )
    if outcome.status != "refuted":
        return "add a step before it, cite what it needs with `(by …)`, or raise --timeout"
    if move.sentence.references:
        return "it does not follow from the sections that it cites: cite more, or none"
    return "correct it, or add the axiom or the assumption that it needs"


def _write_goals(moves: list[Move], folder: Path) -> None:
    """One file for each problem, whose name holds the goal's number and its line."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ClairError(f"cannot make the folder {name_of(folder)}: {(error.strerror or '').lower()}") from None
    writer = Writer()
    for number, obligation in enumerate(filter(None, (move.obligation for move in moves)), 1):
        for choice, (premises, goal) in enumerate(obligation.problems, 1):
            ending = f"-{choice}" * (len(obligation.problems) > 1)
            with writing(folder / f"goal-{number:03}-line-{obligation.line}{ending}.p") as stream:
                stream.writelines(
                    f"% p{at}: {each.section.title}\n" for at, each in enumerate(premises) if each.section
                )
                stream.write(writer.tptp(premises, goal))
