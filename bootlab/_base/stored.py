"""Pickles that name a class by its bare name, so that moving its module cannot break them."""

import sys
from functools import cached_property
from pkgutil import resolve_name
from types import FunctionType
from typing import Any, SupportsIndex

_CLASSES: dict[str, Any] = {}


class Stored:
    """Whatever a user may pickle. Its class name and attributes are part of the stored format."""

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if cls.__module__.startswith("bootlab."):  # users' subclasses are pickled as usual
            _CLASSES[cls.__name__] = cls

    def __reduce_ex__(self, protocol: SupportsIndex) -> Any:
        if _CLASSES.get(type(self).__name__) is not type(self):
            return super().__reduce_ex__(protocol)
        usual: Any = super().__reduce_ex__(2)
        _, (cls, *arguments), state, *contents = usual
        kept, functions = {}, {}
        for name, value in (state or {}).items():
            if public_name := _public_name(value):
                functions[name] = public_name
            elif not isinstance(getattr(cls, name, None), cached_property):
                kept[name] = value  # what is only cached can be worked out again
        return _restore, (cls.__name__, arguments, functions), kept, *contents


def _public_name(value: Any) -> str | None:
    """Return the name by which users know a function, if it is one of ours."""
    if not isinstance(value, FunctionType) or not str(value.__module__).startswith("bootlab."):
        return None
    package, name = value.__module__.split("._")[0], value.__qualname__
    return f"{package}:{name}" if getattr(sys.modules[package], name, None) is value else None


def _restore(name: str, arguments: list[Any], functions: dict[str, str]) -> Any:
    if name not in _CLASSES:
        raise ValueError(f"This pickle holds a {name}, which needs a later bootlab. Upgrade it.")
    restored = _CLASSES[name].__new__(_CLASSES[name], *arguments)
    vars(restored).update({key: resolve_name(path) for key, path in functions.items()})
    return restored


_restore.__module__ = "bootlab"  # the one address that a pickle relies on
