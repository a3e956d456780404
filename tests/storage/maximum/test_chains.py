import pytest

from cnd_cli.core.catalogue.market import CHAINS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.storage.maximum.chains import conversions
from tests.storage.maximum.helpers import plant

PLANTS = [
    plant("ALONE", "ALONE", 4),
    plant("UPPER", "CHAIN", 3, downstream="lower"),
    plant("LOWER", "CHAIN", mw_m3s=7.2),
    plant("TOP", "TOP", 5, downstream="R"),
    plant("R", "R", 2, downstream="S"),
    plant("S", "S", 1),
]


def convert(plants, resource):
    found, warnings = conversions(Dataset.of({CHAINS: plants}), [resource])
    return found[resource], warnings


@pytest.mark.parametrize(
    ("resource", "case", "water_mm3", "equivalent_gwh"),
    [
        ("ALONE", "a", 2.5, 10),
        ("CHAIN", "b", 2, 10),
        ("R", "c", 5, 15),
        ("S", "c", 10, 10),
        ("TOP", "c", 2, 16),
    ],
)
def test_ten_gwh_as_water_and_equivalent_energy(resource, case, water_mm3, equivalent_gwh):
    factors, _ = convert(PLANTS, resource)
    assert factors.case == case
    assert (factors.water_mm3(10), factors.equivalent_gwh(10)) == (water_mm3, equivalent_gwh)


@pytest.mark.parametrize(("plants", "said"), [([], "no cadenas"), (PLANTS, "does not list OTHER")])
def test_a_resource_that_no_table_lists_is_case_a(plants, said):
    factors, warnings = convert(plants, "OTHER")
    assert (factors.case, factors.water_mm3(10), factors.equivalent_gwh(10)) == ("a", None, 10)
    assert said in warnings[0].en


@pytest.mark.parametrize(
    ("plants", "words"),
    [
        ([plant("R", "R", 2, "S"), plant("S", "S", 1, "R")], "leads back"),
        ([plant("R", "R", 2, "X")], "'X', which is no Planta"),
        ([plant("R", "R")], "no conversion factor"),
        ([plant("R", "R", 3.6, mw_m3s=1)], "Keep one"),
    ],
)
def test_a_bad_chain_is_refused(plants, words):
    with pytest.raises(InputError, match=rf"cadenas\.csv, line 2: .*{words}"):
        convert(plants, "R")


def test_an_inferred_chain_is_called_unconfirmed():
    assert convert(PLANTS, "R")[1] == []
    (warning,) = convert([row._replace(inferred=True) for row in PLANTS], "R")[1]
    assert "unconfirmed" in warning.en
