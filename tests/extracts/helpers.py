import io
from datetime import date

import xlsxwriter

from cnd_cli.core.read_options import ReadOptions
from cnd_cli.extracts.folder import open_folder


def save(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def values(data, extract):
    """The rows without their sources, or the added columns that none fills."""
    rows = data.rows(extract)
    unused = extract.unused(rows)
    return [tuple(v for n, v in enumerate(row[:-1]) if n not in unused) for row in rows]


def read(folder, extract, files, **options):
    """The rows without their sources, and the warnings."""
    data = open_folder(save(folder, files), ReadOptions(**options))
    return values(data, extract), [warning.en for warning in data.warnings]


def workbook(rows, top=0, left=0, sheet="Hoja1", edit=None, **options):
    """`edit` is given the book and its sheet, to add what plain rows cannot hold."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True} | options) as book:
        page, as_date = book.add_worksheet(sheet), book.add_format({"num_format": "dd/mm/yyyy"})
        for line, row in enumerate(rows, top):
            for column, cell in enumerate(row, left):
                page.write(line, column, cell, as_date if isinstance(cell, date) else None)
        if edit:
            edit(book, page)
    return out.getvalue()
