"""Models as tables for the terminal, and as DOT."""

from collections.abc import Iterator

from clair_machine.base.errors import clipped
from clair_machine.base.tables import aligned
from clair_machine.reasoners.cpl.formulas import Formula, Kind
from clair_machine.reasoners.cpl.models import Model, evaluate
from clair_machine.seam.drawing import dot_label

_LONGEST_NAME, _LONGEST_FORMULA = 20, 50


def model_lines(formula: Formula, model: Model, margin: str = "  ") -> Iterator[str]:
    """The edges, and then the value of each subformula at each world."""
    text, names = model.logic.text, [clipped(name, _LONGEST_NAME) for name in model.names]
    for name, outgoing in zip(names, model.edges, strict=True):
        if outgoing:
            yield f"{margin}{name} sees " + ", ".join(f"{names[to]} at {text(r)}" for to, r in sorted(outgoing.items()))
    values, whole = evaluate(formula, model), len(formula.parts) - 1
    shown = [at for at, part in enumerate(formula.parts) if part.kind is not Kind.CONSTANT or at == whole]
    shown.sort(key=lambda at: formula.parts[at].kind is not Kind.ATOM)
    rows = [
        [clipped(formula.text(at, 10 * _LONGEST_FORMULA), _LONGEST_FORMULA), *(text(world[at]) for world in values)]
        for at in shown
    ]
    yield from aligned([["world", *names], *rows], margin)


def dot_lines(formula: Formula, model: Model) -> Iterator[str]:
    text, atoms = model.logic.text, formula.atoms
    yield from ["digraph model {", '  node [shape=box, style=rounded, fontname="sans-serif"];']
    yield f'  edge [fontname="sans-serif"]; fontname="sans-serif"; label={dot_label(formula.text())};'
    for world, (name, values) in enumerate(zip(model.names, evaluate(formula, model), strict=True)):
        lines = [f"{atom} = {text(model.valuations[world].get(atom, 0))}" for atom in atoms]
        label = dot_label(f"world {name}", *lines, f"formula = {text(values[-1])}")
        yield f"  w{world} [label={label}{', peripheries=2' * (world == 0)}];"
        yield from (f'  w{world} -> w{to} [label=" {text(r)}"];' for to, r in sorted(model.edges[world].items()))
    yield "}"
