"""Prints the rule data into docs/rules.md: run `python -m tests.calculations.rules_page` after changing a rule."""

from pathlib import Path

from calculations.rf.display import VERDICT_LABELS
from calculations.rf.group_verdicts import GROUP_VERDICTS
from calculations.rf.obstacles import OBSTACLES
from calculations.rf.row_verdicts import ROW_VERDICTS
from calculations.rf.rules import RULE_SETS

PAGE = Path("docs/rules.md")
MARK = "<!-- The rest is printed from the rule data by: python -m tests.calculations.rules_page -->\n"
EXEMPTIONS = {"allows": "can still clear it", "bars": "never clears it", None: "only if another obstacle allows it"}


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
    for limits in rule["field_tables"]:
        cells = table(limits["columns"], [row["cells"] for row in limits["rows"]])
        yield "limits for measured fields", (f"**{limits['title']}** (checked: secondary). The lowest holds.", cells)
    sar = [[each["applies_to"], each["exposure"], f"{each['limit_w_kg']:g}"] for each in rule["sar_limits"]]
    yield "SAR limits", ("**Limits for a measured SAR.**", table(["SAR", "Exposure", "Limit (W/kg)"], sar))
    for test in rule["exemptions"]:
        heading = f"**{test['title']}** (`{test['test']}`; {test['citation']}; checked: {test['checked']})."
        cells = [table(test["columns"], [row["cells"] for row in test["rows"]])] if test["rows"] else []
        yield test["title"], (f"{heading} {test['description']}", *cells)
    for each in rule["recalled"]:
        if each["description"] not in [test["description"] for test in rule["exemptions"]]:
            heading = f"**{each['title']}** (checked: recalled)."
            yield each["title"], (f"{heading} {each['description']}", table(each["columns"], each["rows"]))
        if each["own_choices"]:
            yield "Farfield's own choices", (each["own_choices"],)


def verdict_tables():
    def branches(listed):
        return [[each.when, VERDICT_LABELS[each.verdict], each.source] for each in listed]

    obstacles = [[each.when, EXEMPTIONS[each.exemption], each.source] for each in OBSTACLES]
    return [
        "## How a verdict is reached",
        "The first line that applies decides. For a row:",
        table(["When", "Verdict", "Source"], branches(ROW_VERDICTS)),
        "An obstacle keeps a calculation from clearing a source:",
        table(["Obstacle", "An exemption", "Source"], obstacles),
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
        parts = list({text: (name, text) for name, text in parts_of(rule)}.values())
        for earlier in dict.fromkeys(first_in[text] for _, text in parts if text in first_in):
            names = dict.fromkeys(name for name, text in parts if first_in.get(text) == earlier)
            paragraphs.append(f"As in `{earlier}`: {', '.join(names)}.")
        paragraphs += [paragraph for _, text in parts if text not in first_in for paragraph in text]
        first_in = {text: rule["id"] for _, text in parts} | first_in
        if rule["notes"]:
            paragraphs.append("\n".join(f"- {note}" for note in rule["notes"]))
    return "\n" + "\n\n".join(paragraphs) + "\n"


if __name__ == "__main__":
    PAGE.write_text(PAGE.read_text(encoding="utf-8").partition(MARK)[0] + MARK + printed(), encoding="utf-8")
