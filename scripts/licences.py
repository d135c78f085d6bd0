"""Prints the licences of all that is built into the program, and fails on one that MIT code may not ship with.

The one argument, if any, names another package of the workspace than `skywander`.
"""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent
PERMISSIVE = {
    *("0BSD", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "BSL-1.0", "CC0-1.0", "ISC", "MIT", "MIT-0"),
    *("Unicode-3.0", "Unlicense", "Zlib", "Bitstream-Vera", "OFL-1.1"),
}


class Package(NamedTuple):
    name: str
    licence: str
    folder: Path


def cargo(*arguments: str) -> str:
    return subprocess.run(
        ["cargo", *arguments, "--locked"], cwd=ROOT, check=True, stdout=subprocess.PIPE
    ).stdout.decode()


def crates(package: str) -> Iterator[Package]:
    tree = cargo("tree", "--package", package, "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = {" ".join(line.split()[:2]) for line in tree.splitlines()}
    for crate in json.loads(cargo("metadata", "--format-version", "1"))["packages"]:
        name = f"{crate['name']} v{crate['version']}"
        if name in linked and crate["source"]:
            yield Package(name, crate["license"] or "none stated", Path(crate["manifest_path"]).parent)


def page_libraries() -> Iterator[Package]:
    for place, entry in json.loads((ROOT / "web/package-lock.json").read_text())["packages"].items():
        # Optional packages are the bundler's programs for each platform.
        if place and not entry.get("dev") and not entry.get("optional"):
            name = f"{place.rpartition('node_modules/')[2]} v{entry['version']}"
            yield Package(name, entry.get("license", "none stated"), ROOT / "web" / place)


def is_permissive(expression: str) -> bool:
    """Reads an SPDX expression, innermost brackets first."""
    while inner := re.search(r"\(([^()]*)\)", expression):
        expression = expression.replace(inner[0], "MIT" if is_permissive(inner[1]) else "other")
    choices = re.split(r" OR |/", expression)
    return any(
        all(part.split(" WITH ")[0].strip() in PERMISSIVE for part in choice.split(" AND ")) for choice in choices
    )


def main() -> None:
    packages = [*crates(sys.argv[1] if sys.argv[1:] else "skywander"), *page_libraries()]
    holders: dict[str, list[str]] = {}
    for package in packages:
        print(f"{package.name}: {package.licence}")
        for path in sorted(package.folder.glob("*")):
            if path.is_file() and path.name.upper().startswith(("LICEN", "COPYING", "NOTICE")):
                holders.setdefault(path.read_text(errors="replace").strip(), []).append(package.name)
    for text, names in holders.items():
        print(f"\n{'=' * 80}\n{', '.join(names)}\n\n{text}")
    if refused := [f"{package.name} ({package.licence})" for package in packages if not is_permissive(package.licence)]:
        sys.exit(f"These licences are not known to be permissive: {', '.join(refused)}")


if __name__ == "__main__":
    main()
