"""Generate the reference pages of the manual from --help and from the docstrings."""

import inspect
import re
from pathlib import Path

import click

import catalog
from catalog.cli.main import cli

DOCS = Path(__file__).parents[1] / "docs"
MARK = "<!-- scripts/write-reference writes what follows. -->\n"


def commands() -> str:
    root = click.Context(cli, info_name="catalog", terminal_width=96, **cli.context_settings)
    parts = [f"## catalog\n\n```text\n{cli.get_help(root)}\n```\n"]
    file_options = ""
    for name in cli.list_commands(root):
        command = cli.get_command(root, name)
        text = command.get_help(click.Context(command, parent=root, info_name=name))
        own, _, shared = text.partition("\n\nFor a SYSTEM in a file:\n")
        file_options = shared or file_options
        link = "\nIt also takes the [options for files](#options-for-files).\n" if shared else ""
        parts.append(f"## catalog {name}\n\n```text\n{own}\n```\n{link}")
    parts.append(f"## Options for files\n\n```text\n{file_options}\n```\n")
    return "\n".join(parts)


def call(name: str, function) -> str:
    """The name with its arguments and their defaults, without annotations."""
    signature = inspect.signature(function)
    bare = [
        each.replace(annotation=each.empty)
        for each in signature.parameters.values()
        if each.name != "self"
    ]
    text = f"{name}{signature.replace(parameters=bare, return_annotation=signature.empty)}"
    return text.replace(repr(print), "print")


def members(kind: type) -> list[str]:
    """The public fields, properties and methods that a class has from this package."""
    names = {
        name
        for base in kind.__mro__
        if base.__module__.startswith("catalog")
        for name in (*vars(base), *vars(base).get("__annotations__", ()))
    }
    return sorted(name for name in names if not name.startswith("_"))


def _text(thing) -> str:
    words, prompt, example = inspect.getdoc(thing).partition(">>>")
    return words.strip() + (f"\n\n```python\n{prompt}{example}\n```" if prompt else "")


def python() -> str:
    public = {name: getattr(catalog, name) for name in sorted(catalog.__all__, key=str.lower)}
    parts = ["## Functions\n"]
    for name, thing in public.items():
        if not inspect.isclass(thing):
            parts.append(f"### {name}\n\n`{call(name, thing)}`\n\n{_text(thing)}\n")
    parts.append("## Classes\n\n| Class | What it is |\n| --- | --- |")
    for name, thing in public.items():
        if inspect.isclass(thing):
            summary = " ".join(re.split(r"\n\n|>>>", inspect.getdoc(thing))[0].split())
            parts.append(f"| `{name}` | {summary.replace('|', '&#124;')} |")
    return "\n".join(parts) + "\n"


def pages() -> dict[Path, str]:
    """Each page keeps what stands above the mark."""
    generated = {DOCS / "commands.md": commands(), DOCS / "python.md": python()}
    return {
        path: path.read_text(encoding="utf-8").partition(MARK)[0] + MARK + "\n" + text
        for path, text in generated.items()
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
