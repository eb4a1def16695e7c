"""MkDocs hooks, which let the same pages read well as files and as a site that needs no network.

Equations are written as GitHub shows them, and become MathML here. A file of the repository that
a page links to is copied into the site, as text.
"""

import posixpath
import re
from pathlib import Path

from latex2mathml.converter import convert
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).parent.parent
_EQUATION = re.compile(r"^```math\n(.*?)\n```$", re.MULTILINE | re.DOTALL)
_LINK = re.compile(r"(?<=\]\()\.\./[^)#]*")


def _repository_path(page_path: str, link: str) -> str | None:
    """Return a link's path from the repository's root, if it leads out of the manual."""
    path = posixpath.normpath(posixpath.join("docs", posixpath.dirname(page_path), link))
    return None if path.startswith("docs/") else path


def _copy_path(path: str) -> str:
    return f"files/{path.lstrip('.')}.txt"


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Add a copy of each linked file that lies outside the manual."""
    linked = set()
    for page in files.documentation_pages():
        links = _LINK.findall(page.content_string)
        linked.update(filter(None, (_repository_path(page.src_uri, link) for link in links)))
    for path in sorted(linked):
        files.append(File.generated(config, _copy_path(path), abs_src_path=str(ROOT / path)))
    return files


def on_page_markdown(markdown: str, page: Page, config: MkDocsConfig, files: Files) -> str:
    """Point links at those copies, and convert the equations."""

    def to_copy(link: re.Match[str]) -> str:
        path = _repository_path(page.file.src_uri, link[0])
        if path is None:
            return link[0]
        return posixpath.relpath(_copy_path(path), posixpath.dirname(page.file.src_uri) or ".")

    def to_mathml(equation: re.Match[str]) -> str:
        return f"<p>{convert(equation[1], display='block')}</p>"

    return _EQUATION.sub(to_mathml, _LINK.sub(to_copy, markdown))
