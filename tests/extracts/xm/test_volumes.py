"""A reservoir at its dead level, and the system's share under a name."""

import pytest

from cnd_cli.core.catalogue.study import RESERVES
from cnd_cli.core.catalogue.weekly import VOLUME_GWH
from cnd_cli.extracts.folder import open_folder
from tests.extracts.xm.helpers import july, values, write_table

HEADER = ["Fecha", "Nombre Embalse", "Volumen Útil Diario Mm3", "Volumen Útil Diario Energía kWh"]


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet"])
@pytest.mark.parametrize(("mm3", "gwh"), [(0, 4000), (90, None)])
def test_an_empty_energy_is_zero_only_at_the_dead_level(tmp_path, suffix, mm3, gwh):
    rows = [[july(day), name, 500, 2e9] for day in (1, 2, 3) for name in ("UNO", "DOS", "TRES")]
    rows[5][2:] = mm3, None
    write_table(tmp_path / f"Reservas_Diario.{suffix}", HEADER, rows)
    assert values(open_folder(tmp_path), VOLUME_GWH).get(july(2)) == gwh


@pytest.mark.parametrize("heading", ["% Volumen Útil", "Volumen Útil Diario hm3"])
def test_any_measure_of_the_useful_volume_shows_the_dead_level(tmp_path, heading):
    rows = [[july(day), name, 50, 2e9] for day in (1, 2) for name in ("UNO", "DOS", "TRES")]
    rows[5][2:] = 0, None
    write_table(tmp_path / "Reservas_Diario.csv", [*HEADER[:2], heading, HEADER[3]], rows)
    assert values(open_folder(tmp_path), VOLUME_GWH)[july(2)] == 4000


@pytest.mark.parametrize(
    ("name", "gwh"),
    [
        ("Sistema Interconectado Nacional", 4100),
        ("Embalse agregado del SIN", 4100),
        ("Total nacional", 4100),
        # These may be of only some reservoirs.
        ("TOTAL", 4000),
        ("Total Antioquia", 4000),
        # A reservoir.
        ("SINU", 8100),
    ],
)
def test_a_total_is_never_added_to_its_parts(tmp_path, name, gwh):
    rows = [[july(1), part, 500, kwh] for part, kwh in (("UNO", 2e9), ("DOS", 2e9), (name, 4.1e9))]
    write_table(tmp_path / "Reservas_Diario.csv", HEADER, rows)
    assert values(open_folder(tmp_path), VOLUME_GWH) == {july(1): gwh}


def test_a_dead_reservoir_is_empty_in_reservas(tmp_path):
    rows = [[july(1), "PENOL", 500, 2e9, 4e9], [july(1), "PLAYAS", 0, None, 1e8]]
    write_table(tmp_path / "Reservas.csv", [*HEADER, "Capacidad Útil Energía kWh"], rows)
    assert sorted(row.volume_gwh for row in open_folder(tmp_path).rows(RESERVES)) == [0, 2000]


@pytest.mark.parametrize(
    ("names", "gwh"), [(["SIN"], 8000), (["A", "SIN"], 8000), (["Total"], 8000), (["A"], None)]
)
def test_the_systems_share_may_go_by_a_name(tmp_path, names, gwh):
    write_table(tmp_path / "CapaUtilDiarEner.csv", ["Value", "Date"], [[16e9, july(1)]])
    rows = [["Sistema", name, 0.9 if name == "A" else 0.5, july(1)] for name in names]
    write_table(tmp_path / "PorcVoluUtilDiar.csv", ["Id", "Name", "Value", "Date"], rows)
    assert values(open_folder(tmp_path), VOLUME_GWH).get(july(1)) == gwh
