"""A YAML document that remembers where each key came from, through merges and settings."""

import os
from collections.abc import Iterator, Sequence
from copy import copy, deepcopy
from dataclasses import dataclass
from typing import Any

from scenarios.text.decoding import read_text
from scenarios.text.errors import InputError, Location, Mistakes, excerpt
from scenarios.text.yaml_parser import MAX_DEPTH, Node, YamlSyntaxError, parse

_Path = tuple[str, ...]


@dataclass(frozen=True)
class Document:
    """Plain data with string keys. Methods return new documents and leave this one alone."""

    data: dict[str, Any]
    _locations: dict[_Path, Location]

    @classmethod
    def of(cls, data: dict[str, Any], name: str) -> "Document":
        """Data that did not come from lines of text. Errors call it `name`."""
        return cls(data, {(): Location(name)})

    def locate(self, path: Sequence[str | int]) -> Location:
        """Give the file and line of a key, or of its nearest ancestor that exists."""
        keys = tuple(map(str, path))
        while keys not in self._locations:
            keys = keys[:-1]
        return self._locations[keys]

    def over(self, base: "Document") -> "Document":
        """Lay this document over `base`: mappings merge, null deletes, and the rest replaces."""
        data = _merged(self.data, base.data)
        locations = {
            path: (self if _holds(self.data, path) else base).locate(path) for path in _paths(data)
        }
        return Document(data, locations)

    def undotted(self, key: str) -> "Document":
        """Spell each `a.b: c` under a key as `a: {b: c}`, so that the two spellings merge."""
        if not isinstance(block := self.data.get(key), dict):
            return self
        nested: dict[str, Any] = {}
        locations = dict(self._locations)
        for dotted, value in block.items():
            parts, parent = dotted.split(".", MAX_DEPTH), nested
            for depth, part in enumerate(parts[:-1], 1):
                if not isinstance(parent.get(part), dict):
                    parent[part] = {}
                parent = parent[part]
                locations.setdefault((key, *parts[:depth]), self.locate([key, dotted]))
            earlier = parent.get(parts[-1])
            is_joined = isinstance(earlier, dict) and isinstance(value, dict)
            parent[parts[-1]] = deepcopy(earlier | value if is_joined else value)
            for inner in _paths(value):
                locations[key, *parts, *inner] = self.locate([key, dotted, *inner])
        return Document(self.data | {key: nested}, locations)

    def with_value(self, dotted_key: str, value: object, source: str) -> "Document":
        """Set a key such as `burns.0.name`, creating mappings on the way, as given by `source`."""
        location = Location(source)
        path = tuple(part.strip() for part in dotted_key.split("."))
        if not all(path) or len(path) > MAX_DEPTH:
            raise InputError(f"{excerpt(dotted_key)} is not a key such as a.b", location)
        data = dict(self.data)  # Only what leads to the key is copied: campaigns set many.
        parent: Any = data
        for depth in range(1, len(path)):
            slot = _slot(parent, path[:depth], location)
            child = parent.get(slot) if isinstance(parent, dict) else parent[slot]
            parent[slot] = {} if child is None else copy(child)
            parent = parent[slot]
        parent[_slot(parent, path, location)] = deepcopy(value)
        depth = len(path)
        kept = {keys: place for keys, place in self._locations.items() if keys[:depth] != path}
        return Document(data, {path[:n]: location for n in range(1, depth + 1)} | kept)

    def with_setting(self, setting: str) -> "Document":
        """Apply `--set KEY=VALUE`. The value is YAML, or else plain text."""
        source = f"--set {setting}"
        key, _, text = (part.strip() for part in setting.partition("="))
        if not text:
            raise InputError("expected KEY=VALUE, such as seed=3", Location(source))
        try:
            # A command line has no comments, so nothing after a # may be dropped.
            is_text = "#" in text and not text.startswith(("'", '"', "[", "{"))
            value = text if is_text else parse(text, source).value
        except YamlSyntaxError:
            value = text
        except InputError as error:
            raise InputError(error.cause, Location(source)) from None
        return self.with_value(key, value, source)


def load_yaml(path: str | os.PathLike[str], mistakes: Mistakes | None = None) -> Document:
    """Read a YAML file. One with nothing in it is more likely a failed save than a choice."""
    file, text = os.fspath(path), read_text(path)
    if not text.strip():
        raise InputError("the file is empty", Location(file))
    return parse_yaml(text, file, mistakes)


def parse_yaml(text: str, name: str, mistakes: Mistakes | None = None) -> Document:
    """Read YAML text, which errors call `name`. It must be a mapping, or empty."""
    root = parse(text, name, mistakes)
    if not isinstance(root.value, dict | None):
        found = "a list" if isinstance(root.value, list) else excerpt(root.value)
        raise InputError(f"expected lines of 'key: value', not {found}", Location(name, root.line))
    locations = {path: Location(name, line) for path, line in _lines(root)}
    return Document(root.value or {}, {(): Location(name), **locations})


def _lines(node: Node, path: _Path = ()) -> Iterator[tuple[_Path, int]]:
    for key, child in node.children.items():
        yield (*path, key), child.line
        yield from _lines(child, (*path, key))


def _paths(value: object, path: _Path = ()) -> Iterator[_Path]:
    yield path
    if isinstance(value, dict | list):
        for key, child in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _paths(child, (*path, str(key)))


def _holds(value: object, path: _Path) -> bool:
    """Tell whether an overlay decides this path. A list decides everything inside it."""
    if not path or not isinstance(value, dict):
        return True
    return path[0] in value and _holds(value[path[0]], path[1:])


def _merged(overlay: dict[str, Any], base: object) -> dict[str, Any]:
    merged = deepcopy(base) if isinstance(base, dict) else {}
    for key, value in overlay.items():
        if value is None:
            merged.pop(key, None)
        elif isinstance(value, dict):
            merged[key] = _merged(value, merged.get(key))
        else:
            merged[key] = deepcopy(value)
    return merged


def _slot(parent: object, path: _Path, location: Location) -> str | int:
    """Give the key or index in `parent` that the last part of the path means."""
    if isinstance(parent, dict):
        return path[-1]
    name, part = ".".join(path[:-1]), path[-1]
    if not isinstance(parent, list):
        raise InputError(f"{name} is a single value, so it has no {excerpt(part)}", location)
    if part not in map(str, range(len(parent))):
        cause = f"{name} is a list of {len(parent)}, counted from 0; it has no {excerpt(part)}"
        raise InputError(cause, location)
    return int(part)
