"""What a program can use of the packages and the command line, as one line for each thing."""

import enum
import inspect

import click

import sysex_codecs
import sysexgen
from sysexgen.cli import main


def public_names():
    devices = [getattr(sysex_codecs, name) for name in sysex_codecs.DEVICES]
    for module in (sysexgen, sysex_codecs, *devices):
        for name in module.__all__:
            yield from _describe(f"{module.__name__}.{name}", getattr(module, name), members=module not in devices)
        # A base class can have an earlier name too.
        classes = {name: thing for name in module.__all__ if inspect.isclass(thing := getattr(module, name))}
        for name, cls in classes.items():
            yield from (f"{module.__name__}.{name} is a {base}" for base in classes if classes[base] in cls.__mro__[1:])
    yield from _commands("sysexgen", main)


def broken_since(lines):
    """What a release with these names had and is gone, and the arguments that its functions need now."""
    released, now = set(lines), set(public_names())
    gone = [line for line in released - now if line.replace("is needed", "is optional") not in now]
    needed = [line for line in now - released if line.endswith("is needed") and line.partition("(")[0] in released]
    return sorted(gone + needed)


def _describe(path, thing, *, members):
    yield path
    if inspect.isclass(thing):
        bases = [base.__name__ for base in thing.__mro__[1:-1]]
        yield from (f"{path} is a {base}" for base in bases)
        if issubclass(thing, enum.Enum):
            yield from (f"{path}.{name} = {member.value}" for name, member in thing.__members__.items())
            return
        for name, member in vars(thing).items() if members else ():
            if not name.startswith("_"):
                yield from _describe(f"{path}.{name}", getattr(thing, name, member), members=False)
        thing = thing.__init__
    if inspect.isfunction(thing) or inspect.ismethod(thing):
        for index, parameter in enumerate(inspect.signature(thing).parameters.values()):
            if parameter.name.startswith("_"):
                continue
            yield f"{path}({parameter.name})"
            if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
                yield f"{path}({parameter.name}) is argument {index}"
            yield f"{path}({parameter.name}) is " + ("needed" if _is_needed(parameter) else "optional")


def _is_needed(parameter):
    variable = parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    return parameter.default is parameter.empty and not variable


def _commands(path, command):
    yield path
    for index, parameter in enumerate(item for item in command.params if isinstance(item, click.Argument)):
        yield f"{path}: argument {index} takes {parameter.nargs}"
    for option in (item for item in command.params if isinstance(item, click.Option)):
        yield from (f"{path} {flag}{'' if option.is_flag else ' VALUE'}" for flag in option.opts)
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from _commands(f"{path} {name}", command.get_command(context, name))
