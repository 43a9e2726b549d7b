"""Accessibility checks with axe-core, on a page that a browser has open."""

from axe_playwright_python.sync_playwright import Axe


def serious_violations(page, *only):
    """Return the violations rated serious or critical, each with its first element. `only` limits the rules run."""
    options = {"resultTypes": ["violations"]} | ({"runOnly": list(only)} if only else {})
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    # Only the violations leave the browser: the rest of the report is many times their size.
    found = page.evaluate("options => axe.run(options).then(report => report.violations)", options)
    return [f"{each['id']}: {each['nodes'][0]['html']}" for each in found if each["impact"] in ("serious", "critical")]
