"""Dolan and Moré's performance profile, as an SVG picture.

A solver's curve gives the share of the models that it solves within a factor of the fastest.
"""

import math
from html import escape

from .tables import Results

WIDTH, HEIGHT = 640, 360
LEFT, RIGHT, TOP, BOTTOM = 60, 490, 20, 310
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
LARGEST_FACTOR = 32.0


def factors(results: Results, label: str) -> list[float]:
    """The solver's times over the fastest, ascending, on the models that it has solved."""
    found = []
    for row in results.values():
        if row[label].solved:
            fastest = min(cell.seconds for cell in row.values() if cell.solved)
            found.append(row[label].seconds / fastest if fastest > 0 else 1.0)
    return sorted(found)


def text(x: float, y: float, words: str, anchor: str = "middle", colour: str = "#000") -> str:
    place = f'x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{colour}"'
    return f"<text {place}>{escape(words)}</text>"


def draw_profile(results: Results, cut_off: float | None = None) -> str:
    """Nothing is known of a peer beyond `cut_off`, so the picture ends there."""
    largest = max(2.0, cut_off or LARGEST_FACTOR)

    def x_of(factor: float) -> float:
        return LEFT + (RIGHT - LEFT) * math.log(factor) / math.log(largest)

    def y_of(share: float) -> float:
        return BOTTOM - (BOTTOM - TOP) * share

    parts = [f'<rect width="{WIDTH}" height="{HEIGHT}" fill="#fff"/>']
    for percent in range(0, 101, 25):
        y = y_of(percent / 100)
        parts += [f'<path d="M{LEFT} {y:.0f}H{RIGHT}" stroke="#ddd"/>',
                  text(LEFT - 8, y + 4, f"{percent}%", "end")]
    for factor in (each for each in (1, 1.5, 2, 3, 4, 8, 16, 32) if each <= largest):
        parts += [f'<path d="M{x_of(factor):.0f} {TOP}V{BOTTOM}" stroke="#ddd"/>',
                  text(x_of(factor), BOTTOM + 18, f"{factor:g}")]
    caption = f"Share of {len(results)} models solved within this factor of the fastest time"
    parts.append(text((LEFT + RIGHT) / 2, HEIGHT - 10, caption))
    for number, label in enumerate(next(iter(results.values()))):
        within = [factor for factor in factors(results, label) if factor <= largest]
        steps = "".join(f"H{x_of(factor):.1f}V{y_of(count / len(results)):.1f}"
                        for count, factor in enumerate(within, 1))
        colour = COLOURS[number % len(COLOURS)]
        style = f'fill="none" stroke="{colour}" stroke-width="2"'
        parts += [f'<path d="M{LEFT} {BOTTOM}{steps}H{RIGHT}" {style}/>',
                  text(RIGHT + 14, TOP + 12 + 20 * number, label, "start", colour)]
    frame = f'viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="13"'
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" {frame}>', *parts, "</svg>\n"])
