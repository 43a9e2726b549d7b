"""Keep the import paths of earlier releases working after their code has moved.

Each package lists what has moved in its `moved.py`, and hands that table to `serve` when it is imported. Type checkers
do not see these paths, so Farfield's own code cannot come to rely on them.
"""

import inspect
import sys
from collections.abc import Callable, Mapping, Sequence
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

    def with_old_arguments(self) -> Any:
        """Return a stand-in that takes the old argument names and calls today's function or class."""
        target = resolve_name(self.path)
        old_names = {new: old for old, new in self.arguments.items()}
        signature = inspect.signature(target)
        parameters = [each.replace(name=old_names.get(name, name)) for name, each in signature.parameters.items()]
        attributes = {"__signature__": signature.replace(parameters=parameters), "__doc__": target.__doc__}

        def call(*args: Any, **kwargs: Any) -> Any:
            return target(*args, **{self.arguments.get(name, name): value for name, value in kwargs.items()})

        if not inspect.isclass(target):
            vars(call).update(attributes)
            return call
        behaviour = {"__call__": staticmethod(call), "__instancecheck__": lambda _, each: isinstance(each, target)}
        return type("StandIn", (type,), behaviour)(target.__name__, (target,), attributes)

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
        old_names = self.old_names.get(module.__name__, {})

        def look_up(name: str) -> Any:
            if name not in old_names:
                raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
            new = old_names[name]
            return new.with_old_arguments() if isinstance(new, Renamed) else resolve_name(new)

        vars(module)["__getattr__"] = look_up
        for each in self.renamed:
            each.add_old_attributes(module)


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
