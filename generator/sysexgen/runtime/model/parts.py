"""The decorator of the model's classes."""

from dataclasses import MISSING, Field, FrozenInstanceError, dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform

_Part = TypeVar("_Part")


@dataclass_transform(eq_default=False, kw_only_default=True, frozen_default=True, field_specifiers=(field, Field))
def model_part(cls: type[_Part]) -> type[_Part]:
    """A frozen dataclass that takes keywords and is equal only to itself.

    `dataclass` would compile three methods for each class, which is a sixth of the time that a command takes to start.
    """
    made: Any = dataclass(init=False, repr=False, eq=False, kw_only=True, match_args=False)(cls)
    names = {one.name for one in fields(made)}
    defaults = {one.name: one.default for one in fields(made) if one.default is not MISSING}
    factories = {one.name: one.default_factory for one in fields(made) if one.default_factory is not MISSING}

    def initialise(self: object, **given: object) -> None:
        values = vars(self)
        values.update(defaults, **given)
        for name in factories.keys() - given.keys() if factories else ():
            values[name] = factories[name]()
        if values.keys() != names:
            raise TypeError(f"{cls.__name__} lacks or does not have the fields {sorted(values.keys() ^ names)}")

    made.__init__, made.__setattr__, made.__delattr__ = initialise, _refuse, _refuse
    return cls


def _refuse(self: object, name: str, *value: object) -> None:
    raise FrozenInstanceError(f"cannot change {name}")
