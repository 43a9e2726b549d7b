"""docs/tutorial.md, followed in a browser and a shell against the real server."""

import re
import subprocess
import sys

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.docs.pages import code_blocks, read_page

TUTORIAL = read_page("tutorial.md")


def named(label):
    """A control's label, which the tutorial must give in bold."""
    assert f"**{label}**" in TUTORIAL
    return label


def choose(page, role, label):
    page.get_by_role(role, name=named(label)).last.click()
    expect(page.locator("form[aria-busy]")).to_have_count(0)


def sign_in(page, server, username, password):
    page.context.clear_cookies()
    page.goto(server.url)
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Sign in").click()


def run_in_a_shell(commands, farfield, server):
    script = f'set -e; farfield() {{ "{sys.executable}" -m compliance "$@"; }}\n{commands}'
    script = script.replace("http://127.0.0.1:8000", server.url)
    done = subprocess.run(
        ["bash", "-c", script], cwd=farfield.folder, env=farfield.environment, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_tutorial_leads_from_a_first_reading_to_an_issued_report(new_farfield, page):
    # The fixture stands in for the first two blocks, which choose a data folder and start the server.
    _, _, upload, verify = code_blocks(TUTORIAL, "sh")
    uploaded, verified = code_blocks(TUTORIAL, "text")
    server = new_farfield.serve()
    sign_in(page, server, *re.search(r"Username: (\S+)\s+Password: (\S+)", server.output).groups())

    choose(page, "link", "New device")
    page.get_by_label(named("Name"), exact=True).fill("Gateway")
    page.get_by_label(named("FCC ID")).fill("2AXYZ-GW1")
    page.get_by_label(named("Category")).select_option(named("Mobile"))
    page.get_by_label(named("Kind of radio")).select_option(named("Wi-Fi 2.4 GHz"))
    page.get_by_label(named("Antenna gain")).fill("3")
    choose(page, "button", "Add it, and enter its readings")
    page.get_by_label("Chain 1 (dBm): 802.11b, 2412 MHz").fill("20")
    choose(page, "button", "Check")
    choose(page, "button", "Remove 11 channels with no power")
    choose(page, "button", "Save")
    expect(page.locator("#verdict")).to_contain_text(named("Pass"))
    expect(page.locator("#verdict")).to_contain_text(named("0.03969"))

    assert run_in_a_shell(upload, new_farfield, server) == uploaded
    page.reload()
    expect(page.locator("#rows tbody tr")).to_have_count(3)
    choose(page, "link", "History")
    expect(page.locator("#revision-2")).to_contain_text("bench-1")

    choose(page, "link", "Members")
    page.get_by_label(named("User name")).fill("reviewer")
    page.get_by_label(named("First password")).fill("twenty centimetres")
    page.get_by_label(named("Reviewer")).check()
    choose(page, "button", "Add the member")
    sign_in(page, server, "reviewer", "twenty centimetres")
    page.get_by_role("link", name=named("Devices"), exact=True).click()
    choose(page, "link", "2AXYZ-GW1")
    choose(page, "link", "Sign-off")
    choose(page, "button", "Approve revision 2")

    choose(page, "link", "Reports")
    page.get_by_label(named("Report number")).fill("RF-0001")
    choose(page, "button", "Issue")
    with page.expect_download() as download:
        choose(page, "link", "RF-0001")
    first_page = PdfReader(download.value.path()).pages[0].extract_text()
    assert [words for words in ("RF-0001", "2AXYZ-GW1", "reviewer", "DRAFT") if words not in first_page] == ["DRAFT"]

    assert run_in_a_shell(verify, new_farfield, server) == verified
