"""The table of languages. It is the only place that imports by name, so that a run loads no language but its own."""

from importlib import import_module
from pathlib import Path, PurePath
from typing import Any, NamedTuple

from attrs import evolve

from clair_machine.base.errors import ClairError, Source, clipped, did_you_mean
from clair_machine.base.files import DEFAULT_NAME
from clair_machine.base.limits import Limits, current_limits
from clair_machine.base.phrases import listed
from clair_machine.seam.language import Language, Program
from clair_machine.seam.options import Options, World
from clair_machine.seam.signs import as_no_program


class Entry(NamedTuple):
    suffix: str
    module: str
    """It has a function `language_named(name)`."""


LANGUAGES = {
    "lean": Entry(".clair", "clair_machine.programs.language"),
    "extended": Entry(".clair", "clair_machine.programs.language"),
    "argon": Entry(".ar", "clair_machine.reasoners.argon.language"),
    "plain": Entry(".plain", "clair_machine.reasoners.plain.language"),
    "forthel": Entry(".ftl", "clair_machine.reasoners.forthel.language"),
}
DEFAULT = "lean"


def language_named(name: str, world: World | None = None) -> Language[Any]:
    if name not in LANGUAGES:
        hint = did_you_mean(str(name), LANGUAGES) or f"the choices are {listed(LANGUAGES, 'and')}"
        raise ClairError(f"there is no semantics called `{clipped(str(name))}`", hint=hint)
    language: Language[Any] = import_module(LANGUAGES[name].module).language_named(name)
    return language if world is None else language.in_world(world)


def suffixes() -> list[str]:
    """Each suffix once, with that of the default language first."""
    return list(dict.fromkeys(entry.suffix for entry in LANGUAGES.values()))


def name_by_suffix(file: str | PurePath, otherwise: str = DEFAULT) -> str:
    """The language that a file's suffix picks. `otherwise` is taken if it fits the suffix, or if no language does."""
    suffix = PurePath(file).suffix.lower()
    fitting = [name for name, entry in LANGUAGES.items() if entry.suffix == suffix]
    return fitting[0] if fitting and otherwise not in fitting else otherwise


def language_for(options: Options) -> Language[Any]:
    """The language that the options name, or else the one that the file's suffix picks."""
    return language_named(options.semantics or name_by_suffix(options.path or ""))


def read(source: Source, options: Options, name: str = DEFAULT_NAME) -> Program:
    """Reads a program of any language."""
    return read_as(language_for(options), source, options, name)


def read_as(language: Language[Any], source: Source, options: Options, name: str = DEFAULT_NAME) -> Program:
    """Reads a program of this language, or of one that its text names."""
    try:
        with limits_for(language):
            return language.read(source, options)._replace(name=name)
    except ClairError as error:
        raise as_no_program(error, source) from None


def load_world(language: Language[Any], path: str | Path) -> World:
    if language.traits.world_file is None:
        raise ClairError(f"a program in {language.name} has no world")
    return language.traits.world_file.load(path)


def world_suffix(language: Language[Any]) -> str | None:
    """How the file ends that holds the world of a program beside it."""
    return language.traits.world_file.suffix if language.traits.world_file else None


def limits_for(language: Language[Any]) -> Limits:
    """The current limits, with the language's own default for source text unless the user chose another."""
    limits = current_limits()
    is_default = language.traits.source_limit is not None and limits.source == Limits().source
    return evolve(limits, source=language.traits.source_limit or 0) if is_default else limits
