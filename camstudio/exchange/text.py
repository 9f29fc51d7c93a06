"""A designer's text, made harmless for a file."""

import re
import unicodedata


def one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def plain_ascii(text: str) -> str:
    """Short, with no brackets or quotes, nor the characters that grbl obeys even inside a comment."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return " ".join(re.sub(r"[^A-Za-z0-9 .,:+/_=-]", " ", plain).split())[:76]
