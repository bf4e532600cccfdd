## shortfall
pu.shortfall({"supportive care": 1.2, "chemotherapy": 2.4}, age=62, prop_female=0.33)

## shortfall_by_norms
pu.shortfall_by_norms(1.2, age=62, prop_female=0.33)[["norms", "absolute", "weight"]].head()

## severity_weight
pu.severity_weight(absolute=12, proportional=0.5)

## weight_qalys
pu.weight_qalys(0.8, weight=1.2, carer_qalys=0.1)

## severity_rules
classes = [{"absolute": 0, "threshold": 30000}, {"absolute": 10, "threshold": 45000}]
own = pu.severity_rules(classes=classes, discount_rate=0, currency="GBP")
pu.shortfall(5, age=62, prop_female=0.33, rules=own)

## read_severity_rules
from pathlib import Path

Path("rules.toml").write_text("discount_rate = 0\nclasses = [{ absolute = 10, weight = 1.5 }]")
pu.read_severity_rules("rules.toml")
