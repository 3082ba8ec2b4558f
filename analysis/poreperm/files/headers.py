"""What a header says: the role of its column, and its unit."""

import functools
import re
import unicodedata

from poreperm.files.options import UNITS

_UNIT_PATTERNS = {
    "percent": r"%|percent|percentage|per cent|pct|pu|p u",
    "fraction": r"fraction|fractional|frac|fr|dec|decimal|v v|m3 m3",
    "mD": r"md|mdarcy|millidarc\w+",
    "uD": r"ud|microdarc\w+",
    "nD": r"nd|nanodarc\w+",
    "D": r"d|darcy|darcys|darcies",
    "um2": r"um ?2|microns? ?2",
    "m2": r"m ?2",
    "psi": r"psi|psia|psig",
    "bar": r"bar|bars|bara",
    "kPa": r"kpa",
    "MPa": r"mpa",
    "Pa": r"pa",
    "atm": r"atm",
    "ft": r"ft|feet|foot",
    "m": r"m|meters?|metres?",
    "volume": r"cc|cm3|ml|ul|mm3",
    "unsupported": r"mmhg|torr|mbar|hpa|gpa|cm ?2|mm ?2|nm ?2|[cm]?m ?h2o",
}
_UNIT = {unit: re.compile(rf"(?<!\S)(?:{p})(?!\S)") for unit, p in _UNIT_PATTERNS.items()}
_SPLIT_PREFIX = re.compile(
    r"\b([mun](?= d\b| darc)|(?:milli|micro|nano)(?= darc)|[kmhg](?= pa\b)) "
)

# Words that turn a quantity into something else: its logarithm, its step, its error.
_NEVER = re.compile(
    r"\b(log|log10|ln|lg|incr\w*|inc|delta|diff\w*|ratio|relative|rel|error|std|stdev|normali[sz]ed"
    r"|class|type|flag|method|comment|remarks?|cutoff)\b"
)
# In order of precedence: (role, what the header must hold, what it must not).
_PATTERNS = [
    (
        "permeability",
        r"\bc?perm(eab\w*|s|[hvx]|air)?\b|\bck[hv][gla]?\b|^c?k(a|g|h|v|l|w|x|air|gas|max|90|inf|ah"
        r"|av|core|hor|vert|abs|klink\w*)\b|\bk\b.* (md|darcy|m2|um2)\b"
        r"|^((air|gas|core|klink\w*) )?k"
        r"( (air|gas|max|90|h|v|hor\w*|vert\w*|core|klink\w*|d|ud|nd))*$",
        r"\bfactor\b",
    ),
    ("porosity", r"\b(poros\w*|poro?|cpor[hv]?|por[hv]|phi[te]?|phicore|φ|ø)\b", r"\b(z|term)\b"),
    ("formation_factor", r"\bformation (resistivity )?factor\b|^(f|ff|frf|fr)$", None),
    ("cementation_exponent", r"\bcementation\b|^(archie s? ?)?m( exponent)?$", None),
    ("throat_radius", r"^((mean|average) )?(pore )?throat radius( um| microns?)?$|^r um$", None),
    ("depth", r"\b(depth|dept|origdepth|tvd|tvdss|tiefe|prof\w*)\b|^md\b|^d (from|to)\b", None),
    (
        "wetting_saturation",
        r"(?<!non )\b(wetting|water|brine|air)( phase)? sat\w*|\bs ?w\b"
        r"|^(1|1 0|100) (s ?hg|hg|mercury)\b",
        None,
    ),
    ("bulk_volume", r"\bbv(occ\w*)?\b|\bbulk vol\w*|^s ?b\b", r"\b(cc|cm3|ml)\b"),
    (
        "mercury_saturation",
        r"\b(s ?hg|s ?nw|hgsat|sat|saturation|satn)\b|\b(hg|mercury|intru\w*)\b.*(%|\bfrac|\bpv\b)",
        r"\b(oil|pressure|exponent)\b",
    ),
    (
        "pressure",
        r"\b(pressure|press|pres|injpress|pc|druck|pression|presion)\b|^p\b|^(psia?|[km]pa|bar)\b",
        r"\b(confining|overburden|net|stress|entry|threshold|displacement|pore pres\w*|closure)\b",
    ),
    ("intruded_volume", r"\b(intru\w*|(hg|mercury|cum\w*|injected)( pore)? vol\w*)\b", None),
    (
        "sample",
        r"^((core |lab )?(sample|plug|specimen|samp|probe|muestra|echantillon|core|s)"
        r" ?(id|no|nr|num|number|name|code)?|id|no|name)$",
        r"^s$",
    ),
]
_NEUTRAL = re.compile(
    r"perm(eab\w*)?|poros\w*|poro?|phi|k|kg|ka|kh|kair|kmax|ckhg|ckha|cpor|depth|sample|plug|id|no"
    r"|routine|helium|he|air|gas|hor\w*|h|max|from|top|measured|cum\w*|mercury|hg|injection"
    r"|capillary|pressure|pc|sat\w*|bv\w*|wetting|phase|of|pv|num\w*|name|s"
)
_SECOND_CHOICE = re.compile(r"v|kv|vert\w*|ckv\w?|cporv|k?90|kl|ckhl|klink\w*|corr\w*|sum|to")


def words(text: str) -> str:
    """Lower-case words without accents or punctuation.

    >>> words("Perméabilité_air (µm²)")
    'permeabilite air um2'
    """
    plain = unicodedata.normalize("NFKD", text).casefold().replace("μ", "u").replace("%", " % ")
    return " ".join(re.findall(r"[^\W_]+|%", re.sub(r"[\u0300-\u036f^]", "", plain)))


def _spaced(header: str) -> str:
    """`words`, with CamelCase parted, and a unit joined to its prefix: m D is not darcy."""
    text = words(re.sub(r"(?<=[a-z]{3})(?=[A-Z][a-z])", " ", header))
    return _SPLIT_PREFIX.sub(r"\1", text)


@functools.lru_cache(maxsize=4096)
def role_of(header: str) -> str | None:
    text = _spaced(header)
    if len(text) > 80 or _NEVER.search(text):
        return None
    if match := re.fullmatch(r"(?:thomeer )?(bv|g|pd) ?(?:inf ?)?([123])?(?: \D.*)?", text):
        return match[1] + (match[2] or "1") if match[1] != "bv" or match[2] else "bulk_volume"
    for role, needed, banned in _PATTERNS:
        if re.search(needed, text) and not (banned and re.search(banned, text)):
            return role
    return None


def units_in(header: str, role: str | None = None) -> list[str]:
    """The units that a header names, among those of a role if one is given."""
    text = _spaced(header)
    known = [*UNITS[role], "unsupported"] if role else _UNIT
    return [unit for unit in known if _UNIT[unit].search(text)]


def power_of_ten(header: str) -> int:
    """The exponent in a unit such as 10^-3 µm², or 0."""
    text = unicodedata.normalize("NFKC", header).replace("−", "-")
    match = re.search(r"(?i)(?:10\s*\^?|1e)\s*(-\d+)", text)
    return int(match[1]) if match else 0


def extra_words(header: str) -> list[str]:
    """The words that are neither a unit nor part of a plain name for a quantity."""
    text = _spaced(header)
    for pattern in _UNIT.values():
        text = pattern.sub(" ", text)
    return [word for word in text.split() if not _NEUTRAL.fullmatch(word)]


def oddness(header: str) -> int:
    """0 for a plain header. Vertical, corrected and further qualified columns rank after it."""
    return sum(3 if _SECOND_CHOICE.fullmatch(word) else 1 for word in extra_words(header))


def is_unit(cell: str) -> bool:
    """Whether a cell holds just a unit, as in the second row of a header."""
    return bool(re.fullmatch(r"[(\[].*[)\]]", cell) or (units_in(cell) and len(cell.split()) < 4))
