"""Prints what a C program can rely on in a header, one fact a line, without comments or the names of parameters.

Fails if a struct has grown into padding that it was released with."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path


def without_names(declaration: str) -> str:
    """A function's declaration with only the types of its parameters."""
    head, parameters = declaration.removesuffix(")").rsplit("(", 1)
    types = [re.sub(r"(?<=[ *])\w+$", "", parameter.strip()).strip() for parameter in parameters.split(",")]
    return f"{head}({', '.join(types)})"


def facts(header: str) -> Iterator[str]:
    text = re.sub(r"/\*.*?\*/", "", header, flags=re.S).replace("\\\n", "")
    for name, parameters, value in re.findall(r"^#define (UNGIBBS_\w+)(\(.*?\))? +(.*)", text, re.M):
        if parameters:
            yield f"macro {name} of {parameters.count(',') + 1}"
        else:
            yield f"constant {name}" + ("" if name == "UNGIBBS_VERSION" else f" = {value}")
    text = " ".join(re.sub(r'^#.*|extern "C" \{|^\}$', "", text, flags=re.M).split())
    for kind, name, body in re.findall(r"(struct|enum) (\w+) \{(.*?)\}", text):
        members = [member.strip() for member in body.split(";" if kind == "struct" else ",") if member.strip()]
        for index, member in enumerate(members):
            yield f"struct {name} field {index}: {member}" if kind == "struct" else f"enum {name}: {member}"
        # Only a struct that carries its size may grow.
        if kind == "struct" and members[0] != "size_t size":
            yield f"struct {name} has {len(members)} fields"
    for declaration in filter(None, map(str.strip, re.sub(r" \{.*?\}", "", text).split(";"))):
        yield without_names(declaration) if declaration.endswith(")") else declaration


def layout(fields: list[str], pointer: int) -> tuple[list[int], int]:
    """The offset of each field, and the size with its padding, where a pointer has so many bytes."""
    offsets, end, widest = [], 0, 1
    for field in fields:
        is_pointer = "*" in field or field.startswith("size_t")
        width = pointer if is_pointer else 8 if field.startswith(("double", "uint64_t")) else 4
        count = re.search(r"\[(\d+)\]", field)
        offsets.append(-(-end // width) * width)
        end = offsets[-1] + width * (int(count[1]) if count else 1)
        widest = max(widest, width)
    return offsets, -(-end // widest) * widest


def fields_of(lines: list[str]) -> dict[str, list[str]]:
    found = sorted((m[1], int(m[2]), m[3]) for line in lines if (m := re.fullmatch(r"struct (\w+) field (\d+): (.*)", line)))
    return {name: [field for other, _, field in found if other == name] for name, _, _ in found}


def fields_in_padding(released: list[str], present: list[str]) -> Iterator[str]:
    """New fields that lie where a released struct has padding. An old caller leaves anything there, and its size is the same."""
    now = fields_of(present)
    for name, old in fields_of(released).items():
        if len(now.get(name, [])) > len(old) and any(layout(now[name], p)[0][len(old)] < layout(old, p)[1] for p in (4, 8)):
            yield f"{name}: `{now[name][len(old)]}` lies in the released padding; put a size_t or a pointer first"


def check_the_check() -> None:
    old = ["struct s field 0: size_t size", "struct s field 1: uint32_t a"]
    assert list(fields_in_padding(old, [*old, "struct s field 2: uint32_t b"]))
    assert not list(fields_in_padding(old, [*old, "struct s field 2: size_t b"]))


check_the_check()
present = list(facts(Path(sys.argv[1]).read_text("utf-8")))
print(*present, sep="\n")
sys.exit("\n".join(fields_in_padding(Path("tests/api/c.txt").read_text("utf-8").splitlines(), present)) or 0)
