"""Decides the fuel, semantics and world of a case, from its program, its golden and the command line."""

from collections.abc import Iterator, Mapping
from typing import Any

from attrs import evolve, frozen

from clair_machine.base.errors import ClairError, clipped
from clair_machine.base.files import name_for, name_of, read_source
from clair_machine.base.json_values import excerpt
from clair_machine.base.numbers import brief_text
from clair_machine.conformance.goldens.cases import Case, is_there
from clair_machine.seam import table
from clair_machine.seam.findings import Findings
from clair_machine.seam.language import Language
from clair_machine.seam.options import Options
from clair_machine.trace.caveats import Caveat, Kind
from clair_machine.trace.conflicts import refuse_conflict
from clair_machine.trace.records import Header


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
    """
    try:
        return _header_for(case, settings, golden, force)
    except ClairError:
        with table.limits_for(_language(case, None)):
            for path in (case.world, case.program):
                if path and is_there(path):
                    refuse_conflict(read_source(path))
        raise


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


def _header_for(case: Case, settings: Settings, golden: Header | None, force: bool) -> Header:
    settings = _for_case(case, settings)
    if golden and force:
        world = golden.language.world if settings.world is None else settings.world
        settings = evolve(settings, semantics=settings.semantics or golden.language.name, world=world)
    elif golden:
        settings = evolve(settings, fuel=golden.fuel, semantics=golden.language.name, world=golden.language.world)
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
    return Header.of(program._replace(name=name_for(case.program)), settings.fuel)


def _names_its_language(case: Case, today: Header) -> bool:
    with Findings():  # they were reported when it was first read
        options = Options(unchecked=True, path=case.program)
        return today.language.read(read_source(case.program), options).names_its_language


def caveats_of_settings(case: Case, asked: Settings, today: Header, compact: bool) -> Iterator[Caveat]:
    """Where the golden decided how the program runs, and neither the program nor the user says the same."""
    asked = _for_case(case, asked)
    golden, semantics, world = name_of(case.golden), today.language.name, today.language.world or {}
    if asked.fuel not in (None, today.fuel):
        yield Caveat(Kind.FUEL_IGNORED, f"{golden} has the fuel {brief_text(today.fuel)}")
    if asked.compact and not compact:
        yield Caveat(Kind.COMPACT_IGNORED, golden)
    if semantics != _language(case, asked.semantics).name and not _names_its_language(case, today):
        if asked.semantics:
            yield Caveat(Kind.SEMANTICS_IGNORED, f"{golden} has the semantics {semantics}")
        else:
            yield Caveat(Kind.SEMANTICS_FROM_GOLDEN, f"{name_of(case.program)} lacks `#semantics {semantics}`")
    if world != (asked.world or {}) and case.world and not is_there(case.world):
        if asked.world is None:
            lines = "; ".join(f"{key} = {_spelled(value)}" for key, value in world.items())
            yield Caveat(Kind.WORLD_FROM_GOLDEN, f"{name_of(case.world)} would hold {clipped(lines, 200)}")
        elif today.language.in_world(asked.world).world is not None:  # or no golden of its semantics could take it
            yield Caveat(Kind.WORLD_IGNORED, golden)


def _spelled(value: Any) -> str:
    return f"[{', '.join(map(excerpt, value))}]" if isinstance(value, list) else excerpt(value)
