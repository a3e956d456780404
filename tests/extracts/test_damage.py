"""A damaged file gives a result or our own error, never a traceback."""

import io

import pyarrow.csv
import pyarrow.parquet
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cnd_cli.core.read_options import ReadOptions
from cnd_cli.extracts.folder import Folder
from cnd_cli.extracts.survey import survey
from tests.extracts.helpers import save, workbook

SENDA = b"Fecha,Senda_pct,GT_Senda_GWh\n2026-08-12,74.52,43.765\n13/08/2026,74.6,\n"
SCRAPS = [
    *(bytes([byte]) for byte in b"\0\n\r\t\"',;:.-/%#[]{}&*!09eE \x81\xff"),
    *(text.encode() for text in ("", "NaN", "1e999", "9" * 40, " 25:61", "+99", "²", "٣", "- ")),
]


def as_parquet(text):
    out = io.BytesIO()
    pyarrow.parquet.write_table(pyarrow.csv.read_csv(io.BytesIO(text)), out)
    return out.getvalue()


SOUND = {
    "senda.csv": SENDA,
    "senda.parquet": as_parquet(SENDA),
    "senda.xlsx": workbook([line.split(",") for line in SENDA.decode().split()]),
    "mantenimientos.csv": b"Recurso;Inicio;Fin;MW\nA;20 jul 2026;2026-07-21T06:00-05:00;1.200,5\n",
    "AporEner.csv": b"Id,Value,Date,Version\nSistema,1.9e8,46246,TX1\nSistema,2e8,46246,TXF\n",
    "decisiones.yaml": b"- fecha: 2026-07-29\n  tipo: ajuste_tabla\n  termica_gwh: {31/7/26: 9}\n",
}
edits = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 6), st.sampled_from(SCRAPS)), min_size=1, max_size=4
)


@pytest.mark.parametrize("name", SOUND)
@settings(max_examples=150)
@given(edits)
def test_damage(tmp_path, name, edits):
    content = SOUND[name]
    for place, length, scrap in edits:
        at = int(place * len(content))
        content = content[:at] + scrap + content[at + length :]
    found = survey(Folder(save(tmp_path, {name: content}), ReadOptions()))
    (file,) = found.files
    assert file.tables or file.errors or file.doubts
    assert all(name in error.en for error in found.errors)
