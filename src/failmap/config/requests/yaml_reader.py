"""YAML as a tree in which every scalar is still text and every key knows its line.

YAML's own typing is not used: it reads 1e-3 as text, 010 as 8 and 1:30 as 90. The schema knows what each key
should hold, and converts.
"""

import re
from collections.abc import Callable
from typing import Any

import yaml

from failmap.config import commas, text
from failmap.errors import InputError

LIMIT = 10**6
UNQUOTED = 100  # layups in one text, each of which takes another reading of it
_LAYUP = re.compile(r"(\[[^]\n'\"]*\])(?:[\w×*]|\{\w+\})+")
_NULL, _MERGE = "tag:yaml.org,2002:null", "tag:yaml.org,2002:merge"


class Mapping(dict[str, Any]):
    """A YAML mapping, with the place where each key stands."""

    def __init__(self) -> None:
        super().__init__()
        self.origins: dict[str, str] = {}


def place_of(mapping: dict[str, Any], word: str, default: str) -> str:
    """Where a mapping's key stands, if the mapping came from a file."""
    return mapping.origins[word] if isinstance(mapping, Mapping) else default


def read(path: str, source: str | None = None) -> tuple[Mapping, list[str]]:
    """A config file's tree, and warnings."""
    source = source or text.source_name(path)
    content, assumed = text.decode(text.read_bytes(path, LIMIT, "a config"), source)
    tree = parse(content, source)
    if not isinstance(tree, Mapping | None):
        raise InputError(
            f"{source}: a config is lines of 'key: value', with a space after the colon, not {text.shown(tree)}"
        )
    warnings = [] if tree else [f"{source} is empty, so every key has its default"]
    if assumed and not repr(tree).isascii():
        warnings.append(f"{source} is not UTF-8, and was read as Windows-1252")
    return tree or Mapping(), warnings


def parse(content: str, source: str, lines: bool = True) -> Any:
    """The tree of a YAML text. Places are `source` alone if not `lines`."""

    def place(line: int) -> str:
        return f"{source}, line {line + 1}" if lines else source

    if tab := re.search(r"^ *\t[ \t]*[^\s#]", content, re.MULTILINE):
        raise InputError(
            f"{place(content.count(chr(10), 0, tab.start()))}: a tab is used as indent; use spaces"
        )
    try:
        documents = _composed(content.replace("\t", " "))
        nodes = [node for node in documents if node.tag != _NULL]
        if len(nodes) > 1:
            raise InputError(
                f"{place(nodes[1].start_mark.line)}: a second YAML document; give each its own file"
            )
        if nodes and _expanded_size(nodes[0], {}) > LIMIT:
            raise InputError(f"{source}: its aliases expand past the limit of 1 MB")
        return _convert(nodes[0], place, not lines) if nodes else None
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        context = (
            f" ({error.context}, from line {error.context_mark.line + 1})"
            if error.context_mark
            else ""
        )
        raise InputError(
            f"{place(mark.line if mark else 0)}: not valid YAML: {error.problem}{context if lines else ''}. "
            "Check the indent and the brackets, and put text with : or % in quotes"
        ) from None
    except yaml.reader.ReaderError as error:
        line = content.count("\n", 0, error.position)
        raise InputError(f"{place(line)}: a control character; this is not a text file") from None
    except (OverflowError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{source}: a \\U escape is beyond the last Unicode character") from None
    except RecursionError:
        raise InputError(f"{source}: nested too deeply, or an alias refers to itself") from None


def _composed(content: str) -> list[yaml.Node]:
    """A layup such as [0/90]2s is a list with something after it, which is not YAML. It is put in quotes."""
    for _ in range(UNQUOTED):
        try:
            return list(yaml.compose_all(content, yaml.SafeLoader))
        except yaml.parser.ParserError as error:
            at = error.problem_mark.index if error.problem_mark else 0
            start = content.rfind("[", 0, at)
            layup = _LAYUP.match(content, max(start, 0))
            if not (layup and layup.end(1) == at):
                raise
            content = f"{content[:start]}'{layup[0]}'{content[layup.end() :]}"
    return list(yaml.compose_all(content, yaml.SafeLoader))


def _expanded_size(node: yaml.Node, known: dict[int, int]) -> int:
    if id(node) not in known:
        if isinstance(node, yaml.ScalarNode):
            known[id(node)] = 1 + len(node.value)
        else:
            children = (
                node.value
                if isinstance(node, yaml.SequenceNode)
                else [n for p in node.value for n in p]
            )
            known[id(node)] = 1 + sum(_expanded_size(child, known) for child in children)
    return known[id(node)]


def _paired(value: str) -> str:
    """Text with its surrogate pairs joined: JSON writes a rare character as two escapes."""
    return (
        value
        if value.isascii()
        else value.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
    )


def _convert(node: yaml.Node, place: Callable[[int], str], typed: bool) -> Any:
    if not node.tag.startswith("tag:yaml.org,2002:") or "python/" in node.tag:
        raise InputError(
            f"{place(node.start_mark.line)}: YAML tags are not supported; put the value in quotes"
        )
    if isinstance(node, yaml.ScalarNode):
        return None if node.tag == _NULL else _paired(node.value)
    if isinstance(node, yaml.SequenceNode):
        if node.flow_style and (number := commas.split_number(node.value, typed)):
            raise InputError(
                f"{place(node.start_mark.line)}: {number} looks like one number with a decimal comma, but a comma "
                "ends a value. Write a decimal point, or a space after each comma"
            )
        items = [_convert(child, place, typed) for child in node.value]
        return (
            commas.UnspacedList(items)
            if node.flow_style and commas.is_unspaced(node.value)
            else items
        )
    mapping, inherited = Mapping(), []
    for key, child in node.value:
        here, value = place(key.start_mark.line), _convert(child, place, typed)
        if key.tag == _MERGE:
            inherited += value if isinstance(value, list) else [value]
            if not all(isinstance(each, Mapping) for each in inherited):
                raise InputError(f"{here}: << takes a mapping, or a list of them")
        elif not isinstance(key, yaml.ScalarNode):
            raise InputError(f"{here}: a key must be a word")
        elif key.value in mapping:
            raise InputError(
                f"{here}: {key.value} is given twice (first at {mapping.origins[key.value]})"
            )
        else:
            mapping[key.value], mapping.origins[key.value] = value, here
    for other in inherited:
        for name in other:
            mapping.setdefault(name, other[name])
            mapping.origins.setdefault(name, other.origins[name])
    return mapping
