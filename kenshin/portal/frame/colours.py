"""A palette from one brand colour, in which text keeps its contrast whatever that colour is."""

Colour = tuple[int, ...]
WHITE, BLACK = (255, 255, 255), (0, 0, 0)


def parse(text: str) -> Colour:
    return tuple(bytes.fromhex(text.removeprefix("#")))


def contrast(one: Colour, other: Colour) -> float:
    """The ratio that WCAG 2 defines; ordinary text needs 4.5."""
    dark, light = sorted(map(_luminance, (one, other)))
    return (light + 0.05) / (dark + 0.05)


def palette(colour: str) -> dict[str, str]:
    brand = parse(colour)
    tint = _mix(brand, WHITE, 92)
    shades = {
        "brand": brand,
        "on-brand": WHITE if contrast(brand, WHITE) >= 4.5 else BLACK,
        "tint": tint,
        "soft": _mix(_darkened(brand, against=WHITE, to=3), WHITE, 60),
        "mark": _darkened(brand, against=WHITE, to=3),
        "ink": _darkened(brand, against=tint, to=5),
        "deep": _darkened(_mix(brand, BLACK, 25), against=WHITE, to=10),
    }
    return {name: f"#{bytes(shade).hex()}" for name, shade in shades.items()}


def _luminance(colour: Colour) -> float:
    linear = [
        part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in (c / 255 for c in colour)
    ]
    return float(0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2])


def _mix(colour: Colour, other: Colour, percent: int) -> Colour:
    return tuple((own * (100 - percent) + added * percent) // 100 for own, added in zip(colour, other, strict=True))


def _darkened(colour: Colour, *, against: Colour, to: float) -> Colour:
    shades = (_mix(colour, BLACK, percent) for percent in range(0, 101, 2))
    return next(shade for shade in shades if contrast(shade, against) >= to)
