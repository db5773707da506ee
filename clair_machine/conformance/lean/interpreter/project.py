"""The declarations of a Lean module and of all that it imports, and what a name means at each of them."""

import hashlib
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from itertools import takewhile
from pathlib import Path

from attrs import evolve

from clair_machine.base.errors import ClairError, Source, clipped
from clair_machine.base.files import name_of, read_source, source_from
from clair_machine.base.recursion import Recursive, unwind
from clair_machine.conformance.lean.interpreter.commands import (
    Command,
    bound_names,
    commands_of,
    outside_brackets,
    structure_constructor,
    structure_fields,
)
from clair_machine.conformance.lean.interpreter.scopes import (
    PRELUDE,
    Declaration,
    Opened,
    Scope,
    joined,
    outwards,
)
from clair_machine.conformance.lean.interpreter.tokens import DECLARATIONS, Token, tokens_of, unexpected, unsupported
from clair_machine.seam.findings import Code

_IMPORT_NOT_READ = Code("import-not-read", "A module that the Lean text imports is not read.")

_LIBRARIES = {"Init", "Lean", "Std", "Batteries", "Mathlib", "Aesop", "Qq", "Plausible"}


class Project:
    def __init__(self, package: Path, module: str) -> None:
        """`package` is the folder of the modules whose names begin as `module`'s does. Others may lie beside it."""
        self.declarations: dict[str, list[Declaration]] = {}
        self.commands: list[tuple[Command, Scope]] = []
        self.files: list[Path] = []
        self._package, self._package_name = package, module.partition(".")[0]
        self._namespaces = {"Nat", "Rat", "String"}
        self._exports: dict[str, list[tuple[str, Scope]]] = {}
        self._sources: dict[str, Source] = {}
        self._imports: dict[str, frozenset[str]] = {}
        self._declare(_prelude(), Scope(PRELUDE, frozenset()))
        unwind(self._read(module, None))

    def digest(self) -> str:
        """SHA-256 of the modules that were read. Line endings, encodings and the folder's place make no difference."""
        texts = [f"{module}\0{source.text}\0" for module, source in sorted(self._sources.items())]
        return hashlib.sha256("".join(texts).encode()).hexdigest()

    def _path_of(self, module: str) -> Path:
        *folders, name = module.split(".")
        if folders[:1] == [self._package_name]:
            return self._package.joinpath(*folders[1:], f"{name}.lean")
        beside = self._package.parent if self._package.name == self._package_name else self._package / ".."
        return beside.joinpath(*folders, f"{name}.lean")

    def _read(self, module: str, imported_at: Token | None) -> Recursive[None]:
        if module in self._imports:
            return
        path = self._path_of(module)
        origin = imported_at.origin if imported_at else None
        if module in self._sources:
            raise ClairError(f"`{clipped(module)}` imports itself", origin)
        if not path.is_file():
            raise ClairError(f"the module `{clipped(module)}` is missing: there is no file {name_of(path)}", origin)
        self.files.append(path)
        source = self._sources[module] = read_source(path)
        commands = commands_of(tokens_of(source))
        imports = {PRELUDE}
        for command in commands:
            if command.keyword.kind != "import" or (name := _sole_name(command)).partition(".")[0] in _LIBRARIES:
                continue
            if name.startswith(f"{self._package_name}.") or self._path_of(name).is_file():
                yield self._read(name, command.body[0])
                imports |= {name, *self._imports[name]}
            else:
                message = f"`{clipped(name)}` is not read, so any instance or notation that it declares is not seen"
                _IMPORT_NOT_READ.report(message, command.body[0].origin)
        self._imports[module] = frozenset(imports)
        self._declare(commands, Scope(module, self._imports[module]))

    def _declare(self, commands: list[Command], scope: Scope) -> None:
        enclosing: list[tuple[str, Scope]] = []  # one for each part of the name of a namespace or section
        before_in: Scope | None = None
        for command in commands:
            keyword, body = command.keyword.kind, command.body
            if not (enclosing and enclosing[-1][0] == "mutual"):
                scope = evolve(scope, position=len(self.commands))
            if command.has("local"):
                scope = evolve(scope, local=scope.local | {scope.position})
            self.commands.append((command, scope))
            for_one_command = keyword in ("open", "variable", "set_option") and body and body[-1].kind == "in"
            if for_one_command:
                before_in = before_in or scope
            if keyword in ("namespace", "section", "mutual"):
                for part in (_sole_name(command) if body or keyword == "namespace" else "").split("."):
                    enclosing.append(("mutual" if keyword == "mutual" else part, scope))
                    if keyword == "namespace":
                        scope = evolve(scope, namespace=joined(scope.namespace, part))
                        self._namespaces.add(scope.namespace)
            elif keyword == "end":
                for part in reversed((_sole_name(command) if body else "").split(".")):
                    if not enclosing or enclosing[-1][0] not in (part, part or "mutual"):
                        raise ClairError("this `end` does not match what is open", command.keyword.origin)
                    scope = enclosing.pop()[1]
            elif keyword == "open":
                scope = self._open(command, scope)
            elif keyword == "variable":
                scope = _with_variables(scope, body)
            elif keyword == "export":
                for opened in self._open(command, scope).opened[len(scope.opened) :]:
                    for name in opened.only or ():
                        target = joined(opened.namespace, name), scope
                        self._exports.setdefault(joined(scope.namespace, name), []).append(target)
            elif keyword in DECLARATIONS and body and body[0].kind == "name":
                self._add_declaration(command, scope)
            if before_in and not for_one_command:
                scope, before_in = before_in, None

    def _add_declaration(self, command: Command, scope: Scope) -> None:
        token = command.body[0]
        name = joined(scope.namespace, token.text)
        if token.text.startswith("_root_."):
            name = token.text.removeprefix("_root_.")
        else:  # the body of `def A.f` lies in the namespace `A`
            scope = evolve(scope, namespace=name.rpartition(".")[0])
        declared = [Declaration(name, token, command, scope)]
        if command.keyword.kind == "inductive":
            labels = [after for bar, after in zip(command.body, command.body[1:], strict=False) if bar.kind == "|"]
            declared += [Declaration(joined(name, label.text), label, command, scope, declared[0]) for label in labels]
        elif command.keyword.kind == "structure":
            label, whole = structure_constructor(command) or token._replace(text="mk"), declared[0]
            declared.append(Declaration(joined(name, label.text), label, command, scope, whole))
            fields = [field for line in structure_fields(command) for field in bound_names(line)]
            declared += [Declaration(joined(name, f.text), f, command, scope, None, whole) for f in fields]
        for declaration in declared:
            self.declarations.setdefault(declaration.name, []).append(declaration)
            self._namespaces.update(outwards(declaration.name))

    def _open(self, command: Command, scope: Scope) -> Scope:
        body = command.body
        notations_only = bool(body) and body[0].kind == "scoped"
        body = body[notations_only:]
        end = outside_brackets(body, "(", "hiding", "renaming", "in")
        form, listed = body[end].kind if end < len(body) else "", [t.text for t in body[end:] if t.kind == "name"]
        renamed = tuple(zip(listed[::2], listed[1::2], strict=False)) if form == "renaming" else ()
        only = listed if form == "(" else [] if notations_only or renamed else None
        hidden = listed if form == "hiding" else []
        for token in body[:end]:
            if token.kind != "name":
                raise unexpected(token, "a namespace")
            nearest = [joined(outer, token.text) for outer in (*outwards(scope.namespace), "")]
            found = [name for name in nearest if name in self._namespaces][:1]
            found += self._namespaces & {joined(opened.namespace, token.text) for opened in scope.opened}
            scope = evolve(scope, opened=(*scope.opened, *[Opened(name, only, hidden, renamed) for name in found]))
        return scope

    def find(self, name: str, scope: Scope) -> list[Declaration]:
        """What is declared under this full name and can be seen from `scope`."""
        return [
            found
            for found in self.declarations.get(name, ())
            if scope.sees(found.scope) and (found.scope.module == scope.module or not found.command.has("private"))
        ]

    def meanings(self, name: str, scope: Scope) -> list[Declaration]:
        """Lean's order: the innermost namespace that has the name, else the root and all open namespaces alike."""

        def inside(namespace: str) -> list[Declaration]:
            full = joined(namespace, name)
            found = [d for d in self.find(full, scope) if "." in name or d.owner or not d.command.has("protected")]
            exported = [target for target, place in self._exports.get(full, ()) if scope.sees(place)]
            return found + [declaration for target in exported for declaration in self.find(target, scope)]

        if name.startswith("_root_."):
            return self.find(name.removeprefix("_root_."), scope)
        for namespace in outwards(scope.namespace):
            if found := inside(namespace):
                return found
        found = inside("")
        if not (found and "." in name):
            for namespace, only, hidden, renamed in scope.opened:
                found += [d for old, new in renamed if new == name for d in self.find(joined(namespace, old), scope)]
                if name not in hidden and (only is None or name.partition(".")[0] in only):
                    found += inside(namespace)
        return list(dict.fromkeys(found))

    def resolve(
        self, name: str, scope: Scope, token: Token, fits: Callable[[Declaration], bool] = lambda _: True
    ) -> Declaration | None:
        """The one meaning of a name, if it has any. Of several, it is the only one that `fits`."""
        if name in scope.variables:
            raise unsupported(f"`{clipped(name)}`, which `variable` introduces,", token.origin)
        found = self.meanings(name, scope)
        if len(found) > 1:
            found = list(filter(fits, found)) or found
        if len(found) > 1:
            choices = " and ".join(f"`{clipped(meaning.name)}` ({meaning.token.origin})" for meaning in found[:2])
            raise unsupported(f"choosing between {choices}", token.origin)
        return found[0] if found else None


@cache
def _prelude() -> list[Command]:
    text = files(__package__).joinpath("prelude.lean").read_text(encoding="utf-8")
    return commands_of(tokens_of(source_from(text, PRELUDE)))


def _with_variables(scope: Scope, binders: list[Token]) -> Scope:
    """`variable {α : Type}` gives type parameters. Any other name that it binds is refused where it is used."""
    types = set(scope.type_variables)
    for at, token in enumerate(binders):
        names = list(takewhile(lambda name: name.kind == "name", binders[at + 1 :]))
        if token.kind in ("(", "{"):
            types -= {name.text for name in names}
        if token.kind == "{" and [after.kind for after in binders[at + 1 + len(names) :][:2]] == [":", "Type"]:
            types |= {name.text for name in names}
    variables = scope.variables | {name.text for name in bound_names(binders)}
    return evolve(scope, variables=variables, type_variables=frozenset(types))


def _sole_name(command: Command) -> str:
    if not command.body or command.body[0].kind != "name":
        raise ClairError(f"expected a name after `{command.keyword.text}`", command.keyword.origin)
    if len(command.body) > 1:
        raise unexpected(command.body[1])
    return command.body[0].text
