"""Checks of the database as a whole: the triggers that write history, and the stored files."""

import re
from collections.abc import Iterator
from hashlib import sha256
from importlib.resources import files
from typing import Any

import pgtrigger
from django.db import connection
from django.db.models import Exists, ForeignKey, ManyToOneRel, OuterRef

from devices.history.integrity.base import Fault
from devices.history.triggers import Call
from devices.models import StoredFile

_TRIGGERS = """
    SELECT relname, tgname, tgenabled IN ('O', 'A'), proname
    FROM pg_trigger JOIN pg_class ON pg_class.oid = tgrelid JOIN pg_proc ON pg_proc.oid = tgfoid
    WHERE pg_table_is_visible(tgrelid) AND NOT tgisinternal
"""

# Only a function whose body is quoted as $$...$$ within its own statement: PostgreSQL keeps no other as text.
_FUNCTION = re.compile(r"CREATE (?:OR REPLACE )?FUNCTION (\w+)\([^;]*?\$\$(.*?)\$\$", re.DOTALL)


def check_triggers() -> Iterator[Fault]:
    """Check that every trigger is installed and enabled, and that Farfield's SQL functions are unaltered."""
    with connection.cursor() as cursor:
        cursor.execute(_TRIGGERS)
        installed = {(table, name): (enabled, function) for table, name, enabled, function in cursor.fetchall()}
        cursor.execute("SELECT proname, prosrc FROM pg_proc WHERE starts_with(proname, 'farfield_')")
        bodies = dict(cursor.fetchall())
    for model, trigger in pgtrigger.registered():
        table, name = model._meta.db_table, trigger.get_pgid(model)
        enabled, function = installed.get((table, name), (None, None))
        if not enabled:
            yield Fault("trigger", f"The trigger {name} on {table} is {'missing' if enabled is None else 'disabled'}.")
        elif isinstance(trigger, Call) and not trigger.function.startswith(f"{function}("):
            yield Fault("trigger", f"The trigger {name} on {table} calls another function, {function}.")
    for name, body in _released_functions().items():
        if bodies.get(name) != body:
            yield Fault("trigger", f"The function {name} is not the one that Farfield installed.")


def check_file(key: str) -> Iterator[Fault]:
    """Check that a stored file still matches its SHA-256 and its size."""
    size, content = StoredFile.objects.values_list("size", "content").get(pk=key)
    if sha256(content).hexdigest() != key or len(content) != size:
        yield from _file_faults(key, "is not as it was stored")


def check_files_present() -> Iterator[Fault]:
    """Check that every file that a record refers to is still stored."""
    for relation in _references():
        stored = StoredFile.objects.filter(pk=OuterRef(relation.attname))
        records = relation.model._base_manager.filter(~Exists(stored), **{f"{relation.name}__isnull": False})
        for key in records.order_by().values_list(relation.attname, flat=True).distinct().iterator():
            yield from _file_faults(key, "is missing")


def _file_faults(key: str, what: str) -> Iterator[Fault]:
    """Yield a fault for each record that refers to the file, so that its device is named, or one if none does."""
    named = False
    for relation in _references():
        for record in relation.model._base_manager.filter(**{relation.attname: key}).iterator():
            named = True
            message = f"The file {key}, of {record._meta.verbose_name} {record.pk}, {what}."
            yield Fault("file", message, getattr(record, "device_id", None), getattr(record, "revision", None))
    if not named:
        yield Fault("file", f"The file {key} {what}.")


def _references() -> list["ForeignKey[Any, Any]"]:
    """Return every foreign key to `StoredFile`."""
    relations = StoredFile._meta.get_fields(include_hidden=True)
    return [relation.field for relation in relations if isinstance(relation, ManyToOneRel)]


def _released_functions() -> dict[str, str]:
    """Return each SQL function's body by name, from the last folder of `sql/` that defines it."""
    folders = sorted((files("devices.history") / "sql").iterdir(), key=lambda folder: (len(folder.name), folder.name))
    scripts = (script for folder in folders if folder.is_dir() for script in folder.iterdir())
    return {name: body for script in scripts for name, body in _FUNCTION.findall(script.read_text(encoding="utf-8"))}
