## citations, describe, to_dict
s <- shortfall(6.031, age = 62, prop_female = 0.33)
describe(s)
citations(s)
names(to_dict(s))

## sources
head(sources("norms")[c("name", "value_set", "floor")])
