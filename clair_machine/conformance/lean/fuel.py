"""The loop around `stepFn`: the one that traces follow, and the text's own `evalFuel` and `eval`.

A trace counts one unit of fuel a step, whatever the text does. So the text's loop is run too, and held to ours.
"""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from clair_machine.base.errors import ClairError, LimitError, Origin, clipped
from clair_machine.base.numbers import brief_text
from clair_machine.base.phrases import counted
from clair_machine.base.runs import DEFAULT_FUEL, Outcome
from clair_machine.conformance.lean.formalization import MODULE, Formalization
from clair_machine.conformance.lean.interpreter.compiling import compiled
from clair_machine.conformance.lean.interpreter.runtime import Value, equal
from clair_machine.conformance.lean.interpreter.scopes import PRELUDE, Declaration, joined, last_part
from clair_machine.conformance.lean.interpreter.signatures import Signature
from clair_machine.conformance.lean.interpreter.sorts import NAT, Known, shown, unfolded, unifies
from clair_machine.conformance.lean.interpreter.tokens import unsupported
from clair_machine.conformance.lean.spelling import lean_of
from clair_machine.conformance.lean.trees import Tree, value_of
from clair_machine.seam.findings import Code

_LOOP_UNCHECKED = Code("loop-unchecked", "A run was too long to check the Lean text's loop on it.")

_UNIT = ("litUnit",)
_LONGEST_CHECKED, _SHORT_RUN = 20_000, 20


class Run:
    """The loop that traces follow. It yields the term after each step."""

    def __init__(self, lean: Formalization, start: Value, fuel: int) -> None:
        self._lean, self.start, self.fuel = lean, start, fuel
        self.term, self.steps = start, 0
        self.outcome: Outcome | None = None

    def __iter__(self) -> Iterator[Value]:
        lean = self._lean
        while not (done := lean.is_final(self.term)) and self.steps < self.fuel:
            if (after := lean.successor(self.term)) is None:
                break
            self.term, self.steps = after, self.steps + 1
            yield after
        self.outcome = Outcome.VALUE if done else Outcome.OUT_OF_FUEL if self.steps == self.fuel else Outcome.STUCK

    def finished(self) -> "Run":
        for _ in self:
            pass
        return self


def short_probes() -> Iterator[Tree]:
    """Terms that end as a value or stuck, after a few steps."""
    for length in (0, 1, 2, 3, 5):
        for core in (_UNIT, ("var", 0), ("fst", _UNIT)):
            term: Tree = core
            for _ in range(length):
                term = ("fst", ("pair", term, _UNIT)) if core == _UNIT else ("letIn", _UNIT, term)
            yield term


def long_probe(steps: int) -> Tree:
    """A term that takes so many steps, unless the rule for `introspect` has changed. Its steps share their parts."""
    term: Tree = _UNIT
    for _ in range(steps):
        term = ("introspect", term)
    return term


def fuels_around(steps: int) -> list[int]:
    """The amounts of fuel at which a loop is likeliest to go wrong, on a run of so many steps."""
    if steps > _SHORT_RUN:
        return [steps - 1, steps]
    return sorted({0, 1, max(steps - 1, 0), steps, steps + 1, 2 * steps + 2})


class Entry(NamedTuple):
    """`evalFuel` or `eval`."""

    lean: Formalization
    declaration: Declaration
    signature: Signature
    roles: list[str]
    """For each parameter: `term`, `fuel` or `default`."""

    @property
    def origin(self) -> Origin:
        return self.declaration.token.origin

    def __call__(self, term: Value, fuel: int = 0) -> Any:
        arguments: list[Any] = []
        for at, role in enumerate(self.roles):
            default = self.signature.parameters[at].default if role == "default" else None
            arguments.append(self.lean.call(default, *arguments) if default else term if role == "term" else fuel)
        return self.lean.call(self.signature.function, *arguments)


def _entry(lean: Formalization, name: str, wanted: list[str]) -> Entry | None:
    declarations = lean.signatures.project.declarations
    found = declarations.get(joined(lean.namespace, name)) or [
        d for full, same in declarations.items() if last_part(full) == name for d in same if d.scope.module == MODULE
    ]
    if not found:
        return None
    signature, roles = compiled(lean.signatures, found[0]), list[str]()
    for at, sort in enumerate(unfolded(signature.sort)[0]):
        role = "term" if unifies(sort, lean.terms) else "fuel" if unifies(sort, NAT) else "other"
        has_default = at < len(signature.parameters) and signature.parameters[at].default
        roles.append("default" if has_default and (role not in wanted or role in roles) else role)
    if sorted(role for role in roles if role != "default") != wanted or len(roles) != signature.function.arity:
        raise unsupported(f"an `{name}` of the type `{clipped(shown(signature.sort))}`", found[0].token.origin)
    return Entry(lean, found[0], signature, roles)


class TextLoop:
    """The text's `evalFuel` and `eval`, each of which may be missing."""

    def __init__(self, lean: Formalization) -> None:
        self._lean, mentioned = lean, lean.signatures.mentioned
        mentioned.clear()
        self.eval_fuel = _entry(lean, "evalFuel", ["fuel", "term"])
        self.eval = _entry(lean, "eval", ["term"])
        own = {last_part(found.name) for found in mentioned if found.scope.module != PRELUDE}
        self.looks_inside = not own <= {"stepFn", "isValue", "evalFuel", "eval"}
        """Whether it may treat some terms in a way of its own, so that a few runs do not show what it does."""

    def default_fuel(self) -> int | None:
        """The fuel that `eval` gives to `evalFuel`, if it calls that."""
        term = value_of(("introspect", _UNIT), self._lean) or value_of(_UNIT, self._lean)
        if not (self.eval and self.eval_fuel and term):
            return None
        function, at, given = self.eval_fuel.signature.function, self.eval_fuel.roles.index("fuel"), list[int]()
        run = function.run

        def watched(arguments: tuple[Any, ...]) -> Any:
            given.append(arguments[at])
            return run(arguments)

        self._lean.heap.forget()  # a call that is remembered would not be seen
        function.run = watched
        try:
            self.eval(term)
        finally:
            function.run = run
        return given[0] if given else None

    def departure(self, more: Iterable[Tree] = ()) -> ClairError | None:
        """How the text's loop differs from ours on the probes and on these terms, if it does."""
        default = self.default_fuel()
        limit = DEFAULT_FUEL if default is None else default
        long = [long_probe(DEFAULT_FUEL), *[long_probe(DEFAULT_FUEL + 1)] * (default is None)]
        for tree in (*short_probes(), *more, *long) if self.eval or self.eval_fuel else ():
            if (term := value_of(tree, self._lean)) is None:
                continue
            try:
                whole = Run(
                    self._lean, term, 2 * DEFAULT_FUEL if any(tree is probe for probe in long) else _SHORT_RUN
                ).finished()
                runs = [(self.eval_fuel, Run(self._lean, term, fuel).finished()) for fuel in fuels_around(whole.steps)]
                if whole.outcome is not Outcome.OUT_OF_FUEL:
                    runs.append((self.eval, Run(self._lean, term, limit).finished()))
            except ClairError:  # `stepFn` itself fails here, which is no fault of the loop
                continue
            for entry, run in runs:
                if found := _departure(entry, run):
                    return found
        return None

    def departure_on(self, run: Run) -> ClairError | None:
        """How the text's loop differs on a run that has finished, if it does."""
        found = _departure(self.eval_fuel, run)
        if found or not (self.eval and self.looks_inside):
            return found
        limit = self.default_fuel()
        limit = DEFAULT_FUEL if limit is None else limit
        is_the_same_run = run.fuel == limit or (run.outcome is not Outcome.OUT_OF_FUEL and run.steps < limit)
        return _departure(self.eval, run) if is_the_same_run else None


def _departure(entry: Entry | None, run: Run) -> ClairError | None:
    if entry is None:
        return None
    name, result = last_part(entry.declaration.name), unfolded(entry.signature.sort)[1]
    heading = f"`{name}` differs from the loop that traces follow, which spends one unit of fuel a step"
    if not unifies(result, Known("Option", (entry.lean.terms,))):
        return ClairError(f"{heading}\n  it gives a `{clipped(shown(result))}`, not an optional term", entry.origin)
    expected = run.term if run.outcome is Outcome.VALUE else None
    try:
        if run.steps > _LONGEST_CHECKED:
            raise LimitError(f"it is longer than {counted(_LONGEST_CHECKED, 'step')}")
        answer = entry(run.start, run.fuel)
        if equal(answer.fields[0] if answer.fields else None, expected):
            return None
        theirs = f"gives {brief(answer)}"
    except ClairError as error:
        if isinstance(error, LimitError) and run.steps > _SHORT_RUN:
            _LOOP_UNCHECKED.report(
                f"`{name}` was not checked on a run of {counted(run.steps, 'step')}: {error.message}"
            )
            return None
        theirs = f"gives no answer ({error.message})"
    ours = "none" if expected is None else f"some ({brief(expected)})" if expected.fields else f"some {brief(expected)}"
    given = f"with fuel {brief_text(run.fuel)} " * ("fuel" in entry.roles) + f"on {brief(run.start)}"
    return ClairError(f"{heading}\n  {given}\n  it {theirs}, and that loop gives {ours}", entry.origin)


def brief(value: Any, most: int = 200) -> str:
    """The start of a value's Lean text."""
    try:
        return clipped(lean_of(value), most)
    except LimitError:
        return "a term that is too large to show"
