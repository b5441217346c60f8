"""How much a large wind farm slows the wind that feeds it. docs/python.md is the manual."""

from . import theory
from ._core import version as __version__
from ._errors import InputError, InputWarning
from ._hindcast import hindcast, run_case
from ._inputs import Climate, Farm, Turbine
from ._site import Site

__all__ = [
    "Climate", "Farm", "InputError", "InputWarning", "Site", "Turbine", "__version__", "hindcast", "run_case", "theory",
]
