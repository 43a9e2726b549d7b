"""The routes of the URL table, with the methods that their views take."""

import re
from dataclasses import dataclass

from django.urls import URLResolver, get_resolver, reverse

# Parts of an address that name the same records as another part does.
SYNONYMS = {"sign-off": "approvals", "revert": "history"}
# What names no one lab's record: every lab can have a profile of one name, and a logo.
NOT_IDS = ("rules", "recalled", "profiles", "files", "exhibit", "history")


@dataclass(frozen=True)
class Route:
    """`slots` maps each parameter to the kind of record that it names. A plain function tells no `methods`."""

    name: str
    pattern: str
    slots: dict
    methods: frozenset | None

    @property
    def ids(self):
        return [kind for kind in self.slots.values() if kind not in NOT_IDS]

    def address(self, keys):
        return reverse(self.name, kwargs={parameter: keys[kind] for parameter, kind in self.slots.items()})


def routes(resolver=None, namespace="", prefix=""):
    for entry in (resolver or get_resolver()).url_patterns:
        pattern = f"{prefix}{entry.pattern}"
        if isinstance(entry, URLResolver):
            yield from routes(entry, f"{entry.namespace}:" if entry.namespace else namespace, pattern)
        else:
            yield Route(f"{namespace}{entry.name}", pattern, _slots(pattern), _methods(entry.callback))


def _slots(pattern):
    pattern = pattern.replace("uploads/<uuid:pk>/retry/", "rejected/<uuid:pk>/")
    found = re.findall(r"([\w-]+)[/.]<(?:\w+:)?(\w+)>", pattern)
    return {name: "device" if name == "device" else SYNONYMS.get(before, before) for before, name in found}


def _methods(callback):
    if view := getattr(callback, "view_class", None):
        taken = {method.upper() for method in view.http_method_names if hasattr(view, method)}
        return frozenset(taken - {"HEAD", "OPTIONS"})
    return None
