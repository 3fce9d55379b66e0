# SPDX-License-Identifier: GPL-3.0-or-later
"""For MkDocs: adds the README and the examples to the site, so links hold there as in the files."""

import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

ROOT = Path(__file__).resolve().parents[1]


def on_files(files: Files, config: MkDocsConfig) -> Files:
    readme = (ROOT / "README.md").read_text("utf-8").replace("](docs/", "](")
    files.append(File.generated(config, "index.md", content=readme))
    for pattern in "*.grc", "*.py", "*.yaml", "*.cc", "CMakeLists.txt":
        for path in (ROOT / "examples").rglob(pattern):
            name = path.relative_to(ROOT).as_posix()
            files.append(File.generated(config, name, abs_src_path=str(path)))
    return files


def on_page_markdown(markdown: str, **_: object) -> str:
    """Both are beside docs/ in the checkout, but inside it on the site."""
    markdown = markdown.replace("../README.md", "index.md")
    return re.sub(r"\]\(((?:\.\./)*)\.\./examples/", r"](\1examples/", markdown)
