#!/usr/bin/env python3
"""Holds the manual to the product: its tables to what the programs print, its links to their targets, and its list of
errors to the source."""

import functools
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

# A figure may be off by this share, which is twice the rounding of its two digits.
TOLERANCE = 0.1
# An error below this is mostly rounding, which varies with the processor. It may be off by this factor.
ROUNDING, ROUNDING_FACTOR = 1e-10, 5

# A page, the first heading of tables on it, and the program that prints their figures.
TABLES = [
    ("README.md", "Share of the error left", "accuracy"),
    ("docs/kernel.md", "Largest error", "accuracy"),
    ("docs/kernel.md", "RMS error", "accuracy"),
    ("docs/dering.md", "Records with every edge found", "accuracy"),
    ("docs/images.md", "RMS error of a slice", "accuracy"),
    ("docs/instrument.md", "Overshoot", "accuracy"),
    ("docs/instrument.md", "Records restored", "accuracy"),
    ("docs/solvers.md", "Example 3", "eno_burgers"),
    ("docs/solvers.md", "Table 4.1", "spectral_viscosity"),
    ("docs/solvers.md", "Problem", "spectral_viscosity"),
    ("docs/solvers.md", "Largest error", "hyperbolic_heat"),
    ("docs/solvers.md", "Error of the moment", "moments"),
    ("docs/programs.md", "Error in level", "sweep"),
]
# A column of a program that is not installed here.
PEERS = {"mrdegibbs"}


def name(*labels):
    """What a figure is known by: the parts of its labels, in any order."""
    parts = {part for label in labels for part in re.split(r"[,:] ", label.replace("`", "").lower())}
    return frozenset(parts - {"ours"})


def numbers(text):
    return [float(number) for number in re.findall(r"\d+(?:\.\d+)?(?:e-?\d+)?|inf|NaN", text)]


def cells(text):
    """The first heading, the row, the column and the entry of each cell in the Markdown tables of a text."""
    for table in re.findall(r"(?:^\|.*\n)+", text, re.M):
        head, _, *rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines()]
        for row in rows:
            yield from ((head[0], row[0], column, entry) for column, entry in zip(head[1:], row[1:]))


def cargo(*arguments):
    return subprocess.run(["cargo", "--quiet", *arguments], check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


@functools.cache
def printed(program):
    """The numbers of each figure that a program prints, by name."""
    example = ["run", "--profile", "test", "--example", program]
    if program == "accuracy":
        return {name(*labels): numbers(entry) for *labels, entry in cells(cargo(*example))}
    if program == "sweep":
        rows = re.findall(r"(f\d\d): median (\S+), worst (\S+)", cargo("test", "--test", program, "random", "--", "--nocapture"))
        return {name(row, column): numbers(entry) for row, *both in rows for column, entry in zip(["median", "worst"], both)}
    with tempfile.TemporaryDirectory() as folder:
        text = cargo(*example, "--", "--plot", f"{folder}/plot.svg")
    # A paper's example has 56 columns for the name, and 11 each for the paper's figure and ours.
    return {name(line[:56].strip()): numbers(line[56:78]) for line in text.splitlines()}


def agree(written, measured):
    if max(written, measured) < ROUNDING:
        return written / ROUNDING_FACTOR <= measured <= written * ROUNDING_FACTOR
    return abs(measured - written) <= TOLERANCE * written


def wrong_figures():
    for page, heading, program in TABLES:
        table = [cell for first, *cell in cells(Path(page).read_text("utf-8")) if first == heading and cell[1] not in PEERS]
        if not table:
            yield f"{page}: there is no table '{heading}'"
        for row, column, entry in table:
            figures, written = printed(program), numbers(entry)
            measured = figures.get(name(heading, row, column)) or figures.get(name(row, column), [])
            # An entry in bold alone leaves out the paper's figure.
            measured = measured[-1:] if entry.startswith("**") else measured
            if not written or len(written) != len(measured) or not all(map(agree, written, measured)):
                yield f"{page}: {heading} | {row} | {column} is {entry}, and `{program}` prints {measured or 'nothing'}"


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.S)


def broken_links():
    for page in [Path("README.md"), *sorted(Path("docs").glob("*.md"))]:
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
            target = page.parent / path if path else page
            if not target.exists():
                yield f"{page}: there is no {path}"
            elif anchor:
                headings = re.findall(r"^#+ (.*)", prose(target), re.M)
                if anchor not in (re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings):
                    yield f"{page}: {target} has no heading #{anchor}"


def unlisted_errors():
    source = "".join(path.read_text("utf-8") for path in Path("src").rglob("*.rs"))
    listed = "".join(row for _, row, *_ in cells(Path("docs/conventions.md").read_text("utf-8")))
    for kind in ["Error", "LearnError"]:
        body = re.search(rf"^pub enum {kind} {{\n(.*?)^}}", source, re.M | re.S)[1]
        for variant in re.findall(r"^    ([A-Z]\w*)", body, re.M):
            if f"`{variant}`" not in listed:
                yield f"docs/conventions.md: {kind}::{variant} is not listed"


os.chdir(Path(__file__).resolve().parent.parent)
faults = [*broken_links(), *unlisted_errors(), *wrong_figures()]
print("\n".join(faults) or f"the manual's links, its errors and {len(TABLES)} of its tables are right")
sys.exit(bool(faults))
