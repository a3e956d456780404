"""DataFrames give what the same tables give as files."""

from datetime import date, datetime
from decimal import Decimal

import pandas as pd
import pytest

from cnd_cli.core.catalogue import CATALOGUE, weekly
from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.errors import InputError, UsageError
from cnd_cli.core.read_options import DateOrder, ReadOptions
from cnd_cli.extracts.folder import open_folder
from cnd_cli.extracts.frames import open_frames
from cnd_cli.publish.archive.input_snapshot import read_inputs
from cnd_cli.publish.revision.builder import PublishOptions
from cnd_cli.publish.run import run
from tests.extracts.helpers import save
from tests.extracts.helpers import values as rows
from tests.extracts.xm.helpers import HOURS, PLANTS, july, warnings

DAYS = pd.date_range("2026-07-01", periods=3)
PATH = [74.52, 74.4, 74.0]
SENDA = pd.DataFrame({"Fecha": DAYS, "Senda_pct": PATH})
INDEXED = SENDA.set_index("Fecha").rename_axis(None)


def opened(folder=None, **frames):
    return open_frames(frames, ReadOptions(), folder)


def inflows(kwh):
    return pd.DataFrame({"Id": "Sistema", "Value": kwh, "Date": DAYS})


@pytest.fixture(scope="module")
def season_frames(season):
    return {path.stem: pd.read_csv(path) for path in season.rglob("*.csv")}


def test_the_season_reads_as_its_files_do(season, season_frames):
    frames, files = opened(**season_frames), open_folder(season)
    # An OFEI adds to these two.
    for name in season_frames.keys() - {"disponibilidad", "ofertas"}:
        assert rows(frames, CATALOGUE[name]) == rows(files, CATALOGUE[name]) != []
    assert warnings(frames) == ""


@pytest.mark.parametrize(
    "frame",
    [
        SENDA,
        SENDA.iloc[::-1].rename(columns={"Fecha": "FECHA", "Senda_pct": "Senda (%)"}),
        SENDA.set_index("Fecha", drop=False),
        SENDA.assign(
            Fecha=["01/07/2026", "02/07/2026", "03/07/2026"], Senda_pct=["74,52", "74,4", 74]
        ),
        SENDA.assign(Fecha=DAYS.date, Senda_pct=[Decimal(str(n)) for n in PATH]),
        SENDA.astype({"Senda_pct": "float32"}),
        SENDA.astype({"Senda_pct": "float32"}).astype("category"),
        SENDA.astype({"Senda_pct": "Float32"}),
        SENDA.astype({"Senda_pct": "float[pyarrow]", "Fecha": "timestamp[ns][pyarrow]"}),
        SENDA.assign(GT_Senda_GWh=[None, pd.NA, float("nan")]),
        pd.concat([SENDA, SENDA]),
        INDEXED,
        INDEXED.rename_axis("timestamp"),
        INDEXED.tz_localize("UTC"),
        INDEXED.tz_localize("America/Bogota").tz_convert("Asia/Tokyo"),
        # At 02:00 UTC it is still the eve in Colombia.
        INDEXED.shift(26, freq="h").tz_localize("UTC"),
        INDEXED.to_period("D"),
        pd.Series(PATH, DAYS),
        pd.Series(PATH, DAYS).to_frame(),
        pd.Series(PATH, ["2026-07-01", "2026-07-02", "2026-07-03"], name="mi senda"),
    ],
)
def test_forms_that_analysts_hold(frame):
    before = frame.copy()
    data = opened(senda=frame)
    assert rows(data, weekly.SENDA) == [
        (july(n), Decimal(str(PATH[n - 1])), None) for n in (1, 2, 3)
    ]
    assert warnings(data) == ""
    assert frame.equals(before)
    assert frame.index.names == before.index.names


def test_a_later_change_to_the_frame_is_not_seen():
    frame = SENDA.copy()
    data = opened(senda=frame)
    frame.loc[0, "Senda_pct"] = 10
    assert data.one(weekly.SENDA, july(1)).path_pct == Decimal("74.52")


@pytest.mark.parametrize("kind", ["float64", "Int64", "object", "string", "category"])
def test_a_missing_value_is_a_missing_day(kind):
    data = opened(AporEner=inflows(pd.array([190_000_000, None, 210_000_000]).astype(kind)))
    assert rows(data, weekly.INFLOWS_GWH) == [(july(1), 190), (july(3), 210)]
    assert "AporEner (DataFrame), line 2: Value is empty" in warnings(data)


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (inflows([2e8, 2e12, 2e8]), r"AporEner \(DataFrame\), line 2: Value .* above the most"),
        (inflows([2e8, float("inf"), 2e8]), "line 2: Value is 'inf'"),
        (inflows([2e8, [1], 2e8]), "line 2: Value .* not a number"),
        (inflows([2e8, True, 2e8]), "line 2: Value .* not a number"),
        (inflows([190.0, 200.0, 210.0]), "line 1: .* This column takes kWh"),
        (inflows(2e8).assign(Date=[DAYS[0], pd.NaT, DAYS[2]]), "line 2: Date is empty"),
        (inflows([2e8, 3e8, 2e8]).assign(Date=DAYS[[0, 0, 2]]), "two values for 2026-07-01"),
        (inflows(2e8).assign(Id="Rio"), "line 1: Id is 'Rio'"),
        (inflows(2e8).drop(columns="Date"), r"AporEner \(DataFrame\): .* no column Date"),
        (pd.Series([2e8] * 3), "no column"),
        (pd.DataFrame(), "should read Date,Value"),
        (pd.DataFrame({"Recurso": ["A"], "CEN_MW": [100]}), "should read Date,Value"),
    ],
)
def test_bad_frames_are_refused_as_files_are(frame, message):
    with pytest.raises(InputError, match=message):
        opened(AporEner=frame).rows(weekly.INFLOWS_GWH)


def test_a_bad_row_stops_only_its_day():
    assert opened(AporEner=inflows([2e8, -1, 3e8])).one(weekly.INFLOWS_GWH, july(3)).value == 300


def test_the_options_settle_an_ambiguous_date():
    frames = {"umbral_x": pd.DataFrame({"Fecha": ["03/04/2026"], "X_pp": [2.5]})}
    with pytest.raises(InputError, match="ambiguous"):
        opened(**frames).rows(weekly.PUBLISHED_X)
    data = open_frames(frames, ReadOptions(date_order=DateOrder.MDY))
    assert data.last_day(weekly.PUBLISHED_X) == date(2026, 3, 4)


def test_prices_by_day_and_period_but_never_the_spot_price():
    prices = pd.Series([850.25, 900], pd.MultiIndex.from_product([DAYS[:1], [19, 20]]))
    expected = [(july(1), 19, Decimal("850.25")), (july(1), 20, 900)]
    assert rows(opened(predespacho=prices), weekly.PREDISPATCH) == expected
    hourly = pd.DataFrame([["Sistema", *[300.0] * 24, DAYS[0]]], columns=["Id", *HOURS, "Date"])
    for spot in (prices.rename("PrecBolsNaci"), hourly):
        with pytest.raises(InputError, match="this is the spot price"):
            opened(predespacho=spot).rows(weekly.PREDISPATCH)


def test_series_by_plant_as_pydataxm_gives_them():
    listed = pd.DataFrame(
        PLANTS, columns=["Values_Code", "Values_Name", "Values_Type", "Values_Disp"]
    )
    codes = listed["Values_Code"]
    gene = pd.DataFrame({"Id": "Recurso", "Values_code": codes} | dict.fromkeys(HOURS, 1e5))
    capacity = pd.DataFrame({"Id": "Recurso", "Code": codes, "Value": 150_000.0})
    data = opened(
        ListadoRecursos=listed.assign(Date=DAYS[0]),
        Gene=gene.assign(Date=DAYS[0]),
        CapEfecNeta=capacity.assign(Date=DAYS[0]),
    )
    # Each plant makes 2.4 GWh: one is hydro, two are central thermal plants, and two are others.
    gwh = {row.kind: float(row.energy_gwh) for row in data.on(weekly.GENERATION, july(1))}
    assert gwh == {"Hidraulica": 2.4, "Termica": 4.8, "Otras plantas": 4.8}
    plants = [row[:2] for row in data.rows(weekly.THERMAL_PLANTS)]
    assert plants == [("TERMO DOS", 150), ("TERMO UNO", 150)]


def test_outages_keep_their_times():
    times = pd.to_datetime(["2026-07-01 11:00Z", "2026-07-01 23:00Z"])
    frame = pd.DataFrame({"Recurso": ["A"], "Inicio": times[:1], "Fin": times[1:], "MW": [90]})
    expected = [("A", datetime(2026, 7, 1, 6), datetime(2026, 7, 1, 18), 90)]
    assert rows(opened(mantenimientos=frame), weekly.MAINTENANCE) == expected
    assert opened(mantenimientos=frame[:0]).has(weekly.MAINTENANCE)


def test_decisions():
    frame = pd.DataFrame(
        [
            {"fecha": DAYS[0], "tipo": "confirmacion_riesgo", "referencia": "Circular 1"},
            {"fecha": DAYS[1], "tipo": "ajuste_tabla", "termica_gwh": {july(3): 98.5}},
        ]
    )
    first, second = opened(decisiones=frame).rows(DECISIONS)
    assert first[:3] == (july(1), "confirmacion_riesgo", "Circular 1")
    assert second.thermal_gwh == ((july(3), Decimal("98.5")),)
    assert opened(decisiones=pd.DataFrame()).rows(DECISIONS) == []


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("VolUtilDiarEner", "VoluUtilDiarEner"),
        ("volumen_util_gwh", "VoluUtilDiarEner"),
        ("aportes", "AporEner"),
        ("mantenimiento", "mantenimientos"),
        ("useful capacity", "CapaUtilDiarEner"),
    ],
)
def test_an_unknown_name_suggests_the_table(name, meant):
    with pytest.raises(UsageError, match=f"Did you mean {meant}\\?"):
        opened(**{name: SENDA})


def test_only_pandas_is_taken():
    with pytest.raises(UsageError, match="is a list"):
        opened(senda=[1])


def test_a_frame_replaces_its_table_and_no_other(tmp_path):
    fetched = "Id,Value,Date,Fetched,CndFormat\nSistema,5000000,2026-07-09,2026-07-10,1\n"
    files = {
        "AporEner.csv": "Id,Value,Date\nSistema,1e8,2026-07-01\nSistema,1e8,2026-07-08\n",
        "xm-fetched/AporEner/AporEner_2026.csv": fetched,
        "termicas.csv": "Recurso,CEN_MW\nA,100\n",
    }
    data = opened(save(tmp_path, files), AporEner=inflows(2e8))
    assert rows(data, weekly.INFLOWS_GWH) == [(july(n), 200) for n in (1, 2, 3)]
    assert rows(data, weekly.THERMAL_PLANTS) == [("A", 100, None, None)]


def test_a_publication_keeps_the_rows_of_frames(cnd, tmp_path, season_frames, rules):
    day = date(2026, 2, 12)
    assert (
        run(
            opened(**season_frames), rules, tmp_path, day, PublishOptions(formats=("json",))
        ).exit_code
        == 0
    )
    kept = [read_inputs(path.read_bytes()) for path in tmp_path.rglob("*inputs*.json")]
    volumes = [row for tables in kept for row in tables.get(weekly.VOLUME_GWH, ())]
    assert {row.source.file for row in volumes} == {"VoluUtilDiarEner (DataFrame)"}
    assert cnd("verify", tmp_path, "--recompute").code == 0
