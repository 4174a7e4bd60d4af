"""The processes that an experiment can name. To add one, subclass `Process` and list it here."""

from typing import Annotated

from pydantic import SerializeAsAny

from mlroot.simulation.catalogue import Catalogue
from mlroot.simulation.processes.autoregression import Autoregression
from mlroot.simulation.processes.base import Process
from mlroot.simulation.processes.bubble import Bubble
from mlroot.simulation.processes.estar import Estar
from mlroot.simulation.processes.fractional import Fractional
from mlroot.simulation.processes.local_level import LocalLevel
from mlroot.simulation.processes.own import OwnProcess
from mlroot.simulation.processes.seasonal import Seasonal

PROCESSES = Catalogue[Process](
    "process",
    [
        Autoregression,
        LocalLevel,
        Fractional,
        Estar,
        Seasonal,
        Bubble,
    ],
    own=OwnProcess,
)

ProcessSetting = Annotated[Process, PROCESSES.validator(), SerializeAsAny()]
