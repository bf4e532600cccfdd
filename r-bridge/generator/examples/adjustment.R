## adjust
adjust(0.75, ref_age = 45, ref_prop_female = 0, age = c(25, 45, 85), prop_female = 0)

## adjust_disutility
adjust_disutility(0.1, ref_age = 45, ref_prop_female = 0, age = 85, prop_female = 0)

## adjust_cycles
adjust_cycles(
  c(stable = 0.75, progressed = 0.40),
  ref_age = c(58, 66), ref_prop_female = 0.4,
  age = 62, prop_female = 0.33, cycle_length = "3 weeks", cycles = 4
)
