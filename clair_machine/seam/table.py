"""The table of languages and of the other kinds of input.

It is the only place that imports by name, so that a command loads nothing but what its input needs.
"""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path, PurePath
from typing import Any, NamedTuple

from attrs import evolve

from clair_machine.base.errors import ClairError, Source, clipped, did_you_mean
from clair_machine.base.files import DEFAULT_NAME
from clair_machine.base.limits import Limits, current_limits
from clair_machine.base.phrases import listed
from clair_machine.seam import signs
from clair_machine.seam.findings import Findings
from clair_machine.seam.language import Language, Program
from clair_machine.seam.options import Options, World
from clair_machine.seam.subject import Opening, Subject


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


class Kind(NamedTuple):
    """A kind of input that is no program."""

    recognises: Callable[[Source, Options], bool]
    module: str
    """It has a function `subject_in(opening)`."""


def is_document(source: Source, options: Options) -> bool:
    """Whether it is a belief document, or Markdown. Text that reads as a program is one, whatever it looks like."""
    if signs.is_surely_document(source.text):
        return True
    looks_so = signs.looks_like_document(source.text) or signs.looks_like_markdown(source)
    return looks_so and not reads_as_program(source, options)


def _is_panel(source: Source, options: Options) -> bool:
    looks_so = source.name.lower().endswith(".toml") or signs.panel_table(source.text) is not None
    return looks_so and not reads_as_program(source, options)


def reads_as_program(source: Source, options: Options) -> bool:
    """Whether the text is a program. The reading is only a trial, so it reports nothing."""
    try:
        with Findings():
            read(source, options)
    except ClairError:
        return False
    return True


KINDS = (
    Kind(is_document, "clair_machine.beliefs.documents.subject"),
    Kind(_is_panel, "clair_machine.beliefs.panels.subject"),
    Kind(lambda source, _: signs.is_trace(source.text), "clair_machine.trace.subject"),
    Kind(lambda source, _: signs.is_graph(source.text), "clair_machine.programs.graphs.subject"),
)


def open_subject(opening: Opening) -> Subject:
    """Opens any input as something to ask about."""
    source, options = opening.source, opening.options
    for kind in KINDS:
        if kind.recognises(source, options):
            subject: Subject = import_module(kind.module).subject_in(opening)
            return subject
    refuse_unsuited(language_for(options), options)
    program = read(source, options, opening.name)
    return program.language.subject(program, opening)


def refuse_unsuited(language: Language[Any], options: Options) -> None:
    """Refuses the options that mean nothing to the language."""
    used = {"syntax": options.syntax, "unchecked": options.unchecked, "world": options.world is not None}
    for name, is_used in used.items():
        if is_used:
            refuse_unless_shared(language, name)
    for name in options.flags:
        if not _has_flag(language, name):
            owners = [other for other in LANGUAGES if _has_flag(language_named(other), name)]
            raise ClairError(f"--{name} belongs to {listed(owners, 'and')}, and this is {language.name}")


def refuse_unless_shared(language: Language[Any], flag: str) -> None:
    if flag not in language.traits.shared_flags:
        raise ClairError(f"--{flag} does not suit {language.name}")


def _has_flag(language: Language[Any], name: str) -> bool:
    return any(flag.name == name for flag in language.traits.flags)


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
        raise signs.as_no_program(error, source) from None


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
