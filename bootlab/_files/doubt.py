"""What the reader says when a file does not speak for itself."""

from collections.abc import Callable, Sequence

# How the user writes an option and its value: as a keyword, a flag or a field of a form.
Spelling = Callable[[str, object], str]


def keyword(option: str, value: object) -> str:
    if isinstance(value, list) and len(value) == 1:
        (value,) = value
    return f"{option}={value!r}"


class Doubt(ValueError):
    """A cause and its remedies, each an (option, value, when to use it).

    It is raised when reading cannot go on, and passed on as a warning when it can.
    """

    def __init__(self, cause: str, *remedies: tuple[str, object, str]) -> None:
        super().__init__(cause, *remedies)
        self.cause, self.remedies = cause, remedies

    def spelled(self, spell: Spelling) -> str:
        ways = [f"{spell(option, value)} {when}".strip() for option, value, when in self.remedies]
        return f"{self.cause} Use {', or '.join(ways)}." if ways else self.cause

    def __str__(self) -> str:
        return self.spelled(keyword)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def quoted(text: str) -> str:
    """Text from a file, cut short and with its control characters escaped."""
    return repr(text[:57] + "..." if len(text) > 60 else str(text))


def listed(texts: Sequence[str]) -> str:
    more = f" and {len(texts) - 12:,} more" if len(texts) > 12 else ""
    return ", ".join(map(quoted, texts[:12])) + more
