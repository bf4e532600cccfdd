import subprocess

from pyutil.readers import read_table
from tests.support import program

SAVED_BY_R = """
x <- list(cost = c(1, 2, 3), effect = c(0.5, 0.6, 0.7))
saveRDS(x, "alone.rds")
x$parameters <- data.frame(p = 4:6)
save(x, file = "beside.RData")
"""


def test_a_list_of_equally_long_vectors_is_a_table_that_gives_way_to_a_data_frame(tmp_path):
    subprocess.run([program("Rscript"), "-"], input=SAVED_BY_R, text=True, cwd=tmp_path, check=True)
    columns = {"cost": [1, 2, 3], "effect": [0.5, 0.6, 0.7]}
    assert read_table(tmp_path / "alone.rds").to_dict("list") == columns
    assert read_table(tmp_path / "beside.RData", sheet="x").to_dict("list") == columns
    assert read_table(tmp_path / "beside.RData").to_dict("list") == {"p": [4, 5, 6]}
