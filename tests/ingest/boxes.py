"""A table of files whose series and boxes are implied, with restricted rows and a staff-only column."""

MAPPING = """levels:
  file:
    id: "{no}"
    public_if: {access: open}
    ancestors:
      - {level: series, id: "s{series}", common: {title: "系列{series}"}}
      - {level: box, id: "b{box}", common: {title: "第{box}箱"}}
    fields: {no: {}, name: {}, alias: {}, series: {}, box: {}, access: {}, grade: {audience: staff}}
    common: {title: "{name}"}
"""
CLOSED = (9, 20)


def files(numbers=range(1, 25), closed=CLOSED, **renamed):
    """Return the table: two files a box, and four boxes a series. Only the first six files have an alias."""
    rows = (
        f"{n},{renamed.get(f'n{n}', f'鹽務第{n}卷')},{f'別名{n}' * (n < 7)},{(n + 7) // 8},{(n + 1) // 2},"
        f"{'closed' if n in closed else 'open'},{n % 3}"
        for n in numbers
    )
    return "\n".join(["no,name,alias,series,box,access,grade", *rows, ""])
