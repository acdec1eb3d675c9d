"""A bar chart of rates, as SVG."""

COLOURS = {"padx": "#1f6fb2", "mawk": "#9a9a9a", "gawk": "#c4c4c4", "duckdb": "#d9a441"}
LEFT, WIDTH, BAR, GAP, TOP = 110, 500, 11, 12, 44


def bar_chart(title: str, rates: dict[str, dict[str, float]]) -> str:
    """`rates` has a group of bars for each question, and in it a bar for each tool."""
    scale = WIDTH / max(rate for tools in rates.values() for rate in tools.values())
    shapes = [f'<text x="{LEFT}" y="22" font-size="14" font-weight="bold">{title}</text>']
    y = TOP
    for question, tools in rates.items():
        shapes.append(f'<text x="{LEFT - 8}" y="{y + BAR * len(tools) // 2 + 4}" font-size="12" text-anchor="end">{question}</text>')
        for tool, rate in tools.items():
            shapes.append(f'<rect x="{LEFT}" y="{y}" width="{rate * scale:.0f}" height="{BAR - 1}" fill="{COLOURS[tool]}"/>'
                          f'<text x="{LEFT + rate * scale + 4:.0f}" y="{y + BAR - 2}">{tool} {rate:,.0f}</text>')
            y += BAR
        y += GAP
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{LEFT + WIDTH + 80}" height="{y}" font-family="sans-serif" '
            'font-size="10">\n<rect width="100%" height="100%" fill="white"/>\n' + "\n".join(shapes) + "\n</svg>\n")
