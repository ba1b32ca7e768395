"""How a name is printed: `alpha_m` as α with the index m, `Rb_ser` as R with b,ser."""

import re

from rcdsl.document.maths import Symbol

GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "eps": "ε", "zeta": "ζ", "eta": "η",
    "theta": "θ", "iota": "ι", "kappa": "κ", "lambda": "λ", "lam": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "pi": "π",
    "rho": "ρ", "sigma": "σ", "tau": "τ", "upsilon": "υ", "phi": "φ", "chi": "χ", "psi": "ψ", "omega": "ω",
    "Gamma": "Γ", "Delta": "Δ", "Theta": "Θ", "Lambda": "Λ", "Xi": "Ξ", "Pi": "Π", "Sigma": "Σ", "Phi": "Φ",
    "Psi": "Ψ", "Omega": "Ω",
}  # fmt: skip
_HEAD = re.compile(r"([^\W\d_]+)(\w*)")
_STATED = re.compile(r"([^_'′]*)(['′]*)(?:_([^'′]*))?(['′]*)")
_VOWELS = frozenset("aeiouаеиоуыэюя")


def _letter(word: str) -> tuple[str, str] | None:
    """The letter that a word stands for, and the start of its index. None for an ordinary word."""
    if word in GREEK:
        return GREEK[word], ""
    if word[0] == "d" and (word[1:] in GREEK or word[1:2].isupper()) and (rest := _letter(word[1:])):
        return "Δ" + rest[0], rest[1]
    if word[0] == "Δ" and len(word) > 1:
        return word[:2], word[2:]
    if word.isupper() and len(word) == 2:
        return word, ""
    is_short = len(word) <= 2 or (word[0].isupper() and len(word) <= 5)
    return (word[0], word[1:]) if is_short or (len(word) <= 4 and not _VOWELS & set(word[1:])) else None


def _index(parts: list[str]) -> str:
    return ",".join(GREEK.get(part, part) for part in parts if part)


def is_a_word(name: str) -> bool:
    match = _HEAD.fullmatch(name)
    return not match or _letter(match[1]) is None


def symbol_for(name: str, stated: str = "") -> Symbol:
    """`stated` is the script's own `symbol`: a base, primes, and an index after `_`."""
    if stated:
        match = _STATED.fullmatch(stated)
        if not match:
            return Symbol(name, stated, upright=True)
        base = re.sub(r"[A-Za-z]{2,}", lambda word: GREEK.get(word[0], word[0]), match[1])
        primes = len(match[2]) + len(match[4])
        return Symbol(name, base, _index(re.split("[_,]", match[3] or "")), primes, upright=len(base) > 3)
    match = _HEAD.fullmatch(name)
    letter = _letter(match[1]) if match else None
    if not match or not letter:
        return Symbol(name, name.replace("_", " ").strip() or name, upright=True)
    first, *others = match[2].split("_")
    return Symbol(name, letter[0], _index([letter[1] + first, *others]))
