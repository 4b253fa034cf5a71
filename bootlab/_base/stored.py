"""Pickles that name a class by its bare name, so that moving its module cannot break them."""

from functools import cached_property
from typing import Any, SupportsIndex

_CLASSES: dict[str, Any] = {}


class Stored:
    """Whatever a user may pickle. Its class name and attributes are part of the stored format."""

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if cls.__module__.startswith("bootlab."):  # users' subclasses are pickled as usual
            _CLASSES[cls.__name__] = cls

    def __reduce_ex__(self, protocol: SupportsIndex) -> Any:
        usual: Any = super().__reduce_ex__(2)
        if _CLASSES.get(type(self).__name__) is not type(self):
            return usual
        _, (cls, *arguments), state, *contents = usual
        # What is only cached can be worked out again.
        kept = {
            name: value
            for name, value in (state or {}).items()
            if not isinstance(getattr(cls, name, None), cached_property)
        }
        return _restore, (cls.__name__, *arguments), kept, *contents


def _restore(name: str, *arguments: Any) -> Any:
    if name not in _CLASSES:
        raise ValueError(f"This pickle holds a {name}, which needs a later bootlab. Upgrade it.")
    return _CLASSES[name].__new__(_CLASSES[name], *arguments)


_restore.__module__ = "bootlab"  # the one address that a pickle relies on
