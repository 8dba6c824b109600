"""Reads the prototypes of the public headers into the notation of dsgekit._signatures."""
import re

WORDS = {
    "void": "void", "int": "int", "size_t": "size", "double": "double", "void*": "address",
    "char*": "text", "char**": "texts", "size_t*": "sizes", "double*": "doubles",
    "double**": "arrays", "dsge_status_t": "status", "dsge_names_t": "int", "dsge_form_t": "int",
    "dsge_entry_kind_t": "int",
}


def word(declaration):
    plain = re.sub(r"\bconst\b|\s", "", declaration)
    if plain in WORDS:
        return WORDS[plain]
    if plain.endswith("_fn"):
        return plain[len("dsge_"):]
    kind, stars = re.fullmatch(r"dsge_(\w+)_t(\*\*?)", plain).groups()
    if stars == "*":
        return kind
    return {"data": "tables"}.get(kind, kind + "s") if "const" in declaration else "new_" + kind


def signature(returned, parameters):
    taken = [] if parameters == "void" else parameters.split(",")
    return " ".join([word(returned) + ":", *(word(re.sub(r"\w+$", "", one)) for one in taken)])


def code(root):
    text = "".join(path.read_text() for path in sorted((root / "include/dsgekit").glob("*.h")))
    return re.sub(r"/\*.*?\*/", "", text, flags=re.S)


def functions(root):
    found = re.findall(r"(?m)^DSGE_API ([^;(]*?)(dsge_\w+)\(([^;]*)\);", code(root))
    return {name: signature(returned, parameters) for returned, name, parameters in found}


def callbacks(root):
    found = re.findall(r"typedef (\w+) \(\*dsge_(\w+)\)\(([^;]*)\);", code(root))
    return {name: signature(returned, parameters) for returned, name, parameters in found}


def constants(root, enumeration):
    body = re.search(r"typedef enum %s \{(.*?)\}" % enumeration, code(root), re.S)[1]
    return {name: int(value) for name, value in re.findall(r"DSGE_(\w+) = (\d+)", body)}
