"""Small synthetic files in XM's layouts."""

import io
import json
from datetime import date, timedelta

import pyarrow as pa
import pyarrow.parquet as pq
import xlsxwriter

HOURS = [f"Values_Hour{hour:02}" for hour in range(1, 25)]
CENTRAL, NOT_CENTRAL = "DESPACHADO CENTRALMENTE", "NO DESPACHADO CENTRALMENTE"
PLANTS = [
    ("HID1", "HIDRO UNO", "HIDRAULICA", CENTRAL),
    ("TER1", "TERMO UNO", "TERMICA", CENTRAL),
    ("TER2", "TERMO DOS", "TERMICA", CENTRAL),
    ("MEN1", "TERMO MENOR", "TERMICA", NOT_CENTRAL),
    ("SOL1", "SOL UNO", "SOLAR", CENTRAL),
]


def july(day):
    return date(2026, 7, day)


def csv_bytes(header, rows):
    lines = [header, *(["" if cell is None else cell for cell in row] for row in rows)]
    return "".join(",".join(map(str, line)) + "\n" for line in lines).encode()


def workbook_bytes(sheets):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "default_date_format": "yyyy-mm-dd"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return out.getvalue()


def write_table(path, header, rows, **parquet_options):
    """CSV, Parquet, a workbook under a title or a SIMEM reply, by the path's suffix."""
    path.parent.mkdir(parents=True, exist_ok=True)
    records = [dict(zip(header, row, strict=True)) for row in rows]
    if path.suffix == ".parquet":
        pq.write_table(pa.Table.from_pylist(records), path, **parquet_options)
    elif path.suffix == ".xlsx":
        path.write_bytes(workbook_bytes({"Hoja": [[], ["Un título"], [], header, *rows]}))
    elif path.suffix == ".json":
        write_json(path, simem_reply(path.stem[:6], records))
    else:
        path.write_bytes(csv_bytes(header, rows))
    return path


def write_json(path, payload):
    path.write_text(json.dumps(payload, default=str), encoding="utf-8")
    return path


def simem_reply(dataset, records):
    result = {"idDataset": dataset, "name": "Un conjunto", "records": records}
    return {"parameters": {"idDataset": dataset}, "success": True, "result": result}


def sinergox_reply(metric, entities, kind="Daily"):
    """`entities` are pairs of a date and an entity; each item holds one, as XM's do."""
    items = [{"Date": str(day), f"{kind}Entities": [entity]} for day, entity in entities]
    return {"Metric": {"Id": metric, "Name": "Una  métrica"}, "Items": items}


def hourly_entity(code, values):
    hours = {f"Hour{n:02}": "" if v is None else str(v) for n, v in enumerate(values, 1)}
    return {"Id": "Recurso", "Values": {"code": code, **hours}}


def write_resource_list(folder, plants=PLANTS):
    header = ["Id", "Values_Code", "Values_Name", "Values_Type", "Values_Disp", "Date"]
    rows = [["Sistema", *plant, "2026-07-31"] for plant in plants]
    return write_table(folder / "ListadoRecursos.csv", header, rows)


def senda_workbook(first, levels, issued=date(2026, 4, 27), thermal_gwh=40.5):
    span = [first + timedelta(days=n) for n in range(len(levels))]
    top = [[], [], ["", "Un título"], [], [], ["", "Regresar"], [], []]
    path = [["", day, level] for day, level in zip(span, levels, strict=True)]
    return workbook_bytes(
        {
            "PPAL": [[], ["", issued]],
            "Senda_Embalse": [*top, ["", "Fecha", "Embalse SIN Diario [%]"], *path],
            "GenTermicaSIN": [
                *top,
                ["", "ETAPA    ", "GT Senda"],
                *(["", day, thermal_gwh] for day in span),
            ],
            "EscenariosHidrológicos": [
                *top,
                ["", "ETAPA ", "Min", "Prom", "Max"],
                ["", first, 100, 200.5, 300],
            ],
            "CAR": [
                ["", "", "", "Fecha Final", "CAR [%]"],
                ["", "", "", 1, 55.5],
                ["", "", "", 2, 54.25],
                [],
                [2024, 46, date(2024, 11, 11), date(2024, 11, 17), 50],
            ],
        }
    )


def values(data, extract):
    return {row.day: row.value for row in data.rows(extract)}


def warnings(data):
    return "\n".join(warning.en for warning in data.warnings)
