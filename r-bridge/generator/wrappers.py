"""Write the R functions and the NAMESPACE."""

from api import Entry, call, functions, methods

from pyutil.bridge.values import r_classes

_BY_HAND = """\
importFrom(generics, augment, glance, tidy)
importFrom(stats, anova, coef, confint, df.residual, fitted, formula, getCall, logLik, nobs)
importFrom(stats, predict, residuals, update, vcov)
importFrom(utils, str)
export(augment, glance, tidy)
export(check_pyutil, install_pyutil, model_means)
export(from_heemod, from_hesim, to_heemod, to_hesim)
S3method("$<-", pyutil_result, refuse_change)
S3method("[<-", pyutil_result, refuse_change)
S3method("[[<-", pyutil_result, refuse_change)
"""
#: The generics of other packages that each class has a method for, written by hand.
_METHODS = {
    "pyutil_result": (
        "as.data.frame format plot print str summary tidy ggplot2::autoplot knitr::knit_print"
    ),
    "pyutil_utility_model": (
        "anova augment coef confint df.residual fitted formula getCall glance logLik nobs predict "
        "residuals tidy update vcov emmeans::emm_basis emmeans::recover_data"
    ),
    "pyutil_figure": "plot print ggplot2::autoplot",
    "pyutil_summary": "print",
    "pyutil_tidy": "print",
}


def namespace() -> str:
    """Export every function and generic, and register every method."""
    lines = [f"export({name})" for name in [*(entry.name for entry in functions()), *methods()]]
    for cls, generics in _METHODS.items():
        lines += [f"S3method({generic}, {cls})" for generic in generics.split()]
    for name, entries in methods().items():
        lines += [f"S3method({name}, {cls})" for cls in ["default", *map(r_class, entries)]]
    return _BY_HAND + "\n".join(lines) + "\n"


def sources() -> dict[str, str]:
    """Return the R code for each part of the library."""
    parts: dict[str, list[str]] = {}
    for entry in functions():
        part = entry.function.__module__.split(".")[1]
        parts.setdefault(part, []).append(_wrapper(entry.name, entry))
    parts["methods"] = [_generic(name, entries) for name, entries in methods().items()]
    return {part: "\n".join(code) for part, code in parts.items()}


def r_class(entry: Entry) -> str:
    """Name the S3 class that a method belongs to."""
    assert entry.owner
    return r_classes(entry.owner)[0]


def _generic(name: str, entries: list[Entry]) -> str:
    generic = (
        f'{name} <- function(x, ...) UseMethod("{name}")\n\n'
        f'{name}.default <- function(x, ...) pass_on("{name}")\n'
    )
    return "\n".join([generic, *(_wrapper(f"{name}.{r_class(e)}", e) for e in entries)])


def _wrapper(name: str, entry: Entry) -> str:
    given = [f"{each.name} = {each.name}" for each in entry.parameters]
    tail = ", ..." * ("..." in entry.formals) + ", .owner = x" * bool(entry.owner) + ")"
    return (
        call(f"{name} <- function", entry.formals, " {")
        + "\n"
        + call(f'call_python("{entry.name}", list', given, tail, indent="  ")
        + "\n}\n"
    )
