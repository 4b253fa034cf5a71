"""A list copied from Python, R or MATLAB becomes plain lines."""

import re

# Such as: x <- c(1, 2), or x = np.array([1, 2], dtype=int32), or weights: {1, 2};
_LITERAL = re.compile(
    r"(?:(?:>>> |> )?(?:[^\W\d][\w. ]{0,60}(?:<-|=|:)|Out\[\d+\]:)\s*)?"
    r"(?:[\w.]+\(\s*\[(?P<array>[^()]*)\](?:\s*,\s*\w+=[^\[\]]*)?\s*\)"
    r"|\[(?P<list>[^()]*)\]|c?\((?P<vector>[^()\[\]]*)\)|\{(?P<set>[^{}:]*)\});?"
)
_SCALAR = re.compile(r"np\.(?:float|int)\d+\(([^()]*)\)")
_R_POSITION = re.compile(r"(?m)^ *\[\d+\] ")


def unwrap(text: str) -> tuple[str, str | None] | None:
    """The values of a pasted list and their delimiter. None if the text is not such a list."""
    text = text.strip()
    if text.startswith("[1] ") and len(_R_POSITION.findall(text)) == text.count("\n") + 1:
        return "\n".join(_R_POSITION.sub("", text).split()), "none"
    if not text.endswith((")", "]", "}", ");", "];", "};")):
        return None
    match = _LITERAL.fullmatch(_SCALAR.sub(r"\1", text))
    if not match:
        return None
    inside = match[str(match.lastgroup)].strip()
    rows = re.split(r"\]\s*,?\s*\[", inside[1:-1]) if inside.startswith("[") else [inside]
    if any(re.search(r"[][]", row) for row in rows):
        return None
    rows = [" ".join(row.split()).rstrip(",") for row in rows]
    delimiter = next((mark for mark in ";," if mark in rows[0]), " ")
    if len(rows) > 1:
        return "\n".join(rows), delimiter
    if delimiter == ";" and re.search(r"\d[, ]+\d", rows[0]):  # a matrix, or decimal commas
        return rows[0].replace(";", "\n"), None
    return rows[0].replace(delimiter, "\n"), "none"
