## life_tables
head(life_tables())

## life_table
wales <- life_table("Wales")
qale(age = 62, prop_female = 0.33, life_table = wales)

## norms, utility
utility(norms("dsu-2022"), age = c(40, 62, 80), prop_female = 0.33)

bands <- data.frame(age_from = c(18, 65), age_to = c(64, NA), utility = c(0.82, 0.75))
norms(bands, value_set = "SF-6D UK", floor = 0.3)

## qale
qale(age = c(40, 62), prop_female = 0.33)

## life_expectancy
life_expectancy(age = c(40, 62), prop_female = 0.33)

## expectancy, by_year, total
remaining <- expectancy(age = 62, prop_female = 0.33)
remaining
total(remaining, "life_years", sex = "female")
head(by_year(remaining)[c("sex", "age", "qx", "alive", "utility", "discounted_qalys")])

## read_life_table
path <- tempfile(fileext = ".csv")
write_table(as.data.frame(life_table("Wales")), path)
life_expectancy(age = 62, prop_female = 0.33, life_table = read_life_table(path))

## read_norms
path <- file.path(tempdir(), "norms.csv")
writeLines(c("age,male,female", "18-64,0.86,0.84", "65+,0.78,0.74"), path)
read_norms(path, value_set = "EQ-5D-3L UK", floor = -0.594)

## discount_schedule
discount_schedule("green-book-health")
own <- discount_schedule(c("0" = 0.035, "30" = 0.03))
qale(age = 20, prop_female = 0.5, discount_rate = own)
