#!/usr/bin/env python3
"""Gathers every text that Skerry shows into po/skerry.pot, and merges that into each translation.

xgettext reads the C and the XML. The built-in models and the gallery are read here, into the very
strings that the programs look up.
"""

import argparse
import configparser
import re
import subprocess
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ["data/*.in", "data/*.gschema.xml", "data/ui/*.ui", "src/**/*.[ch]"]
XGETTEXT = [
    "xgettext", "--from-code=UTF-8", "--package-name=skerry", "--add-comments=Translators",
    "--copyright-holder=the Skerry project", "--keyword=_", "--keyword=N_", "--keyword=C_:1c,2",
    "--keyword=NC_:1c,2", "--keyword=g_dngettext:2,3", "--add-location=file", "--width=100",
]
MSGMERGE = ["msgmerge", "--quiet", "--previous", "--add-location=file", "--width=100"]

MARKED = re.compile(r"\b(?:N?C?_|g_dngettext) \(\s*[\"G]|\btranslatable=")
STRING = r'"(?:\\["\\]|[^"\n])*"|“[^”\n]*”|„[^“\n]*“|«[^»\n]*»'
TOKEN = re.compile(rf"#.*|(?P<string>{STRING})|^[ \t]*(?P<opening>\w+(?: +\w+)?)|\S", re.MULTILINE)
KEY_FILE_ESCAPES = {"s": " ", "n": "\n", "t": "\t", "r": "\r", "\\": "\\"}


class Text(NamedTuple):
    words: str
    role: str  # a note for the translator


def read_model(source: str) -> Iterator[Text]:
    """Strings in a row are one text, even over several lines."""
    opening = ""
    row: list[str] = []
    for token in TOKEN.finditer(source + "\n."):
        if token["string"]:
            row.append(re.sub(r'\\(["\\])', r"\1", token["string"][1:-1]))
        elif not token[0].startswith("#"):
            if row and opening != "source":  # bibliographic data is shown as it is
                yield Text(unicodedata.normalize("NFC", " ".join(row)), f"Model: {opening}")
            row = []
            opening = " ".join((token["opening"] or opening).split())


def unescape(escape: re.Match[str]) -> str:
    return KEY_FILE_ESCAPES[escape[1]]


def read_key_file(source: str) -> Iterator[Text]:
    """Reads a figure, with the model that it may carry, or the gallery's index."""
    groups = configparser.ConfigParser(interpolation=None, delimiters="=")
    groups.read_string(source)
    for name in groups.sections():
        values = {key: re.sub(r"\\(.)", unescape, value) for key, value in groups[name].items()}
        if name == "Model":
            yield from read_model("\n".join(line.removeprefix("|") for line in values.values()))
        for key in ("title", "caption", "citation"):
            if key in values:
                yield Text(values[key], f"Gallery: {key}")


def quote(words: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", words).replace("\n", r"\n") + '"'


def extract_data() -> str:
    """The texts of the models and the gallery as a template, in which they may repeat."""
    entries = ['msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n']
    for folder in ("models", "templates", "gallery"):
        for path in sorted((ROOT / "data" / folder).iterdir()):
            if path.suffix == ".model" or folder == "gallery":
                read = read_model if path.suffix == ".model" else read_key_file
                entries += [
                    f'#. {role}\n#: {path.relative_to(ROOT)}\nmsgid {quote(words)}\nmsgstr ""\n'
                    for words, role in read(path.read_text("utf-8")) if words
                ]
    return "\n".join(entries)


def list_sources() -> list[str]:
    paths = (path for pattern in SOURCES for path in ROOT.glob(pattern))
    return sorted(
        str(path.relative_to(ROOT)) for path in paths
        if path.parent.name == "data" or MARKED.search(path.read_text("utf-8"))
    )


def run(*command: str | Path, given: str = "") -> str:
    return subprocess.run(
        command, cwd=ROOT, input=given, stdout=subprocess.PIPE, encoding="utf-8", check=True
    ).stdout


def write_template(template: Path) -> None:
    run(*XGETTEXT, "--output", template, *list_sources())
    data = run("msguniq", given=extract_data())
    run(*XGETTEXT, "--join-existing", "--output", template, "--language=PO", "-", given=data)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--template", type=Path, help="write the template here, and nothing else")
    elsewhere: Path | None = parser.parse_args().template
    if elsewhere:
        write_template(elsewhere.resolve())
        return

    folder = ROOT / "po"
    (folder / "POTFILES").write_text("\n".join(list_sources()) + "\n")
    write_template(folder / "skerry.pot")
    for translation in sorted(folder.glob("*.po")):
        run(*MSGMERGE, "--update", "--backup=none", translation, folder / "skerry.pot")
        run("msgfmt", "--check", "--verbose", "--statistics", "--output=/dev/null", translation)


if __name__ == "__main__":
    main()
