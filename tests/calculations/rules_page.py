"""Prints the rule data into docs/rules.md: run `python -m tests.calculations.rules_page` after changing a rule."""

from pathlib import Path

from calculations.rf.display import VERDICT_LABELS
from calculations.rf.group_verdicts import GROUP_VERDICTS
from calculations.rf.obstacles import OBSTACLES
from calculations.rf.row_verdicts import ROW_VERDICTS
from calculations.rf.rules import RULE_SETS

PAGE = Path("docs/rules.md")
MARK = "<!-- The rest is printed from the rule data by: python -m tests.calculations.rules_page -->\n"


def table(columns, rows):
    used = [index for index in range(len(columns)) if any(row[index] for row in rows)]
    lines = [[row[index] for index in used] for row in (columns, *rows)]
    lines.insert(1, ["---"] * len(used))
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def parts_of(rule):
    """Each part of a rule set as (what to call it, its paragraphs)."""
    for limits in rule["tables"]:
        cells = table(limits["columns"], [row["cells"] for row in limits["rows"]])
        yield f"{limits['exposure']} limits", (f"**{limits['title']}.** Averaging time: {limits['averaging']}.", cells)
    for test in rule["exemptions"]:
        heading = f"**{test['title']}** (`{test['test']}`; {test['citation']}; checked: {test['checked']})."
        cells = [table(test["columns"], [row["cells"] for row in test["rows"]])] if test["rows"] else []
        yield test["title"], (f"{heading} {test['description']}", *cells)


def verdict_tables():
    def branches(listed):
        return [[each.when, VERDICT_LABELS[each.verdict], each.source] for each in listed]

    obstacles = [[each.when, "yes" if each.one_milliwatt_lifts else "no", each.source] for each in OBSTACLES]
    return [
        "## How a verdict is reached",
        "The first line that applies decides. For a row:",
        table(["When", "Verdict", "Source"], branches(ROW_VERDICTS)),
        "An obstacle keeps a calculation from clearing a source:",
        table(["Obstacle", "The 1 mW test lifts it", "Source"], obstacles),
        "For radios that transmit together:",
        table(["When", "Verdict", "Source"], branches(GROUP_VERDICTS)),
    ]


def printed():
    rules = [rule.describe() for rule in RULE_SETS.values()]
    summary = [
        [
            f"`{rule['id']}`",
            rule["title"],
            rule["checked"],
            "yes" if len(rule["tables"]) > 1 else "no",
            ", ".join(f"`{test['test']}`" for test in rule["exemptions"]) or "none",
        ]
        for rule in rules
    ]
    paragraphs = verdict_tables()
    paragraphs += ["## Rule sets", table(["Id", "Rule set", "Limits checked", "Occupational", "Exemptions"], summary)]
    first_in = {}
    for rule in rules:
        paragraphs += [f"### {rule['title']} (`{rule['id']}`)", f"Source: {rule['source']}. {rule['checked_note']}"]
        parts = list(parts_of(rule))
        if shared := [(name, first_in[text]) for name, text in parts if text in first_in]:
            paragraphs.append(f"As in `{shared[0][1]}`: {', '.join(name for name, _ in shared)}.")
        paragraphs += [paragraph for _, text in parts if text not in first_in for paragraph in text]
        first_in = {text: rule["id"] for _, text in parts} | first_in
        if rule["notes"]:
            paragraphs.append("\n".join(f"- {note}" for note in rule["notes"]))
    return "\n" + "\n\n".join(paragraphs) + "\n"


if __name__ == "__main__":
    PAGE.write_text(PAGE.read_text(encoding="utf-8").partition(MARK)[0] + MARK + printed(), encoding="utf-8")
