"""The options of the command line as they were typed, for an output that names another command on the same input."""

from collections.abc import Collection
from pathlib import PurePath

import click
from click.core import ParameterSource

from clair_machine.base.files import name_of
from clair_machine.cli.language_flags import LanguageCommand

_TYPED = "clair.typed_options"


class RepeatableCommand(LanguageCommand):
    """A command that keeps the text of its options, which click would only convert."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        typed = list(args)
        rest = super().parse_args(ctx, args)
        ctx.meta[_TYPED], _, _ = self.make_parser(ctx).parse_args(typed)
        return rest


def options_to_repeat(left_out: Collection[str]) -> list[str]:
    """The options that were given. A file among them loses its folders, since the output gets passed around."""
    context, words = click.get_current_context(), []
    for option in context.command.get_params(context):
        name, flag = option.name or "", option.opts[-1]
        is_given = context.get_parameter_source(name) is ParameterSource.COMMANDLINE
        if isinstance(option, click.Option) and is_given and flag not in left_out:
            words.append(flag)
            if not option.is_flag:
                words.append(name_of(PurePath(context.meta[_TYPED][name]).name))
    return words
