"""Orders the declarations on standard input by routine, so that each one's macro, constants, types and calls stand together."""

import re
import sys

# A heading, and how the names under it start after `ungibbs_`. A name goes to the last that fits. A section may use the
# types of those before it.
SECTIONS: list[tuple[str, str]] = [
    ("Statuses, and what the routines share", ""),
    ("The real FFT, and Fourier series", "fft_|series_"),
    ("Chebyshev and Legendre series", "basis_|chebyshev|legendre|fourier$"),
    ("Filters", "filter_"),
    ("Spectral viscosity", "viscosity_|profile_|form_"),
    ("Edge detection", "concentration_|detection_|factor_"),
    ("The sawtooth (ENO) reconstruction", "sawtooth_"),
    ("The Gegenbauer reconstruction", "gegenbauer_"),
    ("Deringing in little flash and bounded time", "quick_"),
    ("Deringing a record", "dering_|options_f"),
    ("Deringing a stream", "stream_"),
    ("Deringing a polynomial series", "interval_"),
    ("A front end's step response", "response_"),
    ("Learning a step response", "learner_"),
    ("Restoring a record", "restorer_|method_"),
    ("Restoring a stream", "restorer_stream_"),
    ("Restoring sample by sample", "tracker_"),
    ("A sweep's step response", "tdr_|trace_"),
    ("Real images", "image_"),
    ("Complex images", "complex_image_"),
    ("The solvers' conservation law", "law_"),
    ("The ENO solver", "eno_"),
    ("The spectral viscosity solver", "fourier_sv_"),
    ("Sharpening a solution", "sharpen|grid_"),
]


def code(declaration: str) -> str:
    return re.sub(r"/\*.*?\*/", "", declaration, flags=re.S).strip()


def name(declaration: str) -> str:
    """What it declares, in lower case and without `ungibbs_`."""
    found = re.search(r"(?:#define |struct |\(\*|int32_t )ungibbs_(\w+)|ungibbs_(\w+)\(", code(declaration), re.I)
    assert found, declaration
    return (found[1] or found[2]).lower()


def section(declaration: str) -> int:
    return max(index for index, (_, start) in enumerate(SECTIONS) if re.match(start, name(declaration)))


def rank(declaration: str) -> int:
    """Constants and macros come first, then types, then functions."""
    return 0 if code(declaration).startswith("#") else 1 if code(declaration).startswith("typedef") else 2


def main() -> None:
    declarations = sorted(re.split(r"\n{2,}", sys.stdin.read().strip()), key=rank)
    parts: list[str] = []
    for index, (heading, _) in enumerate(SECTIONS):
        parts.append(f"/* {f'==== {heading} ':=<110} */")
        parts += [declaration for declaration in declarations if section(declaration) == index]
    print(*parts, sep="\n\n")


main()
