"""Words in the two languages of the product."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

Lang = Literal["en", "ru"]
LANGUAGES: tuple[Lang, ...] = ("en", "ru")


class Text(NamedTuple):
    """A phrase in English and Russian. Where one is missing the other stands in."""

    en: str
    ru: str = ""

    def say(self, lang: Lang) -> str:
        return (self.ru or self.en) if lang == "ru" else (self.en or self.ru)

    def fill(self, **parts: object) -> "Text":
        """Fill the `{fields}`; a part that is itself a Text gives its own form in each language."""
        en, ru = (
            self.say(lang).format(**{k: v.say(lang) if isinstance(v, Text) else v for k, v in parts.items()})
            for lang in LANGUAGES
        )
        return Text(en, ru)

    def __bool__(self) -> bool:
        return bool(self.en or self.ru)


NO_TEXT = Text("")


def joined(separator: str, texts: Iterable[Text]) -> Text:
    present = [text for text in texts if text]
    return Text(*(separator.join(text.say(lang) for text in present) for lang in LANGUAGES))


def shortened(text: str, length: int = 60) -> str:
    """Users' text, cut to a size that a message can quote."""
    return text if len(text) <= length else text[: length - 3] + "..."
