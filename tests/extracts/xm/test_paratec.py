"""PARATEC's factors and NEP as inputs of maximum storage."""

import calendar
from decimal import Decimal

from cnd_cli.core.catalogue.market import CHAINS, RESERVOIRS
from cnd_cli.extracts.folder import open_folder
from tests.extracts.xm import helpers
from tests.extracts.xm.helpers import july, warnings, write_table


def reservoir(name, factor, useful_gwh=1000, july_nep=0.25):
    nep = {month.lower(): 0.9 for month in calendar.month_name[1:]} | {"july": july_nep}
    return {
        "reservoir": name,
        "plant": "OTRA",
        "convertionFactor": factor,
        "usefulVolumeGWh": useful_gwh,
        "probabilisticLevelList": [{"variableName": "NPV"}, {"variableName": "NEP", **nep}],
    }


def write_paratec(folder, *reservoirs):
    payload = {"header": {"message": "", "code": 200}, "data": reservoirs}
    return helpers.write_json(folder / "ReservoirInfo.json", payload)


def write_levels(folder):
    write_paratec(
        folder,
        reservoir("MIRAFLORES", 3),
        reservoir("TRONERAS", 3, 100, 0.5),
        reservoir("GUAVIO", 2),
    )
    listed = [(n[:4], n, "HIDRAULICA", helpers.CENTRAL) for n in ("GUATRON", "GUAVIO")]
    helpers.write_resource_list(folder, listed)
    rows = [["Recurso", code, 500_000, july(1)] for code, *_ in listed]
    write_table(folder / "CapEfecNeta.csv", ["Id", "Code", "Value", "Date"], rows)
    rows = [["Embalse", n, kwh, july(1)] for n, kwh in (("MIRAFLORES", 4e8), ("TRONERAS", 6e7))]
    rows.append(["Embalse", "MIRAFLORES", 4e8, july(2)])
    write_table(folder / "VoluUtilDiarEner_Embalse.csv", ["Id", "Name", "Value", "Date"], rows)


def test_a_resources_own_factor_leaves_out_the_plants_downstream(tmp_path):
    write_paratec(
        tmp_path,
        *(reservoir("PEÑOL", 4), reservoir("PLAYAS", 1.9), reservoir("PUNCHINÁ", 1.5)),
        reservoir("EL QUIMBO", 0.5),
    )
    data = open_folder(tmp_path)
    assert [(p.resource, p.factor_gwh_mm3, p.downstream) for p in data.rows(CHAINS)] == [
        ("GUATAPE", Decimal("2.1"), "PLAYAS"),
        ("PLAYAS", Decimal("0.4"), "SAN CARLOS"),
        ("SAN CARLOS", Decimal("1.5"), None),
    ]
    assert "cannot give the own factor of EL QUIMBO" in warnings(data)
    assert "XM has not confirmed" in warnings(data)


def test_a_level_needs_all_of_its_resources_reservoirs(tmp_path):
    write_levels(tmp_path)
    data = open_folder(tmp_path)
    # NEP: 0.25 × 1,000 + 0.5 × 100. On the 2nd, Troneras is missing.
    assert [row[:5] for row in data.rows(RESERVOIRS)] == [(july(1), "GUATRON", 460, 300, 500)]
    assert data.rows(RESERVOIRS)[0].at_chain_factor
    assert "not those that the agents declared" in warnings(data)
    assert "XM has not confirmed" in warnings(data)


def test_declared_levels_are_not_mixed_with_derived_ones(tmp_path):
    write_levels(tmp_path)
    header = ["Fecha", "Recurso", "Volumen_GWh", "NEP_GWh", "CEN_MW"]
    write_table(tmp_path / "embalses.csv", header, [[july(5), "GUAVIO", 900, 400, 1250]])
    assert [row.resource for row in open_folder(tmp_path).rows(RESERVOIRS)] == ["GUAVIO"]
