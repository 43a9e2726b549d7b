"""Every link and path in the Markdown pages leads somewhere."""

import re

import pytest

from tests.support.processes import CHECKOUT

README = CHECKOUT / "README.md"
MANUAL = sorted(CHECKOUT.glob("docs/*.md"))
PAGES = [README, CHECKOUT / "CONTRIBUTING.md", *MANUAL]
FOLDERS = r"(?:calculations|compliance|devices|docker|docs|tests|\.ci)"


def prose_of(page):
    return re.sub(r"^ *```.*?^ *```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL | re.MULTILINE)


def links_in(page):
    return [link for link in re.findall(r"\]\(([^)\s]+)\)", prose_of(page)) if "://" not in link]


def anchors_in(page):
    headings = re.findall(r"^#+ (.+)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(page, link):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in anchors_in(target))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_heading(page):
    assert [link for link in links_in(page) if not leads_somewhere(page, link)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_path_and_module_that_a_page_names_exists(page):
    text = page.read_text(encoding="utf-8")
    paths = [path.rstrip(".") for path in re.findall(rf"(?<![\w/.-]){FOLDERS}/[\w./-]*", text)]
    paths += [f"{module.replace('.', '/')}.py" for module in re.findall(r"-m (tests(?:\.\w+)+)", text)]
    assert [path for path in paths if not (CHECKOUT / path).exists()] == []


def test_the_readme_links_every_page():
    assert {f"docs/{page.name}" for page in MANUAL} - set(links_in(README)) == set()
