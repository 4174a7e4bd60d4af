"""Every test by name. The library, the command and the experiments all look here.

To add a test, write its file beside this one and give it a line in `TESTS`.
"""

from collections.abc import Mapping
from typing import Any

from mlroot.support import plugins
from mlroot.support.errors import InputError
from mlroot.support.keywords import unknown
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.bubbles import Bubbles
from mlroot.unitroot.cips import CIPS
from mlroot.unitroot.conventions_2011 import DickeyFuller2011, Normalized2011, Pivotal2011
from mlroot.unitroot.dickey_fuller import DickeyFuller
from mlroot.unitroot.dickey_fuller_gls import DickeyFullerGLS
from mlroot.unitroot.explosive import GSADF, SADF
from mlroot.unitroot.fisher import Fisher
from mlroot.unitroot.im_pesaran_shin import ImPesaranShin
from mlroot.unitroot.kpss import KPSS
from mlroot.unitroot.lee_strazicich import LeeStrazicich
from mlroot.unitroot.levin_lin_chu import LevinLinChu
from mlroot.unitroot.like import like
from mlroot.unitroot.mle import MLE
from mlroot.unitroot.ng_perron import MPT, MSB, MZa, MZt
from mlroot.unitroot.order import Order
from mlroot.unitroot.own import FunctionTest, PanelFunctionTest, own_test
from mlroot.unitroot.panel import PanelTest
from mlroot.unitroot.panel_robust import PanelRobust
from mlroot.unitroot.perron import Perron, PerronAlpha
from mlroot.unitroot.phillips_perron import PhillipsPerron, PhillipsPerronAlpha
from mlroot.unitroot.point_optimal import PointOptimal
from mlroot.unitroot.procedure import Procedure
from mlroot.unitroot.robust import Robust
from mlroot.unitroot.seasonal import HEGY
from mlroot.unitroot.weighted_symmetric import WeightedSymmetric
from mlroot.unitroot.zivot_andrews import ZivotAndrews

TESTS: dict[str, Procedure] = {
    "mle": MLE(),
    "robust": Robust(),
    "order": Order(),
    "seasonal": HEGY(),
    "HEGY": HEGY(),
    "DF": DickeyFuller(),
    "ADF": DickeyFuller(),
    "DF-GLS": DickeyFullerGLS(),
    "PP": PhillipsPerron(),
    "PP-alpha": PhillipsPerronAlpha(),
    "PT": PointOptimal(),
    "MZa": MZa(),
    "MZt": MZt(),
    "MSB": MSB(),
    "MPT": MPT(),
    "WS": WeightedSymmetric(),
    "Perron": Perron(),
    "Perron-alpha": PerronAlpha(),
    "Zivot-Andrews": ZivotAndrews(),
    "Lee-Strazicich": LeeStrazicich(),
    "KPSS": KPSS(),
    "SADF": SADF(),
    "GSADF": GSADF(),
    "bubbles": Bubbles(),
    # For a panel
    "panel-robust": PanelRobust(),
    "IPS": ImPesaranShin(),
    "LLC": LevinLinChu(),
    "Fisher": Fisher(),
    "CIPS": CIPS(),
    # The paper's two statistics, with each source of their p-values
    "MLEn": MLE(statistic="normalized"),
    "MLEp": MLE(statistic="pivotal"),
    "MLEn-exact": MLE(statistic="normalized", method="exact"),
    "MLEn-monte-carlo": MLE(statistic="normalized", method="monte-carlo"),
    "MLEp-monte-carlo": MLE(statistic="pivotal", method="monte-carlo"),
    "MLEn-bootstrap": MLE(statistic="normalized", method="bootstrap"),
    "MLEp-bootstrap": MLE(statistic="pivotal", method="bootstrap"),
    "MLEn-wild": MLE(statistic="normalized", method="wild"),
    "MLEp-wild": MLE(statistic="pivotal", method="wild"),
    # As the authors computed Table 1
    "DF-2011": DickeyFuller2011(),
    "MLEn-2011": Normalized2011(),
    "MLEp-2011": Pivotal2011(),
}


def find_procedure(test: Any, **options: Any) -> Procedure:
    """A test or a sequence of tests, with these options.

    `test` is a name in `TESTS`; a user's class, object or function, or its "module:name"; or a
    mapping of "name", which is any of those, and options. The option `like` sets several.
    """
    if isinstance(test, Mapping):
        if "name" not in test:
            raise InputError("a test with options needs the key 'name', as in {'name': 'ADF'}")
        own_options = {key: value for key, value in test.items() if key != "name"}
        for key in own_options.keys() & options.keys():
            if own_options[key] != options[key]:
                raise InputError(
                    f"{key} is given twice, as {own_options[key]!r} and as {options[key]!r}"
                )
        return find_procedure(test["name"], **options | own_options)
    if (package := options.pop("like", None)) is not None:
        return like(package, find_procedure(test), options)
    if isinstance(test, Procedure):
        return test.with_options(**options)
    if plugins.is_plugin(test):
        return own_test(test, options)
    by_lower_case = {name.lower(): procedure for name, procedure in TESTS.items()}
    if not isinstance(test, str) or test.lower() not in by_lower_case:
        raise InputError(f"{unknown('test', str(test), TESTS)}; name your own as module:Name")
    return by_lower_case[test.lower()].with_options(**options)


def find_test(test: Any, **options: Any) -> UnitRootTest:
    """The same, where only a single test will do."""
    procedure = find_procedure(test, **options)
    if not isinstance(procedure, UnitRootTest):
        raise InputError(f"{test!r} is a sequence of tests; name a single one")
    return procedure


def find_panel_test(test: Any, **options: Any) -> PanelTest:
    """The same for a panel, where "robust" is its robust test and a function gets the panel."""
    name = test.get("name") if isinstance(test, Mapping) else test
    if isinstance(name, str) and name.lower() == Robust.name:
        test = {**test, "name": PanelRobust.name} if name is not test else PanelRobust.name
    procedure = find_procedure(test, **options)
    if isinstance(procedure, PanelTest):
        return procedure
    if isinstance(procedure, FunctionTest):
        return PanelFunctionTest(**vars(procedure))
    known = [key for key, each in TESTS.items() if isinstance(each, PanelTest)]
    raise InputError(
        f"the {procedure.name} test is for one series; a panel takes {', '.join(known)}, "
        "a function, or a subclass of mlroot.PanelTest"
    )
