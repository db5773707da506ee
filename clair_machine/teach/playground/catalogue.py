"""What the playground offers: its languages, its examples and the lessons of the tutorial."""

import json
import re
import tomllib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from clair_machine.base.errors import ClairError
from clair_machine.base.files import name_for, name_of, read_source
from clair_machine.base.phrases import listed
from clair_machine.programs.strategies import STRATEGIES
from clair_machine.seam import table
from clair_machine.seam.findings import Code
from clair_machine.seam.language import Language
from clair_machine.seam.signs import read_input
from clair_machine.teach.page.texts import JsonObject
from clair_machine.teach.playground.programs import DOCUMENT, FUELS, Draft, offered
from clair_machine.teach.playground.questions import questions_for
from clair_machine.teach.tutorial import Lesson, lessons

_LEFT_OUT_OF_SITE = Code("left-out-of-site", "A file among the exercises cannot run in the playground.")

_HERE = Path(__file__).parent
_NUMBER_FOR_ORDER = re.compile(r"^\d+-(?=\D)")


class Example(NamedTuple):
    title: str
    draft: Draft
    file: str
    """What messages call it."""


def choices() -> JsonObject:
    """What the page must know of each language, and of belief documents, before it runs anything."""
    document: JsonObject = {
        "title": "Belief document",
        "strategies": {},
        "worldSuffix": None,
        "takesFuel": False,
        "questions": [],
    }
    return {language.name: _described(language) for language in offered()} | {DOCUMENT: document}


def _described(language: Language[Any]) -> JsonObject:
    is_clair = language.teaching.has_terms
    others = {name: strategy.title for name, strategy in STRATEGIES.items()}
    return {
        "title": f"CLAIR: {language.name}" if is_clair else language.name.capitalize(),
        "hasLambda": is_clair,
        "strategies": {"": "call by value"} | others if is_clair else {},
        "worldSuffix": table.world_suffix(language),
        "takesFuel": language.traits.default_fuel < FUELS[-1],
        "questions": questions_for(language),
    }


def own_examples() -> list[Example]:
    """The files in examples/. A file's name is its title, after a number that gives the order."""
    return [
        example._replace(title=_NUMBER_FOR_ORDER.sub("", example.title).replace("-", " ").capitalize())
        for example in examples_in([_HERE / "examples"])
    ]


def examples_in(paths: Iterable[Path]) -> list[Example]:
    """The programs in these files and folders, each with the world that lies beside it."""
    return [_example(file) for path in paths for file in (_programs_in(path) if path.is_dir() else [path])]


def _programs_in(folder: Path) -> Iterator[Path]:
    suffixes = list(dict.fromkeys(language.traits.suffix for language in offered()))
    try:
        files = sorted((file for file in folder.iterdir() if not file.name.startswith(".")), key=_naturally)
    except OSError as error:
        raise ClairError(f"cannot read {name_of(folder)}: {(error.strerror or str(error)).lower()}") from None
    programs = [file for file in files if file.suffix.lower() in suffixes and not file.is_dir()]
    if not programs:
        raise ClairError(f"{name_of(folder)} holds no program", hint=f"a program's name ends in {listed(suffixes)}")
    for file in files:
        if file in programs:
            yield file
        elif file.is_dir() or file.suffix.lower() in table.suffixes():
            reason = "it is a folder" if file.is_dir() else "its language cannot run in a browser"
            _LEFT_OUT_OF_SITE.report(f"{name_of(file)} is left out, since {reason}")


def _naturally(file: Path) -> list[str | int]:
    """Puts `week2` before `week10`."""
    return [int(part) if at % 2 else part for at, part in enumerate(re.split("([0-9]+)", file.name.casefold()))]


def _example(file: Path) -> Example:
    language = table.language_named(table.name_by_suffix(file))
    if not language.traits.self_contained:
        raise ClairError(f"{name_of(file)} is in {language.name}, which needs other programs than a browser")
    source = read_input(file)
    suffix = table.world_suffix(language)
    beside = file.with_name(file.stem + suffix) if suffix else None
    world = read_source(beside).text if beside and beside.is_file() else ""
    return Example(name_for(file), Draft(language.name, source.text.rstrip(), world.rstrip()), source.name)


def tutorial() -> list[tuple[JsonObject, Draft]]:
    """Each lesson's words and its program."""
    rewordings = tomllib.loads((_HERE / "lessons.toml").read_text(encoding="utf-8"))
    return [(_words(lesson, rewordings.get(lesson.title, {})), _draft(lesson)) for lesson in lessons()]


def _words(lesson: Lesson, rewording: JsonObject) -> JsonObject:
    def paragraphs(text: str) -> list[str]:
        found = [" ".join(paragraph.split()) for paragraph in text.split("\n\n")]
        for old, new in rewording.get("instead", []):
            found = [paragraph.replace(old, new).strip() for paragraph in found]
        return found

    task = " ".join(rewording.get("task", "step forward to the end.").split())
    words = {"title": lesson.title, "text": paragraphs(lesson.text), "task": task, "moral": paragraphs(lesson.moral)}
    return words | {"indices": lesson.indices}


def _draft(lesson: Lesson) -> Draft:
    world = "\n".join(f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in (lesson.world or {}).items())
    return Draft(lesson.semantics, lesson.program, world)
