"""Builds a DATA folder from a case of cases/*.yaml. See cases/README.md."""

from datetime import date

import yaml

from cnd_cli.core.calendar import DAY, days, parse_day

DEFAULTS = {
    "volume_gwh": 8000,
    "capacity_gwh": 10000,
    "senda_pct": 70,
    "gt_senda_gwh": 20,
    "inflows_gwh": 200,
    "mean_inflows_gwh": 200,
    "peak_cop_kwh": 500,
    "activation_cop_kwh": 900,
    "marginal_cop_kwh": None,
    "termicas": ["UNO,1500,,", "DOS,1000,,"],
    "mantenimientos": [],
    "umbral_x": None,
    "decisiones": [],
}
_SYSTEM_SERIES = {
    "VoluUtilDiarEner": ("volume_gwh", "e6"),
    "CapaUtilDiarEner": ("capacity_gwh", "e6"),
    "AporEner": ("inflows_gwh", "e6"),
    "AporEnerMediHist": ("mean_inflows_gwh", "e6"),
    "PrecEscaAct": ("activation_cop_kwh", ""),
    "PrecEscaMarg": ("marginal_cop_kwh", ""),
}


def _daily(given, name, span):
    setting = given.get(name, DEFAULTS[name])
    changes = dict(setting) if isinstance(setting, dict) else {"always": setting}
    values = dict.fromkeys(span, changes.pop("always", DEFAULTS[name]))
    for when, value in changes.items():
        first, is_range, last = str(when).partition("..")
        start = parse_day(first)
        end = (parse_day(last) if last else span[-1]) if is_range else start
        values |= dict.fromkeys(days(start, end), value)
    return values


def tables(given, around=date(2026, 7, 21)):
    """Each file's lines, the header first."""
    assert set(given) <= set(DEFAULTS)
    span = days(around - 70 * DAY, around + 40 * DAY)
    files = {}
    for file, (name, unit) in _SYSTEM_SERIES.items():
        values = _daily(given, name, span).items()
        rows = [f"Sistema,{value}{unit},{day}" for day, value in values if value is not None]
        if rows:
            files[file] = ["Id,Value,Date", *rows]
    thermal = _daily(given, "gt_senda_gwh", span)
    files["senda"] = ["Fecha,Senda_pct,GT_Senda_GWh"] + [
        f"{day},{level},{'' if thermal[day] is None else thermal[day]}"
        for day, level in _daily(given, "senda_pct", span).items()
        if level is not None
    ]
    files["predespacho"] = ["Fecha,Periodo,Precio_COP_kWh"]
    for day, price in _daily(given, "peak_cop_kwh", span).items():
        by_period = price if isinstance(price, dict) else dict.fromkeys((19, 20, 21), price)
        files["predespacho"] += [f"{day},{p},{v}" for p, v in by_period.items() if v is not None]
    headers = {"termicas": "Recurso,CEN_MW,Desde,Hasta", "mantenimientos": "Recurso,Inicio,Fin,MW"}
    headers["umbral_x"] = "Fecha,X_pp"
    for name, header in headers.items():
        if (rows := given.get(name, DEFAULTS[name])) is not None:
            files[name] = [header, *rows]
    return files


def write_tables(folder, files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, lines in files.items():
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return folder


def write_case(folder, given, around=date(2026, 7, 21)):
    write_tables(folder, tables(given, around))
    entries = [
        dict(zip(("fecha", "tipo"), entry.split(), strict=True), referencia="Circular 1")
        for entry in given.get("decisiones", ())
    ]
    if entries:
        (folder / "decisiones.yaml").write_text(yaml.safe_dump(entries), encoding="utf-8")
    return folder
