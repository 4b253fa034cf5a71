"""From bytes to text."""

import codecs
import re
from collections.abc import Sequence

from bootlab._files.doubt import Doubt, quoted

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8": (codecs.BOM_UTF8,),
}
CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, *range(1253, 1258), 932, 936, 949, 950)]


def decode(raw: bytes, encoding: str | None, names: Sequence[str]) -> tuple[str, str | None]:
    """The text, and its code page if that was a guess. `names` are expected in the text."""
    encoding = encoding or _marked(raw)
    try:
        return raw.decode(encoding or "utf-8"), None
    except LookupError:
        cause = f"There is no text encoding called {quoted(str(encoding))}."
        raise Doubt(cause, ("encoding", "cp1252", "or another name that Python knows")) from None
    except UnicodeError as error:
        if encoding:
            cause = f"The file is not {encoding} text: {error}."
            raise Doubt(cause, ("encoding", "cp1252", "or whichever it was saved in")) from None
    # Digits are the same in every code page, so a wrong guess can only misspell words.
    for page in CODE_PAGES:
        top = raw[:100_000].decode(page, "replace").casefold()
        if any(not name.isascii() and name.casefold() in top for name in names):
            return raw.decode(page, "backslashreplace"), page
    # Keep what is sound UTF-8, in case the file was edited on two systems.
    strays = {0xDC00 + b: bytes([b]).decode("cp1252", "backslashreplace") for b in range(128, 256)}
    return raw.decode("utf-8", "surrogateescape").translate(strays), "cp1252"


def _marked(raw: bytes) -> str | None:
    """The encoding that a file's first bytes give away."""
    for encoding, marks in MARKS.items():
        if raw.startswith(marks):
            return encoding
    top = raw[:2000]
    for encoding, high, low in ("utf-16-le", 1, 0), ("utf-16-be", 0, 1):
        if top[high::2].count(0) > len(top) / 4 > 10 * top[low::2].count(0):
            return encoding
    if len(re.findall(rb"[\0-\x08\x0e-\x19]", top)) > len(top) / 20 + 1:
        raise Doubt("The file is neither text nor a workbook. Save it as CSV or .xlsx.")
    return None
