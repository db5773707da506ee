"""Decides the fuel, semantics and world of a case, from its program, its golden and the command line."""

from collections.abc import Mapping
from typing import Any

from attrs import evolve, frozen

from clair_machine.base.errors import ClairError, clipped
from clair_machine.base.files import name_for, name_of, read_source
from clair_machine.base.json_values import excerpt
from clair_machine.base.numbers import brief_text
from clair_machine.conformance.goldens.cases import Case, is_there
from clair_machine.seam import table
from clair_machine.seam.findings import Code, place_in
from clair_machine.seam.language import Language, Program
from clair_machine.seam.options import Options
from clair_machine.trace.conflicts import refuse_conflict
from clair_machine.trace.records import Header

OPTION_IGNORED = Code("option-ignored", "A golden keeps a setting that an option would change.", fails_goldens=True)
_SEMANTICS_FROM_GOLDEN = Code(
    "semantics-from-golden", "Only its golden gives a program's semantics.", fails_goldens=True
)
_WORLD_FROM_GOLDEN = Code(
    "world-from-golden", "Only its golden gives a program's world or its answers.", fails_goldens=True
)


@frozen
class Settings:
    """What the user asked for, with None where they did not. An existing golden outranks it, unless forced."""

    fuel: int | None = None
    semantics: str | None = None
    world: Mapping[str, Any] | None = None
    compact: bool = False
    unchecked: bool = False


def header_for(case: Case, settings: Settings, golden: Header | None = None, *, force: bool = False) -> Header:
    """How the program runs today. A `#semantics` line and a world file belong to it, and outrank the golden.

    With `force` the golden gives only what the program would otherwise lose: a semantics or world that nobody named.
    It reports the findings of the program's reading, and those of its settings.
    """
    asked = _for_case(case, settings)
    taken = _with_golden(asked, golden, force) if golden else asked
    try:
        program = _read(case, taken, golden)
        today = Header.of(program._replace(name=name_for(case.program)), taken.fuel)
    except ClairError:
        with table.limits_for(_language(case, None)):
            for path in (case.world, case.program):
                if path and is_there(path):
                    refuse_conflict(read_source(path))
        raise
    if asked.fuel not in (None, today.fuel):
        report_ignored(case, "--fuel", f"has the fuel {brief_text(today.fuel)}")
    if not program.names_its_language:
        _report_semantics(case, asked, today.language)
    _report_world(case, asked, today.language)
    return today


def _language(case: Case, wanted: str | None) -> Language[Any]:
    """The language of the program's suffix. Where several share it, `wanted` chooses."""
    return table.language_named(table.name_by_suffix(case.program, wanted or table.DEFAULT))


def _for_case(case: Case, settings: Settings) -> Settings:
    """The settings without those that are meant for the programs of another language."""
    language = _language(case, settings.semantics)
    return evolve(
        settings,
        semantics=settings.semantics if settings.semantics == language.name else None,
        world=settings.world if "world" in language.traits.shared_flags else None,
    )


def _with_golden(settings: Settings, golden: Header, force: bool) -> Settings:
    if force:
        world = golden.language.world if settings.world is None else settings.world
        return evolve(settings, semantics=settings.semantics or golden.language.name, world=world)
    return evolve(settings, fuel=golden.fuel, semantics=golden.language.name, world=golden.language.world)


def _read(case: Case, settings: Settings, golden: Header | None) -> Program:
    language = _language(case, settings.semantics)
    if case.world and is_there(case.world):
        settings = evolve(settings, world=table.load_world(language, case.world))
    options = Options(world=settings.world, unchecked=settings.unchecked, path=case.program)
    with table.limits_for(language):
        source = read_source(case.program)
        try:
            program = language.read(source, options)
        except ClairError as error:
            if golden is None or "unchecked" not in language.traits.shared_flags:
                raise
            program = language.read(source, options._replace(unchecked=True))
            if program.term != golden.term:  # a confidence out of range passes only if the golden was made with it
                raise error from None
    return program


def report_ignored(case: Case, option: str, reason: str) -> None:
    """Reports an option that the golden outranks."""
    hint = "to change it, record the golden again with --update --force"
    OPTION_IGNORED.report(f"this golden {reason}, so {option} was ignored", place_in(name_of(case.golden)), hint)


def _report_semantics(case: Case, asked: Settings, language: Language[Any]) -> None:
    """Reports a semantics that only the golden gives."""
    if language.name == _language(case, asked.semantics).name:
        return
    if asked.semantics:
        report_ignored(case, "--semantics", f"has the semantics {language.name}")
    else:
        _SEMANTICS_FROM_GOLDEN.report(
            f"this program lacks `#semantics {language.name}`, and ran under the semantics of its golden",
            place_in(name_of(case.program)),
            "add the line, or pass the same --semantics to `clair golden`; if the golden is wrong, delete it",
        )


def _report_world(case: Case, asked: Settings, language: Language[Any]) -> None:
    """Reports a world that only the golden gives."""
    world = language.world or {}
    if world == (asked.world or {}) or case.world is None or is_there(case.world):
        return
    if asked.world is None:
        lines = "; ".join(f"{key} = {_spelled(value)}" for key, value in world.items())
        hint = "add the file"
        if "world" in language.traits.shared_flags:
            hint += ", or pass the same --world to `clair golden`"
        _WORLD_FROM_GOLDEN.report(
            "this program has no world file, and ran in the world of its golden\n"
            f"  {name_of(case.world)} would hold {clipped(lines, 200)}",
            place_in(name_of(case.program)),
            f"{hint}; if the golden is wrong, delete it",
        )
    elif language.in_world(asked.world).world is not None:  # or no golden of its semantics could take it
        report_ignored(case, "--world", "has its own world")


def _spelled(value: Any) -> str:
    return f"[{', '.join(map(excerpt, value))}]" if isinstance(value, list) else excerpt(value)
