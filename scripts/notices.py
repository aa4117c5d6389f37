#!/usr/bin/env python3
"""Prints NOTICES.md: the dictionaries' credits, and the licences of all code that any package holds."""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NOTICE = re.compile(r"(licen[cs]e|copying|copyright|notice|unlicense)", re.IGNORECASE)
# The other choice for zstd, and the licences of xz's tools, which are not built.
NOT_TAKEN = re.compile(r"zstd/COPYING|xz/COPYING\.L?GPL.*")
SYSTEMS = ["x86_64-unknown-linux-gnu", "x86_64-pc-windows-msvc", "aarch64-apple-darwin"]
# A crate keeps the C that it builds so far down.
DEEPEST = 3

INTRODUCTION = """# Notices

xmlsyl is under the MIT or the Apache-2.0 licence, as you choose. The command, the library and each of its packages
also hold the works below, and Rust's standard library, which is under the same two licences.
`scripts/notices.py` writes this page.

## The built-in dictionaries

They hold counts that were made from these texts, and none of their passages. The Creative Commons licences are at
<https://creativecommons.org/licenses/>.
"""


def cargo(*arguments: str) -> str:
    done = subprocess.run(["cargo", *arguments, "--locked"], cwd=ROOT, check=True, stdout=subprocess.PIPE)
    return done.stdout.decode()


def linked_crates() -> set[tuple[str, str]]:
    """Names and versions. Macros and build scripts leave none of their own code in the program."""
    targets = [f"--target={system}" for system in SYSTEMS]
    tree = cargo("tree", "--workspace", "--edges=normal,no-proc-macro", "--prefix=none", *targets)
    return set(re.findall(r"^(\S+) v(\S+)", tree, re.MULTILINE))


def notices_of(folder: Path, licence: str) -> list[Path]:
    found = [
        path
        for depth in range(DEEPEST)
        for path in sorted(folder.glob("*/" * depth + "*"))
        if path.is_file() and path.suffix not in (".rs", ".py", ".sh") and NOTICE.match(path.name)
    ]
    found = [path for path in found if not NOT_TAKEN.fullmatch(path.relative_to(folder).as_posix())]
    # Where the licence is ours to choose, it is MIT.
    if "AND" not in licence and any(path.parent == folder and "MIT" in path.name.upper() for path in found):
        return [path for path in found if not re.search("APACHE|UNLICENSE|ZLIB", path.name.upper())]
    return found


def dictionary_sources() -> str:
    page = (ROOT / "dictionaries/README.md").read_text(encoding="utf-8")
    return "".join(line for line in page.splitlines(keepends=True) if line.startswith("|"))


def main() -> None:
    linked = linked_crates()
    packages = json.loads(cargo("metadata", "--format-version=1"))["packages"]
    rows: set[str] = set()
    holders: dict[str, set[str]] = defaultdict(set)
    texts: dict[str, str] = {}
    for package in sorted(packages, key=lambda package: (package["name"], package["version"])):
        if package["source"] is None or (package["name"], package["version"]) not in linked:
            continue
        name, licence, folder = package["name"], package["license"], Path(package["manifest_path"]).parent
        paths = notices_of(folder, licence)
        # A crate with no text of its own has the usual one, and its authors stand for the copyright line.
        authors = "" if paths else ", ".join(author.partition(" <")[0] for author in package["authors"])
        rows.add(f"| {name} | {licence}{authors and '; by ' + authors} |\n")
        for path in paths:
            text = "\n".join(line.rstrip() for line in path.read_text(encoding="utf-8").splitlines()).strip("\n")
            words = " ".join(text.split())
            texts.setdefault(words, text)
            holders[words].add(name if path.parent == folder else f"{path.parent.name} in {name}")
    sections = [f"### {', '.join(sorted(holders[words]))}\n\n````text\n{text}\n````\n" for words, text in texts.items()]
    crates = "## Crates\n\n| Crate | Licence |\n|---|---|\n" + "".join(sorted(rows))
    page = "\n".join([INTRODUCTION, dictionary_sources(), crates, "## Their licences\n", *sections])
    sys.stdout.buffer.write(page.encode())


if __name__ == "__main__":
    main()
