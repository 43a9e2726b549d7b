"""Run Typst in a temporary folder, so that it can read only the files that it is given."""

import json
import subprocess
import sys
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import typst

Files = dict[str, bytes]

# Typst uses about 5 MB a page and keeps it as a cache. A long exhibit is typeset in a subprocess, to free that memory.
_SUBPROCESS_FROM_BYTES = 100_000
_SUBPROCESS_SCRIPT = "import json, sys, typst; sys.stdout.buffer.write(typst.compile(**json.loads(sys.argv[1])))"


class TypesettingError(RuntimeError):
    """Typst could not compile the document."""


def typeset(sources: Files, **options: Any) -> bytes:
    """Compile `main.typ` from `sources`, by default as PDF/A. The `options` go to `typst.compile`.

    PDF/A forbids missing glyphs, so a character that no font has raises `TypesettingError` rather than print as a box.
    """
    with TemporaryDirectory(prefix="farfield-exhibit-") as folder:
        for name, source in sources.items():
            Path(folder, name).write_bytes(source)
        # PDF/A-2b does not ask for tags, which would add an element for every cell of a long table.
        arguments: dict[str, Any] = {"pdf_standards": ["a-2b"], "pdf_tags": False, **options}
        arguments |= {"input": str(Path(folder, "main.typ")), "root": folder}
        if len(sources.get("data.json", b"")) >= _SUBPROCESS_FROM_BYTES:
            process = subprocess.run(
                [sys.executable, "-P", "-c", _SUBPROCESS_SCRIPT, json.dumps(arguments)], capture_output=True
            )
            if process.returncode:
                output = process.stderr.decode(errors="replace")
                raise TypesettingError(f"Typst ended with {process.returncode}: {output}")
            return process.stdout
        try:
            compiled: bytes = typst.compile(font_paths=_fonts(), **arguments)
        except typst.TypstError as error:
            raise TypesettingError(error.diagnostic) from error
        return compiled


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts()
