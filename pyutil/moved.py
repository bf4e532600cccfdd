"""Keep the first release's import paths working, now that its modules live elsewhere."""

import importlib
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from types import ModuleType

#: Each old path, and where that module's names are now.
MODULES = {
    "appraisal.threshold": "appraisal.analyses.threshold",
    "arguments": "common.arguments",
    "cycles": "common.cycles",
    "examples": "trials.simulated",
    "instruments.columns": "instruments.eq5d.columns",
    "instruments.crosswalk": "instruments.mapping.crosswalk",
    "instruments.custom": "instruments.eq5d.custom",
    "instruments.dsu": "instruments.mapping.dsu",
    "instruments.instrument": "instruments.aqol.instrument",
    "instruments.multiplicative": "instruments.aqol.multiplicative",
    "instruments.people": "instruments.mapping.people",
    "instruments.responses": "instruments.eq5d.responses",
    "instruments.states": "instruments.eq5d.states",
    "instruments.tariffs": "instruments.eq5d.tariffs",
    "instruments.terms": "instruments.eq5d.terms",
    "instruments.visits": "trials.qalys",
    "instruments.wording": "instruments.eq5d.wording",
    "limited_normal": "common.limited_normal",
    "readers.blocks": "readers.layouts.by_age.blocks",
    "readers.body": "readers.tables.body",
    "readers.by_age": "readers.layouts.by_age",
    "readers.conventions": "readers.tables.conventions",
    "readers.dates": "readers.tables.dates",
    "readers.delimited": "readers.cells.delimited",
    "readers.grid": "readers.cells.grid",
    "readers.header": "readers.tables.header",
    "readers.headings": "readers.layouts.by_age.headings",
    "readers.labelled": "readers.cells.labelled",
    "readers.life_tables": "readers.layouts.life_tables",
    "readers.limits": "readers.cells.limits",
    "readers.missing": "readers.tables.missing",
    "readers.models": "storage.models",
    "readers.norms": "readers.layouts.norms",
    "readers.numerals": "readers.cells.numerals",
    "readers.sheet_xml": "readers.cells.sheet_xml",
    "readers.source": "readers.cells.source",
    "readers.table": "readers.tables.table",
    "readers.text": "readers.cells.text",
    "readers.values": "readers.tables.values",
    "readers.workbook": "readers.cells.workbook",
    "regression.assessment": "regression.core.assessment",
    "regression.bases": "formulas.bases",
    "regression.bootstrap": "regression.two_part.bootstrap",
    "regression.conditioning": "regression.core.conditioning",
    "regression.covariance": "regression.core.covariance",
    "regression.design": "formulas.design",
    "regression.evaluator": "formulas.evaluator",
    "regression.formula": "formulas.formula",
    "regression.functions": "formulas.functions",
    "regression.glm": "regression.two_part.glm",
    "regression.groups": "regression.core.groups",
    "regression.intervals": "regression.core.intervals",
    "regression.mixture": "regression.aldvmm.mixture",
    "regression.model": "regression.core.model",
    "regression.published": "regression.two_part.published",
    "regression.sample": "regression.core.sample",
    "regression.search": "regression.aldvmm.search",
    "regression.separation": "regression.two_part.separation",
    "regression.syntax": "formulas.syntax",
    "regression.values": "formulas.values",
    "reports.files": "storage.files",
    "reports.models": "storage.models",
    "reports.runs": "workflow",
    "reports.tables": "storage.tables",
    "results": "common.results",
    "scale": "common.scale",
    "sex": "common.sex",
}
#: Public names that left a module which still exists.
NAMES = {"instruments": ("PatientQalys", "patient_qalys")}


def moved_names(module: str, own: Callable[[str], object]) -> Callable[[str], object]:
    """Return the `__getattr__` for a module that some public names have left."""

    def find(name: str) -> object:
        has_left = name in NAMES[module.removeprefix("pyutil.")]
        return getattr(sys.modules["pyutil"], name) if has_left else own(name)

    return find


class OldPaths:
    """An importer that answers an old path with the module in its new place."""

    def find_spec(self, name: str, *_search: object) -> ModuleSpec | None:
        """Claim the old paths alone."""
        is_old = name.startswith("pyutil.") and name.removeprefix("pyutil.") in MODULES
        return ModuleSpec(name, self) if is_old else None  # type: ignore[arg-type]

    def create_module(self, _spec: ModuleSpec) -> None:
        """Let Python make the empty module that `exec_module` replaces."""

    def exec_module(self, module: ModuleType) -> None:
        """Stand the new module in for the old one."""
        new = MODULES[module.__name__.removeprefix("pyutil.")]
        sys.modules[module.__name__] = importlib.import_module(f"pyutil.{new}")
