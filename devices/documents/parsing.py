"""Parse and validate JSON as a device document, and dump a document back to JSON."""

import json
from collections import Counter
from functools import cache
from itertools import islice
from typing import Any

from pydantic import TypeAdapter, ValidationError
from pydantic_core import SchemaValidator

from devices.documents.checks import check_document
from devices.documents.field_errors import describe, salvage
from devices.documents.limits import MAX_FIELDS, MAX_NESTING, check_counts, levels
from devices.documents.schema import DeviceDocument, Radio
from devices.documents.values import quoted
from devices.errors import MAX_PROBLEMS, InvalidError, Problem

ADAPTER = TypeAdapter(DeviceDocument)

# An error takes far more memory than the invalid value. If a document could have more errors than this, validation
# of each list stops at its first invalid item.
MAX_POSSIBLE_ERRORS = 300_000
MOST_REQUIRED_FIELDS = 10

TOO_DEEP = f"The JSON is nested too deeply. The limit is {MAX_NESTING} levels."


def decode_json(content: bytes | str) -> Any:
    """Read JSON in UTF-8, -16 or -32. A repeated key is refused: one of its values would be lost."""
    try:
        data = json.loads(content, object_pairs_hook=_object)
        if next(islice(levels(data), MAX_NESTING, None), None) is None:
            return data
        problem = Problem(TOO_DEEP)
    except json.JSONDecodeError as error:
        problem = Problem(f"This is not valid JSON: {error.msg} (column {error.colno}).", line=error.lineno)
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        problem = Problem("This is not Unicode text. Save the file as UTF-8.", line=line)
    except RecursionError:
        problem = Problem(TOO_DEEP)
    except ValueError:
        problem = Problem("The JSON holds a number with too many digits.")
    raise InvalidError(problem)


def parse_document(data: object) -> DeviceDocument:
    """Validate decoded JSON and fill in its defaults. Raises `InvalidError` with up to `MAX_PROBLEMS` problems."""
    if not isinstance(data, dict):
        raise InvalidError("A device document is a JSON object, with at least a name and a category.")
    document, problems = _validate(data)
    for radio in document.radios:
        radio.chains = radio.chains or _default_chains(radio)
    check_counts(document)
    if document.category == "portable" and "distance_cm" not in data:
        problems.append(Problem("A portable device must state its distance, 0 cm or more.", "distance_cm"))
    # An invalid field has been reported already, and its placeholder must not cause a second error.
    faulty = {(problem.path or "").rpartition(".")[0] for problem in problems}
    reported = {problem.path for problem in problems}
    further = (p for p in check_document(document) if p.path not in reported and p.path not in faulty)
    problems += islice(further, MAX_PROBLEMS - len(problems))
    if problems:
        raise InvalidError(problems)
    return document


def dump_document(document: DeviceDocument) -> dict[str, Any]:
    """Return the document as JSON values, with every field present."""
    dumped: dict[str, Any] = ADAPTER.dump_python(document, mode="json", warnings=False)
    return dumped


def _validate(data: dict[str, Any]) -> tuple[DeviceDocument, list[Problem]]:
    """Return the document, with placeholders for any invalid fields, and the problems of those fields."""
    huge = _could_hold_too_many_errors(data)
    try:
        return (_fail_fast() if huge else ADAPTER).validate_python(data), []
    except ValidationError as error:
        errors = error.errors(include_url=False)
    problems = [describe(each) for each in errors[:MAX_PROBLEMS]]
    if huge or len(errors) >= MAX_PROBLEMS:
        raise InvalidError(problems)
    return salvage(data, errors), problems


def _could_hold_too_many_errors(data: dict[str, Any]) -> bool:
    possible = 0
    for level in levels(data):
        possible += sum(max(len(each), MOST_REQUIRED_FIELDS) if type(each) is dict else len(each) for each in level)
        if possible > MAX_POSSIBLE_ERRORS:
            return True
    return False


@cache
def _fail_fast() -> SchemaValidator:
    """Return a validator for the same schema that stops each list at its first invalid item."""

    def with_fail_fast(schema: Any) -> Any:
        if isinstance(schema, list):
            return [with_fail_fast(each) for each in schema]
        if not isinstance(schema, dict):
            return schema
        copy = {key: with_fail_fast(value) for key, value in schema.items()}
        return copy | {"fail_fast": True} if schema.get("type") == "list" else copy

    return SchemaValidator(with_fail_fast(ADAPTER.core_schema))


def _default_chains(radio: Radio) -> list[str]:
    if radio.antenna_sets:
        return [str(index) for index in range(len(radio.antenna_sets[0].antennas))]
    # Until it has antennas, a radio has the chains that its modes and readings name.
    named = {chain for mode in radio.modes for chain in mode.chains or ()}
    named |= {m.chain for mode in radio.modes for c in mode.channels for m in c.measurements if m.chain}
    return sorted(named, key=lambda chain: (len(chain), chain))


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(pairs) > MAX_FIELDS:
        raise InvalidError(f"An object in the JSON has {len(pairs):,} fields, and the limit is {MAX_FIELDS:,}.")
    return without_repeats(pairs)


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Build a JSON object from its pairs. Raises `InvalidError` if a key is repeated."""
    result = dict(pairs)
    if len(result) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InvalidError(f"The field {quoted(key)} is given twice in one object. Keep one.")
    return result
