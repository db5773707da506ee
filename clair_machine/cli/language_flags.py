"""Offers the flags that languages add to the shared commands. A language is loaded only if its flag may be meant."""

from typing import Any

import click

from clair_machine.base.files import from_system
from clair_machine.cli.options import count
from clair_machine.seam import table
from clair_machine.seam.options import Flag

_OFFERED, _GIVEN = "clair.offered_flags", "clair.given_flags"


class LanguageCommand(click.Command):
    """A command that reads a program of any language."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        self.offer_flags(ctx, args)
        return super().parse_args(ctx, args)

    def offer_flags(self, ctx: click.Context, args: list[str]) -> None:
        """Looks through the languages until each flag among `args` is known. `--help` therefore loads them all."""
        known = {name for parameter in self.params for name in parameter.opts}
        unknown = {argument.partition("=")[0] for argument in args if argument.startswith("--") or argument == "-h"}
        unknown -= known
        found: dict[str, tuple[Flag, list[str]]] = {}
        for name in _likeliest_first(args) if unknown else ():
            for flag in table.language_named(name).traits.flags:
                if flag.commands is None or self.name in flag.commands:
                    found.setdefault(flag.name, (flag, []))[1].append(name)
                    unknown.discard(f"--{flag.name}")
            if not unknown:
                break
        ctx.meta[_OFFERED] = {name: _option(flag, owners) for name, (flag, owners) in found.items()}
        ctx.meta[_GIVEN] = {}

    def get_params(self, ctx: click.Context) -> list[click.Parameter]:
        *own, help_option = super().get_params(ctx)
        return [*own, *ctx.meta.get(_OFFERED, {}).values(), help_option]


def _likeliest_first(args: list[str]) -> list[str]:
    """All languages, beginning with those that an argument names, by itself or by its suffix."""
    named = {argument.rpartition("=")[2] for argument in args} | {table.name_by_suffix(each) for each in args}
    return sorted(table.LANGUAGES, key=lambda name: name not in named)


def _option(flag: Flag, owners: list[str]) -> click.Option:
    def keep(ctx: click.Context, _option: click.Parameter, value: Any) -> None:
        if value is not None and value is not False and value != ():
            ctx.meta[_GIVEN][flag.name] = value

    return click.Option(
        [f"--{flag.name}"],
        help=f"({', '.join(owners)}) {flag.help}",
        metavar=flag.metavar,
        type=None if flag.metavar is None else count(0) if flag.metavar == "N" else from_system,
        is_flag=flag.metavar is None,
        multiple=flag.repeats,
        expose_value=False,
        callback=keep,
    )


def given_flags() -> dict[str, Any]:
    """The value of each language's flag that is on the command line."""
    return dict(click.get_current_context().meta.get(_GIVEN, {}))


def given_outputs() -> list[str]:
    """The names of the flags among them that name a file to write."""
    offered = click.get_current_context().meta.get(_OFFERED, {})
    return [name for name in given_flags() if offered[name].metavar == "OUT"]
