"""The sidebar, tabs and buttons. A link is shown only to users who may open its page."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple
from uuid import UUID

from django.urls import URLPattern, reverse

from compliance.accounts.scope import Caller


class Link(NamedTuple):
    """An entry in a menu. `name` is the name of a route, and `icon` that of a Material Symbols icon."""

    label: str
    name: str
    icon: str = ""
    primary: bool = False


class ResolvedLink(NamedTuple):
    link: Link
    url: str


@dataclass(frozen=True)
class Menus:
    """All the admin's links, with the routes whose views decide who sees each."""

    routes: Sequence[URLPattern]
    sidebar: Mapping[str, Sequence[Link]]
    fleet_buttons: Sequence[Link]
    device_tabs: Sequence[Link]
    device_buttons: Sequence[Link]
    device_menu: Sequence[Link]

    def for_site(self, caller: Caller) -> dict[str, Any]:
        """Return the template context for the sidebar and the fleet's buttons."""

        def permitted(links: Iterable[Link]) -> list[ResolvedLink]:
            return [
                ResolvedLink(link, reverse(f"admin:{link.name}")) for link in links if self._view(link).admits(caller)
            ]

        sections = [(title, permitted(links)) for title, links in self.sidebar.items()]
        return {"sidebar": [each for each in sections if each[1]], "fleet_buttons": permitted(self.fleet_buttons)}

    def for_device(self, caller: Caller, lab_id: int, device_id: UUID, archived: bool) -> dict[str, list[ResolvedLink]]:
        """Return the template context for a device's tabs, buttons and menu."""

        def permitted(links: Iterable[Link]) -> list[ResolvedLink]:
            return [
                ResolvedLink(link, reverse(f"admin:{link.name}", args=[device_id]))
                for link in links
                if (view := self._view(link)).admits(caller, lab_id) and view.for_archived in (None, archived)
            ]

        return {
            "tabs": permitted(self.device_tabs),
            "buttons": permitted(self.device_buttons),
            "menu": permitted(self.device_menu),
        }

    def _view(self, link: Link) -> Any:
        callback: Any = next(route.callback for route in self.routes if route.name == link.name)
        return callback.view_class
