"""What happens to an entry: a command runs, a term is opened or judged, and nothing at all takes a step."""

import re

from clair_machine.base.errors import ClairError, Source
from clair_machine.programs.reading import HOW_TO_SWITCH
from clair_machine.seam.findings import Findings
from clair_machine.seam.language import Program
from clair_machine.teach.repl import guessing, moving, settings
from clair_machine.teach.repl.free_names import declare, is_free_line
from clair_machine.teach.repl.reading import DIRECTIVE, bare, could_go_on
from clair_machine.teach.repl.registry import COMMANDS, Argument, command, command_named
from clair_machine.teach.repl.session import STEP, Session

COMMAND = re.compile(r"\s*:(?!:)(\?|\w*)")

_SYNONYMS = {"exit": "quit", "exit()": "quit", "quit()": "quit", "q": "quit", "?": "help"}


@command("help", "[COMMAND]")
def help_(session: Session, argument: Argument) -> None:
    """List the commands, or explain one."""
    narrator = session.narrator
    if argument.text:
        asked = command_named(argument.text.removeprefix(":"))
        session.tell(asked.usage, STEP)
        session.screen.say("\n".join(narrator.prose(paragraph) for paragraph in asked.help))
        return
    invitation, _, examples = session.language.traits.wording.entries.partition("\n")
    session.tell(invitation, STEP)
    if examples:
        session.screen.say(examples)
    session.tell("Commands can be shortened, as in :s and :b. Tab completes.", STEP)
    has_terms = session.language.teaching.has_terms
    suitable = [known for known in COMMANDS.values() if has_terms or not known.needs_terms]
    margin = max(len(known.usage) for known in suitable) + 2
    for known in suitable:
        session.screen.say(narrator.prose(known.help[0], f"  {known.usage:{margin}}", " " * (margin + 2)))


@command("quit")
def quit_(session: Session, _: Argument) -> None:
    """Leave. So does Ctrl-D."""
    session.finished = True


def enter(session: Session, source: Source) -> bool:
    """Acts on one entry. An error is shown and changes nothing; the result is whether there was none."""
    try:
        with Findings(session.screen.warn):
            _act(session, source)
    except ClairError as error:
        session.screen.complain(_in_our_words(error, source))
        return False
    return True


def _act(session: Session, source: Source) -> None:
    if found := COMMAND.match(source.text):
        session.guessing = False
        chosen = command_named(found[1])
        argument = _after(found, source)
        if "TERM" not in chosen.parameters:
            argument = Argument(source._replace(text=re.sub(r"\s--(\s.*)?$", "", argument.source.text)))
        if argument.text and not chosen.parameters:
            raise ClairError(f"`:{chosen.name}` takes nothing after it")
        chosen.action(session, argument)
    elif not source.text.strip():
        session.guessing = False
        if session.loaded:
            moving.take_stride(session, session.pace)
    elif _is_comment(source):
        return
    elif session.guessing:
        guessing.judge_guess(session, source)
    elif is_free_line(session, source):
        declare(session, source)
    elif (directive := DIRECTIVE.match(bare(source) or "")) and not source.text[directive.end() :].strip():
        settings.semantics(session, Argument(source._replace(text=directive[1])))
    elif not isinstance(entered := _entered(session, source), str):
        session.begin(entered, settings.functions_for(session, source))
        session.show()
    elif entered:
        session.screen.say(entered)


def _entered(session: Session, source: Source) -> Program | str:
    term = session.loaded.program.term if session.loaded else None
    return session.language.enter(term, source, session.options_for(session.language))


def _after(found: re.Match[str], source: Source) -> Argument:
    return Argument(source._replace(text=re.sub(".", " ", found[0]) + source.text[found.end() :]))


def _is_comment(source: Source) -> bool:
    text = bare(source)
    return text is not None and not text.strip()


def is_unfinished(session: Session, source: Source) -> bool:
    """Whether the entry stops in the middle of a term."""
    try:
        if found := COMMAND.match(source.text):
            parameters = command_named(found[1]).parameters
            source = _after(found, source).source
            if "TERM" not in parameters or not source.text.strip():
                return False
            if "=" in parameters:
                _, equals, rest = source.text.partition("=")
                if not equals or not rest.strip():
                    return bool(equals)
                source = source._replace(text=rest)
        elif _is_comment(source) or is_free_line(session, source) or DIRECTIVE.fullmatch((bare(source) or "").rstrip()):
            return False
        with Findings():  # findings come when the entry is acted on
            _entered(session, source)
    except ClairError as error:
        return could_go_on(error, source)
    return False


def _in_our_words(error: ClairError, source: Source) -> ClairError:
    """The same error, with advice that can be followed without leaving."""
    word = source.text.strip()
    name = _SYNONYMS.get(word, word.partition(" ")[0])
    if name in COMMANDS and name != "let":
        error.hint = f"commands start with a colon: `:{name}`"
    elif name == "let" and could_go_on(error, source) and not re.search(r"\bin\b", word):
        error.hint = "go on with `in` and a term, or write `:let` to keep the name for later"
    elif error.hint:
        error.hint = error.hint.replace(HOW_TO_SWITCH, "switch with `:semantics extended`")
    return error
