"""Mathematics as MathML Core."""

from collections.abc import Mapping
from html import escape

from rcdsl.document import maths
from rcdsl.document.maths import Math
from rcdsl.document.plain import printable
from rcdsl.writers.glyphs import NO_BREAK, SEPARATORS, is_tall, sign_text, storeys, styled

_TIGHT = 'lspace="0" rspace="0"'


def _text(text: str) -> str:
    return f"<mtext>{escape(printable(text)).replace(' ', NO_BREAK)}</mtext>"


def _letters(text: str) -> str:
    forms = {"italic": "<mi>{}</mi>", "barred": '<mi class="barred">{}</mi>'}
    runs = (forms[style].format(escape(run)) if style in forms else _text(run) for run, style in styled(text))
    return f"<mrow>{''.join(runs)}</mrow>"


def _symbol(symbol: maths.Symbol) -> str:
    base = _text(symbol.base) if symbol.upright else _letters(symbol.base)
    base = f"<mrow>{base}{_text('′' * symbol.primes)}</mrow>" if symbol.primes else base
    above = _text(f"({symbol.mark})") if symbol.mark else ""
    below = _letters(symbol.index) if symbol.index else ""
    tag = "msubsup" if above and below else "msup" if above else "msub"
    return f"<{tag}>{base}{below}{above}</{tag}>" if above or below else base


def _unit(unit: maths.UnitName) -> str:
    code = '<mspace width="0.22em"></mspace>'
    for sign, word, power in unit.pieces:
        name = _text(sign.replace("*", "·") + word)
        code += f"<msup>{name}<mn>{power}</mn></msup>" if power else name
    return code


def _sign(sign: maths.Sign) -> str:
    text = escape(sign_text(sign))
    if sign.text in SEPARATORS:
        return f'<mo lspace="0" rspace="0.3em">{text}</mo>'
    space = {"neg": "0", "*": "0.14em", "/": "0.1em", "=>": "0.6em"}.get(sign.text, "0.25em")
    return f'<mo lspace="{space}" rspace="{space}">{text}</mo>'


def mathml(math: Math, links: Mapping[str, str]) -> str:
    """The content of a `math` element. `links` holds the id of each anchor that the page has."""

    def row(part: Math) -> str:
        return f"<mrow>{mathml(part, links)}</mrow>"

    match math:
        case maths.Symbol() if math.link in links:
            # Chromium ignores `href` on MathML elements, but a token may hold HTML.
            return f'<mi><a href="#{links[math.link]}"><math>{_symbol(math)}</math></a></mi>'
        case maths.Symbol():
            return _symbol(math)
        case maths.Number():
            exponent = str(math.exponent).replace("-", "−")
            power = f"<mtext>·</mtext><msup><mn>10</mn><mn>{exponent}</mn></msup>" if math.exponent else ""
            return f"<mn>{'−' * math.negative}{math.mantissa}</mn>{power}"
        case maths.UnitName():
            return _unit(math)
        case maths.Phrase():
            return _text(math.text)
        case maths.Sign():
            return _sign(math)
        case maths.Row():
            return "".join(mathml(part, links) for part in math.parts)
        case maths.Fraction():
            return "<mfrac>{}{}</mfrac>".format(*map(row, storeys(math)))
        case maths.Power():
            return f"<msup>{row(math.base)}{row(math.exponent)}</msup>"
        case maths.Root():
            return f"<msqrt>{mathml(math.body, links)}</msqrt>"
        case maths.Fenced():
            stretchy = str(is_tall(math.body)).lower()
            opening, closing = (f'<mo stretchy="{stretchy}" {_TIGHT}>{f}</mo>' for f in (math.opening, math.closing))
            return f"<mrow>{opening}{row(math.body)}{closing}</mrow>"
        case maths.Cases():
            rows = "".join(f"<mtr><mtd>{row(value)}</mtd><mtd>{row(when)}</mtd></mtr>" for value, when in math.rows)
            return f"<mrow><mo>{{</mo><mtable>{rows}</mtable></mrow>"
