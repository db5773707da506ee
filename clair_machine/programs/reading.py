"""From text to a term and back: finding the semantics and the notation."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import Any

from attrs import frozen

from clair_machine.base.errors import ClairError, LimitError, Origin, Source, clipped, did_you_mean
from clair_machine.base.files import DEFAULT_NAME
from clair_machine.base.limits import current_limits, over_limit
from clair_machine.calculus.free_names import declared_in
from clair_machine.calculus.nodes import Node
from clair_machine.calculus.terms import Term
from clair_machine.programs.directives import directed
from clair_machine.programs.semantics import LEAN, Semantics
from clair_machine.seam.findings import Findings
from clair_machine.seam.options import SYNTAXES
from clair_machine.syntax.json_terms import to_json
from clair_machine.syntax.printing import printed
from clair_machine.syntax.reading import Reader

_DIRECTIVE = re.compile(r"(?:\s|--.*\n|;.*\n|#free\b.*\n)*(#semantics\b[^\S\n]*([\w-]*))")
_OTHER_FORMAT = re.compile(r'"format"\s*:\s*"clair-(trace|graph)')
_OTHER_NOTATION = re.compile(r'\A(?:\s|;.*\n)*(?:[({"]|def\s)|Expr\.|\blit[A-Z]|\bvar\s+[0-9]')
_HEAD = 10_000


def _extended(world: Mapping[str, Any] | None) -> Semantics:
    from clair_machine.programs.extended import extended_in

    return extended_in(world)


# From the narrowest to the widest. No rule of `lean` looks at a world.
_MAKERS: dict[str, Callable[[Mapping[str, Any] | None], Semantics]] = {"lean": lambda _: LEAN, "extended": _extended}
NAMES = tuple(_MAKERS)
HOW_TO_SWITCH = "switch with the first line `#semantics extended`, or with --semantics extended"


def semantics_named(name: str, world: Mapping[str, Any] | None = None) -> Semantics:
    if name not in _MAKERS:
        hint = did_you_mean(str(name), NAMES) or f"the choices are {' and '.join(NAMES)}"
        raise ClairError(f"there is no semantics called `{clipped(str(name))}`", hint=hint)
    return _MAKERS[name](world)


@frozen
class TermProgram:
    """A term, and the semantics that it was read under."""

    term: Term
    semantics: Semantics
    name: str = DEFAULT_NAME


def read_program(
    source: Source,
    *,
    syntax: str | None = None,
    unchecked: bool = False,
    semantics: str | None = None,
    world: Mapping[str, Any] | None = None,
    name: str = DEFAULT_NAME,
    free: Sequence[str] = (),
    correct: bool = True,
) -> TermProgram:
    """Reads a program in any notation.

    `semantics`, when given, overrides its `#semantics` line. `free` names free variables that it need not declare.
    With `correct`, the hint of an error shows the corrected text, if one is found.
    """
    if syntax is not None:
        _check_syntax_name(syntax)
    source, declared = without_directive(source)
    chosen = semantics_named(semantics or declared or LEAN.name, world)
    if declared == chosen.name:
        source = directed(source, declared)
    try:
        return TermProgram(_read(source, syntax, unchecked, chosen, free), chosen, name)
    except LimitError:
        raise
    except ClairError as error:
        advised = _with_advice_to_switch(error, source, syntax, chosen, free)
        if correct and syntax in (None, "ml"):
            attempt = cache(partial(_error_in_ml, unchecked=unchecked, free=free))
            advised = _with_correction(error, advised, source, attempt, chosen, declared)
        raise advised from None


def without_directive(source: Source) -> tuple[Source, str | None]:
    directive = _DIRECTIVE.match(source.text) if "#semantics" in source.text else None
    if directive is None:
        return source, None
    start, end = directive.span(1)
    try:
        semantics_named(directive[2])
    except ClairError as error:
        raise ClairError(error.message, Origin(source, start, end), error.hint) from None
    return source._replace(text=source.text[:start] + " " * (end - start) + source.text[end:]), directive[2]


def _read(source: Source, syntax: str | None, unchecked: bool, semantics: Semantics, free: Sequence[str] = ()) -> Term:
    opening = source.text.lstrip()[:1]
    named_json = source.name.lower().endswith(".json") and opening in ('"', "[")
    if syntax == "json" or (syntax is None and (opening == "{" or named_json)):
        if found := _OTHER_FORMAT.search(source.text, 0, _HEAD):
            commands = {"trace": "conform, diff and view", "graph": "explain and revise"}[found[1]]
            message = f"this is a {found[1]}, where a program is wanted"
            raise ClairError(message, Origin(source, *found.span()), f"the commands {commands} read it")
        return semantics.decoder.read(source)
    if len(source.text.encode()) > current_limits().source:
        raise over_limit("source", source.name)
    failures: list[tuple[int, ClairError]] = []
    for kind in _readers(syntax, semantics):
        reader = kind(source, unchecked=unchecked, free=free)
        try:
            return reader.read()
        except LimitError:
            raise
        except ClairError as error:
            failures.append((reader.progress, error))
    raise max(failures, key=lambda failure: failure[0])[1]


def _readers(syntax: str | None, semantics: Semantics) -> Iterator[type[Reader]]:
    if syntax in (None, "ml"):
        yield semantics.reader
    from clair_machine.syntax.prefix_reader import LeanReader, SexprReader

    yield from (reader for name, reader in (("sexpr", SexprReader), ("lean", LeanReader)) if syntax in (None, name))


def _with_advice_to_switch(
    error: ClairError, source: Source, syntax: str | None, tried: Semantics, free: Sequence[str]
) -> ClairError:
    """`error`, or a better one if the text reads under a wider semantics."""
    for name in NAMES[NAMES.index(tried.name) + 1 :]:
        try:
            with Findings():  # this reading is only a trial
                _read(source, syntax, False, semantics_named(name), free)
        except ClairError as other:
            if error.origin and other.origin and other.origin.start > error.origin.start and not error.hint:
                error.hint = f"if this is the {name} language, {HOW_TO_SWITCH}"
        else:
            message = f"this belongs to the {name} semantics, but the program is read under {tried.name}"
            return ClairError(message, error.origin, HOW_TO_SWITCH)
    return error


def _error_in_ml(source: Source, semantics: Semantics, *, unchecked: bool, free: Sequence[str]) -> ClairError | None:
    try:
        with Findings():  # this reading is only a trial
            semantics.reader(source, unchecked=unchecked, free=free).read()
    except ClairError as error:
        return error
    return None


def _with_correction(
    error: ClairError,
    advised: ClairError,
    source: Source,
    error_in: Callable[..., ClairError | None],
    tried: Semantics,
    declared: str | None,
) -> ClairError:
    """`advised`, with a hint that shows a corrected text if one reads under `tried` or under a wider semantics."""
    from clair_machine.syntax.corrections.search import LONGEST_TEXT, as_hint, corrected

    if len(source.text) > LONGEST_TEXT or (in_ml := error_in(source, semantics=tried)) is None:
        return advised
    is_from_ml = in_ml.message == error.message
    if not is_from_ml and _OTHER_NOTATION.search(source.text):
        return advised
    words = semantics_named(NAMES[-1]).reader.words
    for semantics in map(semantics_named, NAMES[NAMES.index(tried.name) :]):
        if found := corrected(source, partial(error_in, semantics=semantics), words):
            switches = semantics.name != tried.name
            directive = f"#semantics {semantics.name}" if switches or declared == semantics.name else None
            advised = advised if is_from_ml or not found.reasons else in_ml
            advised.hint = as_hint((HOW_TO_SWITCH,) * switches + found.reasons, source.text, found.text, directive)
            break
    return advised


def written(node: Node, syntax: str = "ml", width: int | None = None, semantics: Semantics = LEAN) -> str:
    """Prints the whole of `node` as text that reads back equal.

    With no `width` it is one line, below a `#free` line if it has named free variables.
    """
    _check_syntax_name(syntax)
    if syntax == "json":
        return to_json(node)
    notation = semantics.notation
    if syntax != "ml":
        from clair_machine.syntax import prefix_printer

        notation = prefix_printer.SEXPR if syntax == "sexpr" else prefix_printer.LEAN
    free = declared_in(node) if isinstance(node, Term) and syntax != "lean" else ()
    if free and not set(free).intersection(semantics.notation.reserved):
        return f"#free {' '.join(free)}\n{printed(node, notation, width)}"
    return printed(node, notation, width, free_names=False)


def _check_syntax_name(syntax: str) -> None:
    if syntax not in SYNTAXES:
        hint = did_you_mean(syntax, SYNTAXES) or f"the choices are {', '.join(SYNTAXES)}"
        raise ClairError(f"there is no notation called `{clipped(syntax)}`", hint=hint)
