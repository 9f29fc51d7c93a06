"""Words as the window and the report put them: the values of the design file, capitals and plurals."""

_CHOICE_NAMES = {
    "ccw": "Anticlockwise",
    "cw": "Clockwise",
    "mm": "mm, N",
    "inch": "inch, lbf",
    "translating": "Translating",
    "oscillating": "Oscillating",
    "roller": "Roller",
    "flat": "Flat face",
    "knife": "Knife edge",
    "shoe": "Curved shoe",
    "needle": "Needle or roller",
    "ball": "Ball",
    "none": "None",
    "face": "Face (end)",
    "spring": "Spring",
    "groove": "Groove",
    "conjugate": "Conjugate pair",
    "keep": "Keep it",
    "remove": "Remove it",
    "hole": "Drill a hole",
    "iso-773": "ISO 773",
    "ansi-b17.1": "ANSI B17.1",
}


def choice_name(value: object) -> str:
    return _CHOICE_NAMES.get(str(value), str(value).capitalize())


# Any other law's name is its identifier, with spaces for hyphens.
_LAW_NAMES = {
    "scca": "SCCA",
    "poly-345": "polynomial 3-4-5",
    "poly-4567": "polynomial 4-5-6-7",
    "gutman-13": "Gutman 1-3",
    "freudenstein-13": "Freudenstein 1-3",
    "freudenstein-135": "Freudenstein 1-3-5",
    "arc-blended": "arc-blended",
}


def law_name(law: str) -> str:
    """As it is written within a sentence: modified sine, Gutman 1-3, C-5."""
    return _LAW_NAMES.get(law) or (law if law[:1].isupper() else law.replace("-", " "))


def law_title(law: str) -> str:
    """As it is written on its own, in a cell or a list."""
    return capitalised(law_name(law))


def capitalised(text: str) -> str:
    """To start a sentence. Unlike `str.capitalize`, it leaves the rest alone, with its names and units."""
    return text[:1].upper() + text[1:]


def uncapitalised(text: str) -> str:
    """To go on from the middle of a sentence."""
    return text[:1].lower() + text[1:]


def plural(noun: str, count: float) -> str:
    """The noun as it goes with that count, for one that takes an s."""
    return noun if count == 1 else f"{noun}s"
