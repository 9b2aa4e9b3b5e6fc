"""Build plain values from YAML text, noting the line of every key.

PyYAML does the parsing. Values are built here from its events, because its own YAML 1.1 rules
misread numbers, let a repeated key win, and set no limit on nesting or aliases.
"""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import yaml

from scenarios.text.errors import InputError, Location, Mistakes, excerpt

MAX_CHARACTERS = 1_000_000
MAX_DEPTH = 50
MAX_VALUES = 100_000
MAX_EXPANDED_CHARACTERS = 4 * MAX_CHARACTERS

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_STANDARD_TAG = "tag:yaml.org,2002:"
_KNOWN_TAGS = {_STANDARD_TAG + name for name in ("str", "int", "float", "bool", "map", "seq")}
_WORDS = {
    **dict.fromkeys(("", "~", "null"), None),
    **dict.fromkeys(("true", "on", "yes"), True),
    **dict.fromkeys(("false", "off", "no"), False),
}
_DIGITS = r"[0-9]+(?:_[0-9]+)*"
_INTEGER = re.compile(rf"[-+]?{_DIGITS}")
_FLOAT = re.compile(rf"[-+]?(?:{_DIGITS}(?:\.(?:{_DIGITS})?)?|\.{_DIGITS})(?:[eE][-+]?[0-9]+)?")
_NOT_FINITE = re.compile(r"[-+]?\.?(nan|inf|infinity)", re.IGNORECASE)
_UNIT_AFTER_LIST = re.compile(r"\[([-+0-9.eE, ]{1,200})\] *([^\s#,\]}][^#,\]}]*)")
_TAB_INDENT = re.compile(r"^ *\t[ \t]*", re.MULTILINE)


class YamlSyntaxError(InputError):
    """The text is not YAML at all."""


@dataclass
class Node:
    """A value, the line that introduces it, and the nodes inside it by key or index."""

    value: Any
    line: int
    children: dict[str, "Node"] = field(default_factory=dict)


def parse(text: str, name: str, mistakes: Mistakes | None = None) -> Node:
    """Parse one YAML document. With `mistakes`, a repeated key or a NaN goes there."""
    if len(text) > MAX_CHARACTERS:
        cause = f"the YAML is over the limit of {MAX_CHARACTERS:,} characters"
        raise InputError(cause, Location(name))
    try:
        return _Builder(text, name, mistakes).document()
    except YamlSyntaxError:
        tab = _TAB_INDENT.search(text)
        if tab is None:
            raise
        return _parse_with_tabs(text, Location(name, text.count("\n", 0, tab.start()) + 1))


def _parse_with_tabs(text: str, first_tab: Location) -> Node:
    """YAML forbids indenting with tabs. Allow it where their width cannot change the meaning."""
    readings, errors = [], []
    for width in (2, 4, 8):
        try:
            readings.append(_Builder(text.expandtabs(width), first_tab.file).document())
        except YamlSyntaxError as error:
            errors.append(error)
    if not readings:
        raise YamlSyntaxError(f"{errors[0].cause} (the file has tabs)", errors[0].location)
    if any(reading.value != readings[0].value for reading in readings):
        raise YamlSyntaxError("the meaning depends on the width of a tab; use spaces", first_tab)
    return readings[0]


class _Builder:
    def __init__(self, text: str, name: str, mistakes: Mistakes | None = None) -> None:
        self._mistakes = mistakes
        self._text = text
        self._name = name
        self._events: Iterator[Any] = yaml.parse(text, Loader=_LOADER)
        self._anchors: dict[str, Node] = {}
        self._values, self._characters = 0, len(text)

    def document(self) -> Node:
        root = Node(None, 1)
        try:
            for event in self._events:
                if not isinstance(event, yaml.DocumentStartEvent):
                    continue
                node = self._node(next(self._events), 0)
                if node.value is not None and root.value is not None:
                    raise self._error("a second YAML document starts here; use one", node.line)
                root = root if node.value is None else node
        except yaml.MarkedYAMLError as error:
            raise self._syntax_error(error) from None
        except (yaml.YAMLError, UnicodeError):
            cause = "the text holds a character that YAML does not allow"
            raise YamlSyntaxError(cause, Location(self._name)) from None
        return root

    def _node(self, event: Any, depth: int) -> Node:
        line = event.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                cause = f"*{event.anchor} names no finished anchor; quote it if it is text"
                raise YamlSyntaxError(cause, Location(self._name, line))
            return self._copy(self._anchors[event.anchor], depth, line)
        self._count(depth, line)
        if event.tag is not None and event.tag not in _KNOWN_TAGS:
            cause = f"the YAML tag {excerpt(event.tag)} is not supported; quote it if it is text"
            raise YamlSyntaxError(cause, Location(self._name, line))
        if isinstance(event, yaml.ScalarEvent):
            node = Node(self._scalar(event, line), line)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = _collection(self._items(depth + 1), line, is_list=True)
        else:
            node = _collection(self._entries(depth + 1), line, is_list=False)
        if event.anchor:
            self._anchors[event.anchor] = node
        return node

    def _items(self, depth: int) -> dict[str, Node]:
        items: dict[str, Node] = {}
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            items[str(len(items))] = self._node(event, depth)
        return items

    def _entries(self, depth: int) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        while not isinstance(key := next(self._events), yaml.MappingEndEvent):
            line = key.start_mark.line + 1
            if not isinstance(key, yaml.ScalarEvent):
                raise self._error("a key must be plain text", line)
            if key.value in entries:
                first = entries[key.value].line
                cause = f"the key {excerpt(key.value)} is repeated; it is also on line {first}"
                self._pass_over(cause, line)
            node = self._node(next(self._events), depth)
            entries.setdefault(key.value, Node(node.value, line, node.children))
        return self._with_merges(entries)

    def _with_merges(self, entries: dict[str, Node]) -> dict[str, Node]:
        if merge := entries.pop("<<", None):
            for source in merge.children.values() if isinstance(merge.value, list) else [merge]:
                if not isinstance(source.value, dict):
                    raise self._error("<< takes a mapping or a list of mappings", merge.line)
                for key, node in source.children.items():
                    entries.setdefault(key, node)
        return entries

    def _scalar(self, event: Any, line: int) -> object:
        text: str = event.value
        if event.tag == _STANDARD_TAG + "str" or (event.style and event.tag is None):
            return text
        if text.lower() in _WORDS:
            return _WORDS[text.lower()]
        if not _FLOAT.fullmatch(text) and not _NOT_FINITE.fullmatch(text):
            return text
        with suppress(ValueError):  # Python reads neither .nan nor thousands of digits
            if math.isfinite(float(text)):
                return int(text) if _INTEGER.fullmatch(text) else float(text)
        self._pass_over(f"{excerpt(text)} is not a finite number", line)
        return text

    def _copy(self, node: Node, depth: int, alias_line: int) -> Node:
        self._count(depth, alias_line)
        # A long text costs nothing to share here, but every later copy or message repeats it.
        texts = [node.value] if isinstance(node.value, str) else node.children
        self._characters += sum(map(len, texts))
        if self._characters > MAX_EXPANDED_CHARACTERS:
            limit = f"{MAX_EXPANDED_CHARACTERS:,} characters, with aliases expanded"
            raise self._error(f"the YAML is over the limit of {limit}", alias_line)
        if not isinstance(node.value, dict | list):
            return node
        children = {k: self._copy(n, depth + 1, alias_line) for k, n in node.children.items()}
        return _collection(children, node.line, is_list=isinstance(node.value, list))

    def _count(self, depth: int, line: int) -> None:
        self._values += 1
        if depth > MAX_DEPTH:
            raise self._error(f"the nesting is over the limit of {MAX_DEPTH} levels", line)
        if self._values > MAX_VALUES:
            cause = f"the YAML is over the limit of {MAX_VALUES:,} values, with aliases expanded"
            raise self._error(cause, line)

    def _pass_over(self, cause: str, line: int) -> None:
        if self._mistakes is None:
            raise self._error(cause, line)
        self._mistakes.add(self._error(cause, line))

    def _error(self, cause: str, line: int) -> InputError:
        return InputError(cause, Location(self._name, line))

    def _syntax_error(self, error: yaml.MarkedYAMLError) -> YamlSyntaxError:
        lines = self._text.rstrip("\n").split("\n")
        index = min(error.problem_mark.line if error.problem_mark else 0, len(lines) - 1)
        problem = str(error.problem)
        if vector := _UNIT_AFTER_LIST.search(lines[index]):
            numbers, unit = vector[1].replace(",", " ").split(), vector[2].strip()
            cause = (
                f"YAML allows no unit after a list; write [{f' {unit}, '.join(numbers)} {unit}] "
                f"or {', '.join(numbers)} {unit}"
            )
        elif "mapping values are not allowed" in problem:
            cause = "unexpected ':'; check the indentation, and quote text that holds a colon"
        elif "cannot start any token" in problem:
            cause = f"YAML cannot read {excerpt(lines[index].strip())}; remove it, or quote text"
        elif "escape" in problem or "hexdecimal" in problem:
            cause = "a backslash in double quotes starts an escape; use single quotes"
        else:
            cause = f"invalid YAML: {problem}"
            if error.context and error.context_mark:
                cause += f", {error.context} that starts on line {error.context_mark.line + 1}"
        return YamlSyntaxError(cause, Location(self._name, index + 1))


def _collection(children: dict[str, Node], line: int, *, is_list: bool) -> Node:
    values = {key: child.value for key, child in children.items()}
    return Node(list(values.values()) if is_list else values, line, children)
