"""Life tables, norms and quality-adjusted life expectancy."""
