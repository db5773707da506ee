"""The calculus of text correctness (2.3.2). It walks through a text, and says what must be proved."""

from collections.abc import Sequence
from contextlib import suppress

from clair_machine.base.errors import LimitError
from clair_machine.reasoners.forthel.checking import thesis as theses
from clair_machine.reasoners.forthel.checking.ledger import Ledger, Scope, Undefined
from clair_machine.reasoners.forthel.checking.moves import Oracle
from clair_machine.reasoners.forthel.checking.premises import Introduction, Link, Premise, image, introduced
from clair_machine.reasoners.forthel.checking.set_terms import set_axioms
from clair_machine.reasoners.forthel.logic import formulas as f
from clair_machine.reasoners.forthel.logic.formulas import Formula
from clair_machine.reasoners.forthel.reading.sections import Induction, Section, Sentence, Text
from clair_machine.seam.findings import Code

_DEFINED_TWICE = Code("defined-twice", "A second definition of a symbol is taken on trust.")


def derive(text: Text, oracle: Oracle) -> Ledger:
    """The moves of the whole text. It is correct if all their obligations are met."""
    ledger = Ledger(oracle)
    with suppress(Undefined):
        for ledger.section in text.sections:
            try:
                _section(ledger, ledger.section)
            except RecursionError:
                hint = "split its proof into lemmas"
                raise LimitError("this section is too deeply nested to check", ledger.section.origin, hint) from None
    return ledger


def _section(ledger: Ledger, section: Section) -> None:
    scope, links = Scope(), []
    *assumptions, last = section.sentences
    for sentence in assumptions:
        formula, scope = ledger.defined(sentence, sentence.formula, scope, None)
        ledger.note("assume", sentence, formula, None, "assumed")
        scope = scope.given(formula, sentence.declared)
        links.append(Link(True, sentence.declared, formula))
    if section.kind in ("definition", "signature"):
        formula = _introduce(ledger, last, scope, links)
    else:
        formula, scope = ledger.defined(last, last.formula, scope, None)
        if section.is_claim:
            _claim(ledger, last, formula, scope, None)
        ledger.premises.append(Premise(image(links, formula), section))
    if not section.is_claim:
        ledger.note("posit", last, formula, None, "posited")
    ledger.note("proposition" if section.is_claim else "axiom", last, image(links, formula), None)


def _introduce(ledger: Ledger, sentence: Sentence, scope: Scope, links: Sequence[Link]) -> Formula:
    """The head needs no meaning yet, and has none in the body unless an earlier section gave it one."""
    what = Introduction.of(sentence.formula)
    others = [name for name in scope.known if name not in what.head.args]
    guard = f.quantified("exists", others, f.conjunction(link.formula for link in links))
    what = what._replace(head=what.head._replace(symbol=ledger.meanings.symbol_for(what.head, guard)))
    subject = what.subject and f.fresh_name(what.subject, scope.known)
    if what.subject and subject:  # the name of a notion may hide a variable of the assumptions
        head = f.atom_with(what.head, {what.subject: subject})
        what = Introduction(head, subject, what.is_definition, f.substituted(what.body, {what.subject: subject}))
    inner = scope.given(f.TRUE if what.is_definition else what.left, [subject] if subject else [])
    what = what._replace(body=ledger.defined(sentence, what.body, inner, None)[0])
    if what.is_definition:
        _warn_of_redefinition(ledger, sentence, what)
    ledger.meanings.add(what, guard)
    ledger.premises += introduced(ledger.section, links, what)
    return what.formula()


def _warn_of_redefinition(ledger: Ledger, sentence: Sentence, what: Introduction) -> None:
    for earlier in ledger.premises:
        if earlier.section and earlier.defines and earlier.defines.head.symbol == what.head.symbol:
            message = f"{earlier.section.title} defines this already, so it is now taken on trust that the two agree"
            return _DEFINED_TWICE.report(
                message, sentence.origin, "state it as a lemma to have it proved, or use another name"
            )
    return None


def _claim(ledger: Ledger, claim: Sentence, formula: Formula, scope: Scope, outer: Formula | None) -> None:
    """Proves an affirmation or a choice. `outer` is the thesis that remains after it."""
    ledger.note(claim.kind, claim, formula, outer, "open")
    scope = _with_sets(ledger, claim, formula, scope, outer)
    thesis = f.quantified("exists", claim.declared, formula)
    if claim.induction:
        thesis = _induction(ledger, claim, claim.induction, scope, thesis)
    _proof(ledger, claim, scope, thesis)


def _with_sets(ledger: Ledger, sentence: Sentence, formula: Formula, scope: Scope, thesis: Formula | None) -> Scope:
    for axiom in set_axioms(formula, scope.known, ledger.premises, ledger.meanings.sorts):
        ledger.note("comprehension", sentence, axiom, thesis)
        ledger.granted.append(f.quantified("forall", f.free_variables(axiom), axiom))
        scope = scope.given(axiom)
    return scope


def _induction(ledger: Ledger, claim: Sentence, induction: Induction, scope: Scope, thesis: Formula) -> Formula:
    prefix, term = theses.induction_parts(thesis, induction, scope.known)
    inner = scope.given(f.conjunction(prefix.hypotheses), prefix.names)
    reflexive = ledger.defined(claim, f.Atom(induction.order, (term, term)), inner, thesis)[0]
    assert isinstance(reflexive, f.Atom)
    thesis = theses.induction_thesis(
        prefix, theses.smaller_case(prefix, reflexive.args[0], induction.order, scope.known)
    )
    ledger.note("induction-thesis", claim, thesis, thesis)
    cycle = f.conjunction(f.Atom(induction.order, pair) for pair in (("x", "y"), ("y", "x")))
    ledger.granted.append(f.quantified("forall", "xy", f.negation(cycle)))
    return thesis


def _mentions_thesis(sentence: Sentence) -> bool:
    return sentence.kind == "case" or f.THESIS in f.subformulas(sentence.formula)


def _proof(ledger: Ledger, claim: Sentence, scope: Scope, thesis: Formula) -> None:
    """Derives the thesis with the help of the claim's proof."""
    last_mention = max((at for at, each in enumerate(claim.proof) if _mentions_thesis(each)), default=-1)
    debts: list[tuple[Scope, Formula]] = []
    for at, sentence in enumerate(claim.proof):
        formula, scope = ledger.defined(sentence, sentence.formula, scope, thesis)
        if sentence.kind == "case":
            ledger.note("case", sentence, formula, thesis, "open")
            _proof(ledger, sentence, scope.given(formula), thesis)
            scope, thesis = scope.given(f.implication(formula, thesis)), f.disjunction([thesis, formula])
        elif sentence.kind != "assume":
            thesis = thesis if sentence.declared else theses.after_affirmation(thesis, formula)
            _claim(ledger, sentence, formula, scope, thesis)
            scope = scope.given(formula, sentence.declared)
        else:
            scope, thesis, rest = _motivated(ledger, sentence, formula, scope, thesis)
            if rest is None:
                continue
            scope = _with_sets(ledger, sentence, rest.formula, scope, thesis)
            if at > last_mention:
                scope = scope.given(_aside(ledger, sentence, rest, claim.proof[at + 1 :], scope, thesis))
                break
            inner = _unfolded(ledger, rest, scope, thesis) or thesis
            ledger.note("assume", sentence, rest.formula, inner, "assumed")
            debts.append((scope.given(image([rest], inner)), thesis))
            scope, thesis = scope.given(rest.formula, rest.declared), inner
    for premises, goal in [(scope, thesis), *reversed(debts)]:
        ledger.close(claim, premises, goal)
    ledger.moves[-1].status = "proved"


def _reduction(ledger: Ledger, link: Link, scope: Scope, thesis: Formula) -> theses.Reduction | None:
    def follows(hypotheses: Sequence[Formula], formula: Formula) -> bool:
        return ledger.evident(scope, hypotheses, formula)

    return theses.after_assumption(thesis, link.formula, link.declared, scope.known, follows)


def _motivated(
    ledger: Ledger, sentence: Sentence, formula: Formula, scope: Scope, thesis: Formula
) -> tuple[Scope, Formula, Link | None]:
    """Assumes what the thesis suggests. It gives the new scope and thesis, and what is left of the assumption."""
    whole = Link(True, sentence.declared, formula)
    reduction = _reduction(ledger, whole, scope, thesis)
    # Only induction is worth splitting an assumption for: its hypothesis waits for the variables to be declared.
    if reduction is None or (reduction.unmotivated and not theses.awaits_induction_hypothesis(thesis)):
        return scope, thesis, whole
    assumed = f.conjunction(part for part in f.conjuncts(formula) if part not in reduction.unmotivated)
    scope, thesis = scope.given(assumed, sentence.declared), reduction.thesis
    ledger.note("assume", sentence, assumed, thesis, "assumed")
    if ready := theses.ready_hypothesis(thesis, scope.known):
        scope, thesis = scope.given(ready[0]), ready[1]
        ledger.note("induction-hypothesis", sentence, ready[0], thesis)
    return scope, thesis, Link(True, (), f.conjunction(reduction.unmotivated)) if reduction.unmotivated else None


def _unfolded(ledger: Ledger, assumption: Link, scope: Scope, thesis: Formula) -> Formula | None:
    """The next thesis, if a definition of the present one suggests the assumption. A prover checks this choice."""
    if not isinstance(thesis, f.Atom):
        return None
    for meaning in ledger.meanings.of(thesis.symbol):
        if meaning.what.is_definition and meaning.what.head.symbol == thesis.symbol:
            body = f.substituted(meaning.what.body, meaning.values(thesis.args))
            left = f.conjunction(part for part in f.conjuncts(body) if not ledger.evident(scope, [], part))
            if (reduction := _reduction(ledger, assumption, scope, left)) and not reduction.unmotivated:
                return reduction.thesis
    return None


def _aside(
    ledger: Ledger, first: Sentence, assumption: Link, rest: Sequence[Sentence], scope: Scope, thesis: Formula
) -> Formula:
    """Checks an argument that the thesis did not suggest and that never mentions it, and gives what it has shown."""
    ledger.note("assume", first, assumption.formula, thesis, "assumed")
    links, scope = [assumption], scope.given(assumption.formula, assumption.declared)
    for sentence in rest:
        formula, scope = ledger.defined(sentence, sentence.formula, scope, thesis)
        if sentence.kind == "assume":
            ledger.note("assume", sentence, formula, thesis, "assumed")
        else:
            _claim(ledger, sentence, formula, scope, thesis)
        links.append(Link(sentence.kind == "assume", sentence.declared, formula))
        scope = scope.given(formula, sentence.declared)
    return image(links)
