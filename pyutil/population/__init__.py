"""Life tables, norms and quality-adjusted life expectancy."""

from pyutil.population.cohorts import expectancy, life_expectancy, qale
from pyutil.population.mortality import LifeTable, life_table, life_tables
from pyutil.population.utility_norms import Norms, norms
from pyutil.population.working import Expectancy

__all__ = [
    "Expectancy",
    "LifeTable",
    "Norms",
    "expectancy",
    "life_expectancy",
    "life_table",
    "life_tables",
    "norms",
    "qale",
]
