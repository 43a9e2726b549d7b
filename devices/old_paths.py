"""Keep the import paths of earlier releases working after their code has moved.

Each package lists what has moved in its `moved.py`, and hands that table to `serve` when it is imported. Type checkers
do not see these paths, so Farfield's own code cannot come to rely on them.
"""

import inspect
import sys
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from operator import attrgetter
from pkgutil import resolve_name
from types import ModuleType
from typing import Any


class Renamed:
    """A function or class that has a new name, and new names for some arguments, given as `old="new"`."""

    def __init__(self, path: str, /, **arguments: str) -> None:
        self.path = path
        self.arguments = arguments

    @cached_property
    def stand_in(self) -> Any:
        """A function or subclass that takes the old argument names, and otherwise is today's."""
        target = resolve_name(self.path)
        old_names = {new: old for old, new in self.arguments.items()}
        signature = inspect.signature(target)
        parameters = [each.replace(name=old_names.get(name, name)) for name, each in signature.parameters.items()]
        attributes = {"__signature__": signature.replace(parameters=parameters), "__doc__": target.__doc__}

        def renamed(kwargs: dict[str, Any]) -> dict[str, Any]:
            return {self.arguments.get(name, name): value for name, value in kwargs.items()}

        def call(*args: Any, **kwargs: Any) -> Any:
            return target(*args, **renamed(kwargs))

        class StandIn(type):
            """Makes and recognises instances of today's class. A program's own subclasses behave as usual."""

            def __call__(cls, *args: Any, **kwargs: Any) -> Any:
                return call(*args, **kwargs) if cls is stand_in else super().__call__(*args, **renamed(kwargs))

            def __instancecheck__(cls, instance: object) -> bool:
                return isinstance(instance, target) if cls is stand_in else super().__instancecheck__(instance)

        vars(call).update(attributes)
        stand_in = StandIn(target.__name__, (target,), attributes) if inspect.isclass(target) else call
        return stand_in

    def add_old_attributes(self, module: ModuleType) -> None:
        """If `module` defines the class, let its instances answer to their fields' old names too."""
        module_name, _, name = self.path.partition(":")
        if module_name == module.__name__ and inspect.isclass(target := getattr(module, name)):
            for old, new in self.arguments.items():
                setattr(target, old, property(attrgetter(new), _setter(new)))


def serve(package: str, modules: Mapping[str, str], names: Mapping[str, str | Renamed]) -> None:
    """Make a package's old paths importable.

    `modules` maps an old module to the one that holds its code today. A package's entry covers the modules in it.
    `names` maps `old.module:name` to `new.module:name`, for what was renamed or did not move with its module.
    """
    finder = _Finder(modules, names)
    finder.add_old_names(sys.modules[package])
    sys.meta_path.insert(0, finder)


class _Finder(MetaPathFinder):
    def __init__(self, modules: Mapping[str, str], names: Mapping[str, str | Renamed]) -> None:
        self.modules = modules
        self.renamed = [each for each in names.values() if isinstance(each, Renamed)]
        # By today's module: the attributes that it used to have. A package's moved modules were its attributes too.
        self.old_names: dict[str, dict[str, str | Renamed]] = {}
        for old, new in [*names.items(), *((":".join(old.rsplit(".", 1)), new) for old, new in modules.items())]:
            module, _, name = old.partition(":")
            self.old_names.setdefault(self.current_path(module), {})[name] = new

    def current_path(self, module: str) -> str:
        if module in self.modules:
            return self.modules[module]
        package, dot, name = module.rpartition(".")
        return f"{self.current_path(package)}.{name}" if dot else module

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if (current := self.current_path(name)) != name:
            return ModuleSpec(name, _AliasLoader(current))
        if name in self.old_names and (spec := PathFinder.find_spec(name, path)) and spec.origin:
            spec.loader = _NotifyingLoader(name, spec.origin, self.add_old_names)
            return spec
        return None

    def add_old_names(self, module: ModuleType) -> None:
        vars(module)["_old_names"] = self.old_names.get(module.__name__, {})
        module.__class__ = _ModuleWithOldNames
        for each in self.renamed:
            each.add_old_attributes(module)


class _ModuleWithOldNames(ModuleType):
    """A module whose old names can be read, set and patched, and come with `import *`."""

    _old_names: dict[str, str | Renamed]

    def __getattr__(self, name: str) -> Any:
        if name == "__all__":
            # Not a package's moved modules, which `import *` never loaded.
            old = [each for each, new in self._old_names.items() if isinstance(new, Renamed) or ":" in new]
            return [*(each for each in vars(self) if not each.startswith("_")), *old]
        if name not in self._old_names:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        new = self._old_names[name]
        return new.stand_in if isinstance(new, Renamed) else resolve_name(new)

    def __setattr__(self, name: str, value: object) -> None:
        ModuleType.__setattr__(*self._home_of(name), value)

    def __delattr__(self, name: str) -> None:
        ModuleType.__delattr__(*self._home_of(name))

    def _home_of(self, name: str) -> tuple[ModuleType, str]:
        """Return the module and name under which an attribute is kept today."""
        new = self._old_names.get(name)
        if not isinstance(new, str) or ":" not in new:
            return self, name
        module, _, new_name = new.partition(":")
        return import_module(module), new_name


class _AliasLoader(Loader):
    """Gives an old path the very module that replaced it, so that the two share their classes and state."""

    def __init__(self, current: str) -> None:
        self.current = current

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self.current)


class _NotifyingLoader(SourceFileLoader):
    """Loads a module as usual, then hands it to `loaded`."""

    def __init__(self, name: str, path: str, loaded: Callable[[ModuleType], None]) -> None:
        super().__init__(name, path)
        self.loaded = loaded

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        self.loaded(module)


def _setter(name: str) -> Callable[[object, object], None]:
    return lambda instance, value: setattr(instance, name, value)
