"""Prints a term for display: it marks one subterm, shows functions by name, and elides what exceeds a budget."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from operator import is_
from typing import Any, TypeAlias

from attrs import evolve

from clair_machine.base.marks import LANDED_END, LANDED_START, MARK_END, MARK_START
from clair_machine.calculus.nodes import Node, constructor
from clair_machine.calculus.terms import Let, Term, along, replaced_at
from clair_machine.seam.options import SCREENFUL, Definition
from clair_machine.syntax.ml_printer import LAYOUTS, ML, layout
from clair_machine.syntax.naming import binder_of
from clair_machine.syntax.printing import ATOM, Layout, Notation, printed

_LEVELS_KEPT_ABOVE_MARK = 12
_LONGEST_STRING = 300
_LONGEST_LIST = 30
_MARKS, _LANDED = (MARK_START, MARK_END), (LANDED_START, LANDED_END)

_Routes: TypeAlias = dict[Any, Any]
"""Paths as a tree. A position leads to the routes of that subterm, and a pair of marks says that a path ends here."""
_NO_ROUTES: _Routes = {}


@constructor("marked")
class _Marked(Term):
    start: str
    subterm: Term
    end: str


@constructor("folded")
class _Folded(Term):
    """Stands in for a node of any sort."""


@constructor("named")
class _Named(Term):
    name: str


@layout(_Marked)
def _marked(term: _Marked) -> Layout:
    level, pieces = LAYOUTS[type(term.subterm)](term.subterm)
    return level, [term.start, *pieces, term.end]


_FOLDED = _Folded()
LAYOUTS[_Folded] = lambda _: (ATOM, ["…"])
LAYOUTS[_Named] = lambda term: (ATOM, [term.name])


def display(
    node: Node,
    mark: Sequence[int] | None = None,
    *,
    width: int | None = None,
    indices: bool = False,
    budget: int | None = SCREENFUL,
    notation: Notation = ML,
    names: Sequence[Definition] = (),
    landed: Iterable[Sequence[int]] = (),
) -> str:
    """`node` in ML style, with the subterm at the path `mark` between `MARK_START` and `MARK_END`.

    Of a larger node, only about `budget` nodes near the mark are shown, with `…` for the others, and very long
    numbers and strings are cut. The work then follows the budget and not the term. Functions among `names` are shown
    by name, and the subterms at the paths `landed` are marked as such. With no budget, everything is written out.
    """
    if not isinstance(node, Term):
        mark = None
    elif budget is None and mark is not None:
        node = replaced_at(node, mark, _Marked(MARK_START, along(node, mark)[-1], MARK_END))
    if budget is None:
        return printed(node, notation, width, indices=indices)
    routes: _Routes = {}
    for path in landed:
        _route(routes, path)[_LANDED] = True
    above = ""
    if mark is not None and isinstance(node, Term):
        if len(mark) > max(budget // 4, _LEVELS_KEPT_ABOVE_MARK):
            outer, mark = mark[:-_LEVELS_KEPT_ABOVE_MARK], mark[-_LEVELS_KEPT_ABOVE_MARK:]
            above, node, routes = "… ", along(node, outer)[-1], _route(routes, outer)
        _route(routes, mark)[_MARKS] = True
    folding = _Folding(() if indices else names)
    node = folding.folded(_Cell(node, routes, frozenset()), mark or (), budget)
    if unbound := folding.used - folding.binders:  # or the printer might choose one of them for a binder
        notation = evolve(notation, reserved={*notation.reserved, *unbound})
    return above + printed(node, notation, width, indices=indices, brief=True) + above[::-1]


def folded(node: Node, budget: int) -> Node:
    """`node` with stand-ins for all but about `budget` of its nodes."""
    return _Folding(()).folded(_Cell(node, {}, frozenset()), (), budget)


def name_of(term: Node, names: Iterable[Definition]) -> str | None:
    """The name of a copy of a definition. An equal function that was written elsewhere is no copy."""
    if not isinstance(term, Term) or term.reach or not term.is_value or term.origin is None:
        return None
    return next((each.name for each in names if each.term.origin is term.origin and each.term == term), None)


def _route(routes: _Routes, path: Sequence[int]) -> _Routes:
    for position in path:
        routes = routes.setdefault(position, {})
    return routes


class _Cell:
    """One place in a tree."""

    __slots__ = ("children", "inner", "node", "routes", "shadowed")

    def __init__(self, node: Node, routes: _Routes, shadowed: frozenset[str]) -> None:
        self.node, self.routes = node, routes
        self.shadowed = shadowed
        """The names of definitions that a binder around this place has too."""
        self.inner: list[_Cell] | None = None
        """The cells of its children, once it is opened."""
        self.children: Sequence[Node] = ()
        """The nodes that those cells began with."""


class _Folding:
    def __init__(self, names: Sequence[Definition]) -> None:
        self._names = names
        self._spellings = {each.name for each in names}
        self._opened: list[_Cell] = []
        self.used: set[str] = set()
        self.binders: set[str] = set()

    def folded(self, root: _Cell, path: Sequence[int], budget: int) -> Node:
        """The root's node with its marks and names, keeping what is nearest to the end of `path`."""
        cell = root
        beside: list[_Cell] = []
        for position in path:
            onward, children = cell.routes[position], self._open(cell)
            cell = next(child for child in children if child.routes is onward)
            beside = [child for child in children if child is not cell] + beside
        queue, names, opened = [cell, *beside], self._names, self._opened
        for waiting in queue:  # breadth first: the list grows as it is read
            if names and (name := name_of(waiting.node, names)) and name not in waiting.shadowed:
                self.used.add(name)
                waiting.node = _Named(name)
            if len(opened) < budget or not waiting.node.children():
                queue += self._open(waiting)
        for cell in reversed(opened):
            if cell.inner:
                finished = [_finished(inner) for inner in cell.inner]
                if not all(map(is_, finished, cell.children)):
                    cell.node = cell.node.with_children(finished)
        return _finished(root)

    def _open(self, cell: _Cell) -> list[_Cell]:
        if _can_be_long(type(cell.node)):  # type: ignore[arg-type]
            cell.node = _shortened(cell.node)
        node, routes, outer = cell.node, cell.routes, cell.shadowed
        cell.children = children = node.children()
        cell.inner = inner = []
        for child in children:
            inner.append(_Cell(child, _NO_ROUTES, outer))
        if children and (routes or self._names) and isinstance(node, Term):
            subterms = [each for each in inner if isinstance(each.node, Term)]
            for position, subterm in enumerate(subterms) if routes else ():
                subterm.routes = routes.get(position, _NO_ROUTES)
            if self._names and _binds(type(node)):  # type: ignore[arg-type]
                for subterm, shadowed in zip(subterms, self._shadows(node, outer), strict=False):
                    subterm.shadowed = shadowed
        self._opened.append(cell)
        return inner

    def _shadows(self, term: Term, outer: frozenset[str]) -> Iterator[frozenset[str]]:
        """What is shadowed in each subterm."""
        passed = 0
        for _, count in term.scoped():
            # A let counts in its bound term too, where its name would look like recursion.
            positions = range(1) if isinstance(term, Let) else range(passed, passed + count)
            bound = {binder_of(term, position).name for position in positions}
            self.binders |= bound
            passed += count
            yield outer | (bound & self._spellings) if bound else outer


def _finished(cell: _Cell) -> Node:
    node: Any = _FOLDED if cell.inner is None else cell.node
    for start, end in (_LANDED, _MARKS) if cell.routes else ():
        if (start, end) in cell.routes:
            node = _Marked(start, node, end)
    return node  # type: ignore[no-any-return]


@cache
def _binds(kind: type[Node]) -> bool:
    return any(slot.binders for slot in kind.slots)


@cache
def _can_be_long(kind: type[Node]) -> bool:
    return any(slot.sort is str or slot.many for slot in kind.slots)


def _shortened(node: Node) -> Node:
    def cut(field: Any) -> Any:
        if isinstance(field, str) and len(field) > _LONGEST_STRING:
            return field[:_LONGEST_STRING] + "…"
        if isinstance(field, tuple) and len(field) > _LONGEST_LIST and not isinstance(node, Term):
            return (*field[:_LONGEST_LIST], _FOLDED)
        return field

    fields = node.fields()
    shortened = list(map(cut, fields))
    return node if all(new is old for new, old in zip(shortened, fields, strict=True)) else node.with_fields(shortened)
