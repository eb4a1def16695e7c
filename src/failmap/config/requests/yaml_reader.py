"""YAML as a tree in which every scalar is still text and every key knows its line.

YAML's own typing is not used: it reads 1e-3 as text, 010 as 8 and 1:30 as 90. The schema knows what
each key should hold, and converts it.
"""

import re
from dataclasses import replace
from itertools import chain
from typing import Any

import yaml

from failmap.config.origin import Origin
from failmap.config.values import commas, text
from failmap.errors import InputError

MAX_BYTES = 10**6
MAX_UNQUOTED_LAYUPS = 100  # in one text; each takes another reading of it
_LAYUP = re.compile(r"(\[[^]\n'\"]*\])(?:[\w×*]|\{\w+\})+")
_TAB_INDENT = re.compile(r"^ *\t[ \t]*[^\s#]", re.MULTILINE)
_NULL_TAG = "tag:yaml.org,2002:null"
_MERGE_TAG = "tag:yaml.org,2002:merge"


class PlacedMapping(dict[str, Any]):
    """A YAML mapping, with the origin of each of its keys."""

    def __init__(self) -> None:
        super().__init__()
        self.origins: dict[str, Origin] = {}


def origin_of(mapping: dict[str, Any], word: str, default: Origin) -> Origin:
    """Return where a mapping's key stands, or `default` if the mapping did not come from YAML."""
    if isinstance(mapping, PlacedMapping):
        return mapping.origins[word]
    return default


def read(path: str, source: str | None = None) -> tuple[PlacedMapping, list[str]]:
    """Return a config file's tree, and warnings about it. Messages call the file `source`."""
    source = source or text.source_name(path)
    data = text.read_bytes(path, MAX_BYTES, "a config")
    content, assumed_windows = text.decode(data, source)
    tree = parse(content, Origin(source))
    if not isinstance(tree, PlacedMapping | None):
        raise InputError(
            f"{source}: a config is lines of 'key: value', with a space after the colon, "
            f"not {text.shown(tree)}"
        )
    if not tree:
        return PlacedMapping(), [f"{source} is empty, so every key has its default"]
    if assumed_windows and not repr(tree).isascii():
        return tree, [f"{source} is not UTF-8, and was read as Windows-1252"]
    return tree, []


def parse(content: str, origin: Origin) -> Any:
    """Return the tree of a YAML text, which is that of a file or the value of an option."""
    if tab := _TAB_INDENT.search(content):
        line = content.count("\n", 0, tab.start())
        raise InputError(f"{_at_line(origin, line)}: a tab is used as indent; use spaces")
    try:
        return _only_document(content.replace("\t", " "), origin)
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, origin) from None
    except yaml.reader.ReaderError as error:
        place = _at_line(origin, content.count("\n", 0, error.position))
        raise InputError(f"{place}: a control character; this is not a text file") from None
    except InputError:  # which is also a ValueError
        raise
    except (OverflowError, ValueError):
        raise InputError(f"{origin}: a \\U escape is beyond the last Unicode character") from None
    except RecursionError:
        raise InputError(f"{origin}: nested too deeply, or an alias refers to itself") from None


def _at_line(origin: Origin, line_index: int) -> Origin:
    """Return the origin of a line, which PyYAML counts from 0. An option has no lines."""
    if origin.is_option:
        return origin
    return replace(origin, line=line_index + 1)


def _syntax_error(error: yaml.MarkedYAMLError, origin: Origin) -> InputError:
    mark = error.problem_mark or error.context_mark
    place = _at_line(origin, mark.line if mark else 0)
    context = ""
    if error.context_mark and not origin.is_option:
        context = f" ({error.context}, from line {error.context_mark.line + 1})"
    return InputError(
        f"{place}: not valid YAML: {error.problem}{context}. "
        "Check the indent and the brackets, and put text with : or % in quotes"
    )


def _only_document(content: str, origin: Origin) -> Any:
    documents = [node for node in _compose(content) if node.tag != _NULL_TAG]
    if not documents:
        return None
    if len(documents) > 1:
        place = _at_line(origin, documents[1].start_mark.line)
        raise InputError(f"{place}: a second YAML document; give each its own file")
    if _expanded_size(documents[0], {}) > MAX_BYTES:
        raise InputError(f"{origin}: its aliases expand past the limit of 1 MB")
    return _convert(documents[0], origin)


def _compose(content: str) -> list[yaml.Node]:
    """Return the root node of each document.

    A layup such as [0/90]2s is a list with something after it, which is not YAML. Where the parser
    stops at one, it is put in quotes and the text is read again.
    """
    for _ in range(MAX_UNQUOTED_LAYUPS):
        try:
            return list(yaml.compose_all(content, yaml.SafeLoader))
        except yaml.parser.ParserError as error:
            position = error.problem_mark.index if error.problem_mark else 0
            start = content.rfind("[", 0, position)
            layup = _LAYUP.match(content, max(start, 0))
            if not (layup and layup.end(1) == position):
                raise
            content = f"{content[:start]}'{layup[0]}'{content[layup.end() :]}"
    return list(yaml.compose_all(content, yaml.SafeLoader))


def _expanded_size(node: yaml.Node, sizes: dict[int, int]) -> int:
    """Count a node's characters with its aliases written out. `sizes` caches the counts."""
    if isinstance(node, yaml.ScalarNode):
        return 1 + len(node.value)
    if id(node) not in sizes:
        children = node.value
        if isinstance(node, yaml.MappingNode):
            children = chain.from_iterable(node.value)
        sizes[id(node)] = 1 + sum(_expanded_size(child, sizes) for child in children)
    return sizes[id(node)]


def _convert(node: yaml.Node, origin: Origin) -> Any:
    """Return a node as text, None, a list or a `PlacedMapping`."""
    place = _at_line(origin, node.start_mark.line)
    if not node.tag.startswith("tag:yaml.org,2002:") or "python/" in node.tag:
        raise InputError(f"{place}: YAML tags are not supported; put the value in quotes")
    if isinstance(node, yaml.ScalarNode):
        if node.tag == _NULL_TAG:
            return None
        # JSON writes a rare character as two escapes. This joins such a surrogate pair.
        return node.value.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
    if not isinstance(node, yaml.SequenceNode):
        return _convert_mapping(node, origin)

    if node.flow_style and (number := commas.split_number(node.value, origin.is_option)):
        raise InputError(
            f"{place}: {number} looks like one number with a decimal comma, but a comma "
            "ends a value. Write a decimal point, or a space after each comma"
        )
    items = [_convert(child, origin) for child in node.value]
    if node.flow_style and any(commas.unspaced_commas(node.value)):
        return commas.UnspacedList(items)
    return items


def _convert_mapping(node: yaml.Node, origin: Origin) -> PlacedMapping:
    mapping = PlacedMapping()
    merged = []
    for key, child in node.value:
        place = _at_line(origin, key.start_mark.line)
        value = _convert(child, origin)
        if key.tag == _MERGE_TAG:
            merged += value if isinstance(value, list) else [value]
            if not all(isinstance(other, PlacedMapping) for other in merged):
                raise InputError(f"{place}: << takes a mapping, or a list of them")
        elif not isinstance(key, yaml.ScalarNode):
            raise InputError(f"{place}: a key must be a word")
        elif key.value in mapping:
            first = mapping.origins[key.value]
            raise InputError(f"{place}: {key.value} is given twice (first at {first})")
        else:
            mapping[key.value] = value
            mapping.origins[key.value] = place
    for other in merged:
        for word in other:
            mapping.setdefault(word, other[word])
            mapping.origins.setdefault(word, other.origins[word])
    return mapping
