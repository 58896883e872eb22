"""Prints what a C program can rely on in a header, one fact a line, without comments or the names of parameters."""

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


print(*facts(Path(sys.argv[1]).read_text("utf-8")), sep="\n")
