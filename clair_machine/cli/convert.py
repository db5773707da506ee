"""`clair convert`: prints a program in another notation."""

import click

from clair_machine.base.files import writing
from clair_machine.calculus.free_names import declared_in
from clair_machine.calculus.omitted import omits_types
from clair_machine.cli import inputs, options, terminal
from clair_machine.cli.options import count
from clair_machine.programs.reading import written
from clair_machine.programs.semantics import LEAN
from clair_machine.seam.findings import Code, Severity
from clair_machine.seam.options import SYNTAXES
from clair_machine.syntax.printing import printed

_NOT_CARRIED = Code(
    "not-carried-over", "`convert` writes a notation that cannot hold all that the program has.", Severity.NOTE
)


@click.command("convert")
@inputs.program_input
@click.option("--to", "target", type=click.Choice([*SYNTAXES, "latex"]), required=True, help="The notation to print.")
@click.option("--width", type=count(0), metavar="N", help="Break lines at N columns, or never for 0.")
@click.option("--with-types", is_flag=True, help="Write out the types that were left out, as `check` infers them.")
@options.output
@options.limits
def command(given: inputs.Input, target: str, width: int | None, with_types: bool, output: str) -> None:
    """Print a program in another notation.

    \b
    Example:
      clair convert -e 'λx:Nat. x' --to lean
    """
    given.protect_from(output)
    program = given.term_program()
    columns = terminal.width() if width is None else width or None
    term, notation = program.term, program.semantics.notation
    if with_types and omits_types(term):
        term = program.semantics.check(term).derivation.term
    elif target not in ("ml", "latex") and omits_types(term):
        _NOT_CARRIED.report("each type that was left out is written as Unit; --with-types infers them")
    if target in ("lean", "json") and declared_in(term):
        _NOT_CARRIED.report(f"{target} has no names, so the free names are written as indices")
    if target == "latex":
        from clair_machine.programs.latex import typeset

        text = rf"\ensuremath{{{typeset(printed(term, notation, columns), notation)}}}"
    else:
        text = written(term, target, columns, program.semantics)
    if target == "ml" and program.semantics.name != LEAN.name:
        text = f"#semantics {program.semantics.name}\n{text}"
    elif target != "latex" and program.semantics.name != LEAN.name:
        _NOT_CARRIED.report(f"{target} does not name a semantics, so read it with --semantics {program.semantics.name}")
    with writing(output) as stream:
        stream.write(text + "\n")
