"""Reading the Markdown pages."""

import re
from textwrap import dedent

from tests.support.processes import CHECKOUT


def read_page(name):
    return (CHECKOUT / "docs" / name).read_text(encoding="utf-8")


def code_blocks(text, language):
    blocks = re.findall(rf"^ *```{language}\n(.*?)^ *```", text, re.DOTALL | re.MULTILINE)
    return [dedent(block) for block in blocks]
