"""Writes the reference pages from the headers, the options and the command's help.

    generate.py BUILD_FOLDER
"""
import ctypes
import re
import subprocess
import sys
from pathlib import Path

DOCS = Path(__file__).resolve().parent
HEADERS = DOCS.parent / "include" / "dsgekit"
FIRST_HEADERS = ("status log options result data model catalog matrices solution analysis filter "
                 "smooth forecast objective prior estimate posterior").split()
NOTICE = "Written by `./dev docs`; edit the sources, not this page."


def prose(comment: str) -> str:
    """Turn the inside of a C comment into Markdown."""
    text = "\n".join(re.sub(r"^\s*\* ?", "", line) for line in comment.strip().splitlines())
    text = re.sub(r"(?m)^((?!- |  ).+)\n- ", r"\1\n\n- ", text)
    return text.removeprefix("@file ").strip()


def header_section(path: Path) -> str:
    text = path.read_text()
    pattern = r"/\*\*(?!<)(.*?)\*/\n((?:typedef enum.*?\} \w+;)|(?:(?:DSGE_API|typedef).*?;))?"
    (summary, _), *entries = re.findall(pattern, text, re.S)
    lines = [f"## {path.name}", prose(summary)]
    for comment, declaration in entries:
        if declaration:
            if not declaration.startswith("typedef enum"):
                declaration = re.sub(r"\n\s+", "\n    ", declaration.removeprefix("DSGE_API "))
            lines.append(f"```c\n{declaration}\n```")
        lines.append(prose(comment))
    return "\n\n".join(lines)


def c_api() -> str:
    rules = re.findall(r"/\*\*(.*?)\*/", (HEADERS / "dsgekit.h").read_text(), re.S)[0]
    others = sorted({path.stem for path in HEADERS.glob("*.h")} - {"dsgekit", "export"})
    names = FIRST_HEADERS + [name for name in others if name not in FIRST_HEADERS]
    contents = ", ".join(f"[{name}.h](#{name}h)" for name in names)
    introduction = prose(rules).split("\n\n", 1)[1]
    return "\n\n".join([
        f"<!-- {NOTICE} -->\n# The C API",
        "Include `<dsgekit/dsgekit.h>` and build with `pkg-config --cflags --libs dsgekit`.\n"
        "[Options](options.md) lists each topic's options.",
        introduction, contents, *(header_section(HEADERS / f"{name}.h") for name in names)]) + "\n"


def options(build: Path) -> str:
    library = ctypes.CDLL(str(build / "lib" / "libdsgekit.so"))
    library.dsge_result_count.restype = ctypes.c_size_t
    library.dsge_result_name.restype = library.dsge_result_text.restype = ctypes.c_char_p
    library.dsge_result_group.restype = ctypes.c_void_p

    def groups(result: ctypes.c_void_p) -> list[tuple[str, ctypes.c_void_p]]:
        names = [library.dsge_result_name(result, ctypes.c_size_t(index))
                 for index in range(library.dsge_result_count(result))]
        return [(name.decode(), ctypes.c_void_p(library.dsge_result_group(result, name)))
                for name in names]

    described = ctypes.c_void_p()
    library.dsge_options_describe(ctypes.byref(described), None)
    lines = [f"<!-- {NOTICE} -->", "# Options", "",
             "Each function reads the options of its topics, which the [C API](c-api.md) names. In",
             "Python and R an option is a keyword argument. On the command line `first_obs` is",
             "`--first-obs`. Lists are separated by commas or blanks."]
    for topic, group in sorted(groups(described), key=lambda pair: pair[0]):
        lines += ["", f"## {topic}", "", "| Option | Kind | Meaning |", "|---|---|---|"]
        for name, option in groups(group):
            kind, meaning = (library.dsge_result_text(option, key).decode().replace("|", "\\|")
                             for key in (b"kind", b"help"))
            lines.append(f"| `{name}` | {kind} | {meaning} |")
    library.dsge_result_free(described)
    return "\n".join(lines) + "\n"


def help_of(build: Path, *words: str) -> str:
    return subprocess.check_output([build / "bindings/cli/dsgekit", *words, "--help"], text=True)


def help_entries(text: str) -> list[tuple[str, str]]:
    """Return the terms and meanings of a help text's last list."""
    listing = re.split(r"\n(?:Commands|Options):\n", text)[1]
    found = re.findall(r"(?m)^  (\S.*?)(?: {2,}|\n {4,})(.*(?:\n {4,}.*)*)", listing)
    return [(term, " ".join(meaning.split())) for term, meaning in found]


def roff(text: str) -> str:
    return "\\&" + text.replace("\\", "\\e").replace("-", "\\-")


def roff_list(entries: list[tuple[str, str]]) -> list[str]:
    return [f".TP\n\\fB{roff(term)}\\fR\n{roff(meaning)}" for term, meaning in entries]


def manual_page(build: Path) -> str:
    commands = help_entries(help_of(build))
    helps = {name: help_of(build, name) for name, _ in commands}
    common = [entry for entry in help_entries(helps["solve"])
              if entry in help_entries(helps["loglik"])]
    for_data = [entry for entry in help_entries(helps["filter"])
                if entry in help_entries(helps["loglik"]) and entry not in common]
    lines = [f'.\\" {NOTICE}', ".TH DSGEKIT 1", ".SH NAME",
             "dsgekit \\- solve, filter and estimate DSGE models", ".SH SYNOPSIS",
             "\\fBdsgekit\\fR \\fICOMMAND MODEL\\fR [\\fIoptions\\fR]", ".SH DESCRIPTION",
             "MODEL is a Dynare .mod file, or a name that \\fBdsgekit catalog\\fR lists.",
             "Results go to standard output, and errors and warnings to standard error.",
             ".SH OPTIONS", ".SS For commands that take a model", *roff_list(common),
             ".SS For commands that filter data", *roff_list(for_data), ".SH COMMANDS"]
    for name, summary in commands:
        example = re.findall(r"Example:\n  (.*)", helps[name])[0]
        own = [entry for entry in help_entries(helps[name]) if entry not in common + for_data]
        lines += [f".SS {name}", roff(summary), ".PP\n.EX", roff(example), ".EE", *roff_list(own)]
    statuses = [("0", "Done."), ("1", "Bad input."), ("2", "Bad usage."),
                ("3", "No unique solution, or a numerical failure."), ("130", "Interrupted.")]
    return "\n".join([*lines, ".SH EXIT STATUS", *roff_list(statuses)]) + "\n"


def pages(build: Path) -> dict[Path, str]:
    return {DOCS / "c-api.md": c_api(), DOCS / "options.md": options(build),
            DOCS / "dsgekit.1": manual_page(build)}


if __name__ == "__main__":
    for page, content in pages(Path(sys.argv[1]).resolve()).items():
        page.write_text(content)
