"""What kind of file this is, by its content. A kind that cannot be read is named."""

import io
import re
import zipfile

from bootlab._files.doubt import Doubt
from bootlab._files.grid import check_size

# Each kind by how it starts.
BINARY = {
    rb"%PDF": "a PDF document",
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": (
        "compressed, as .gz files and R's .rds files are"
    ),
    rb"\$FL[23]@": "an SPSS data file",
    rb"<stata_dta>|[\x69-\x73][\x01\x02]\x01\0": "a Stata data file",
    rb"\0{12}\xc2\xea\x81\x60": "a SAS data file",
    rb"PAR1\x15|ARROW1\0": "a Parquet or Arrow file",
    rb"\x93NUMPY": "a NumPy array file",
    rb"\x80[\x04\x05]\x95": "a Python pickle",
    rb"MATLAB \d\.\d MAT|\x89HDF": "a MATLAB or HDF5 file",
    rb"SQLite format 3\0": "an SQLite database",
    rb"\x89PNG|\xff\xd8\xff": "a picture",
}
MARKUP = {
    r"(?i)<(\?xml|!doctype|html|table|meta)\b": "HTML or XML, whatever its name says",
    r'(\[\s*)?\{\s*"[^"\n]*"\s*:': "JSON",
    r"\{\\rtf": "rich text (RTF)",
}
ADVICE = "Save the data as CSV or .xlsx."


def workbook_kind(raw: bytes) -> str | None:
    """The usual ending of a workbook's name, such as ".xlsx". None if the file may be text."""
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        if "EncryptedPackage".encode("utf-16-le") in raw:
            raise Doubt("The workbook has a password. Save a copy without one.")
        return ".xls"
    if raw.startswith(b"PK\3\4"):
        return _zipped_kind(raw)
    for start, kind in BINARY.items():
        if re.match(start, raw):
            raise Doubt(f"The file is {kind}. {ADVICE}")
    return None


def refuse_markup(text: str) -> None:
    for start, kind in MARKUP.items():
        if re.match(start, text[:1000].lstrip()):
            raise Doubt(f"The file is {kind}. {ADVICE}")


def _zipped_kind(raw: bytes) -> str:
    try:
        parts = {
            part.filename: part.file_size for part in zipfile.ZipFile(io.BytesIO(raw)).filelist
        }
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise Doubt(f"The file is a damaged workbook or ZIP archive. {ADVICE}") from error
    kinds = {"xl/workbook.xml": ".xlsx", "xl/workbook.bin": ".xlsb", "content.xml": ".ods"}
    for part, kind in kinds.items():
        if part in parts:
            check_size(sum(parts.values()), "bytes", "The workbook, once unpacked,")
            return kind
    if "word/document.xml" in parts:
        raise Doubt(f"The file is a Word document. {ADVICE}")
    if "Index/Document.iwa" in parts:
        raise Doubt(f"The file is an Apple Numbers or Pages document. {ADVICE}")
    raise Doubt("The file is a ZIP archive, not a workbook. Unpack it, and read a file from it.")
