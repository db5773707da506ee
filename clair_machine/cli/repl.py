"""`clair repl`: steps through programs, forwards and back."""

import sys

import click

from clair_machine.base.errors import ClairError
from clair_machine.base.files import STANDARD_STREAM, name_of, opened
from clair_machine.base.marks import with_marks
from clair_machine.cli import inputs, options, stepping, terminal
from clair_machine.cli.language_flags import LanguageCommand
from clair_machine.cli.reporter import warn
from clair_machine.seam import table
from clair_machine.seam.findings import Finding

_WELCOME = """\
CLAIR, one step at a time. New here? Type :tutorial
Or type a term, such as (\\x:Nat. (x, x)) 7, and press Enter for each step.
:help lists the commands, and :quit leaves."""


class _Terminal:
    def width(self) -> int:
        return terminal.width()

    def say(self, text: str, colour: str | None = None) -> None:
        terminal.show(terminal.styled(text, colour) if colour else text)
        sys.stdout.flush()

    def complain(self, error: ClairError) -> None:
        terminal.complain(error)

    def warn(self, finding: Finding) -> None:
        warn(finding)


class _Plain(_Terminal):
    def say(self, text: str, colour: str | None = None) -> None:
        print(with_marks(text), flush=True)

    def complain(self, error: ClairError) -> None:
        print(f"error: {error}", file=sys.stderr, flush=True)


@click.command("repl", cls=LanguageCommand)
@inputs.program_input
@options.fuel
@stepping.showing
@stepping.strategy()
@click.option("--indices", is_flag=True, help="Show de Bruijn indices in place of names.")
@options.limits
def command(
    given: inputs.Input, fuel: int | None, showing: stepping.Showing, strategy: str | None, indices: bool
) -> None:
    """Step through programs, forwards and back. FILE is a program or a trace to start with.

    Piped input is run as a script. An error does not end it, but makes the exit status 2.

    \b
    Example:
      clair repl examples/reinstatement.clair
    """
    from clair_machine.teach.repl.session import Session
    from clair_machine.teach.repl.settings import open_source

    reading = given.reading
    interactive = given.file != STANDARD_STREAM and all(
        stream and stream.isatty() for stream in (sys.stdin, sys.stdout)
    )
    language = given.language()
    given.check_flags(language)
    if indices:
        table.refuse_unless_shared(language, "indices")
    if reading.world is not None:
        language = language.in_world(reading.world)
    if strategy is not None:
        language = language.teaching.under(strategy)
    session = Session(
        _Terminal() if interactive else _Plain(),
        language,
        chosen=language.name,
        options=reading._replace(semantics=None, console=terminal.Person() if interactive else None),
        chosen_fuel=fuel,
        strategy=strategy if language.teaching.caveat else None,
        expand=showing.expand,
        pace=showing.pace._replace(only=frozenset()),
    )
    session.view = session.view._replace(indices=indices)
    if given.given:
        open_source(session, given.source(), given.file or STANDARD_STREAM, semantics=reading.semantics)
    showing.check(session.language)  # only now is a `#semantics` line known, and so the rules
    session.pace = showing.pace
    if interactive:
        from clair_machine.teach.repl.prompt import converse

        is_fresh = not given.given and language.traits.suffix == table.suffixes()[0]
        session.screen.say(_WELCOME if is_fresh else ":help lists the commands.")
        converse(session)
    elif given.file != STANDARD_STREAM:
        from clair_machine.teach.repl.script import play

        with opened(STANDARD_STREAM) as lines:
            clean = play(session, lines, name_of(STANDARD_STREAM))
        sys.exit(terminal.SUCCESS if clean else terminal.BAD_INPUT)
