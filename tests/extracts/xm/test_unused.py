"""A file that is not used is named as what it is, or as less."""

import pytest

from cnd_cli.core.read_options import ReadOptions
from cnd_cli.extracts.folder import Folder
from tests.extracts.xm.helpers import workbook_bytes

HOURS = [*map(str, range(24)), "Versión"]
BY_PLANT = ["Fecha", "Recurso", "Código Recurso", "Tipo Generación", "Código Agente"]


@pytest.mark.parametrize(
    "metric",
    ["VertEner", "VoluUtilDiarMasa", "EmisionesCO2", "AporCaudalMediHist", "GeneIdea", "CEE"],
)
def test_a_series_of_xm_is_named_and_never_to_be_renamed(tmp_path, metric):
    (tmp_path / f"{metric}_2026.csv").write_bytes(b"Id,Value,Date\nSistema,5e7,2026-07-01\n")
    folder = Folder(tmp_path, ReadOptions())
    assert folder.files[0].reading.label.en.startswith(f"Sinergox's {metric}")
    assert not (folder.files[0].reading.supplies or folder.warnings())


@pytest.mark.parametrize("name", ["datos", "AporEnr"])
def test_a_nameless_series_is_to_be_renamed_only_as_what_it_is(tmp_path, name):
    (tmp_path / f"{name}.csv").write_bytes(b"Id,Value,Date\nSistema,5e7,2026-07-01\n")
    (warning,) = Folder(tmp_path, ReadOptions()).warnings()
    assert "If it is one of" in warning.en and "must keep its name" in warning.en


@pytest.mark.parametrize(
    ("title", "header", "named"),
    [
        ("Precio Bolsa Nacional", ["Fecha", *HOURS], "the spot price"),
        ("Compras en Bolsa (kWh)", ["Fecha", *HOURS], "titled 'Compras en Bolsa (kWh)'"),
        ("Generación Ideal (kWh)", BY_PLANT + HOURS, "titled 'Generación Ideal (kWh)'"),
        ("Generación (MWh)", BY_PLANT + HOURS, "not named as real generation in kWh"),
        ("Disponibilidad (kW)", BY_PLANT + HOURS, "an hourly table by resource"),
        ("Consumo", ["Fecha", "Recurso", "Código Agente", "MBTU"], "a table by resource"),
        ("", ["Fecha", "Recurso", "Código Agente", "Precio de Oferta Ideal"], "offer prices"),
        ("", ["FechaInicio", "CodigoVariable", "NombreVariable"], "catalogue of variables"),
        ("", ["Año", "Mes", "Nombre Río", "Aportes Energía kWh"], "download Aportes_Diario"),
        ("Reservas Mensual", ["Fecha", "Embalse", "Volumen Útil Energía kWh"], "Reservas_Diario"),
    ],
)
def test_the_name_of_an_unused_table(tmp_path, title, header, named):
    rows = [[title], header, ["PB_Nal"] * len(header)]
    (tmp_path / "libro.xlsx").write_bytes(workbook_bytes({"Hoja": rows}))
    (found,) = Folder(tmp_path, ReadOptions()).files
    assert named in found.reading.label.en
    assert ("spot" in found.reading.label.en) == ("spot" in named)
    assert not (found.reading.supplies or found.reading.pieces)
