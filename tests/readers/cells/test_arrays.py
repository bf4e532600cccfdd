import shutil
import subprocess

import pytest

from pyutil.readers import read_table
from tests.support import unavailable

SAVED_BY_R = """
trace <- array(1:12 / 16, c(2, 3, 2), list(state = c("well", "ill"), NULL, c("old", "new")))
saveRDS(trace, "array.rds")
cells <- as.data.frame.table(trace, base = list(paste0("V", 1:3)))
write.csv(cells, "array.csv", row.names = FALSE)
totals <- data.frame(qalys = 1:2)
saveRDS(lapply(1:3, function(i) c(qalys = i / 2, cost = i)), "draws.rds")
save(trace, totals, file = "workspace.RData")
"""


def test_an_array_is_laid_out_as_r_does(tmp_path):
    pytest.importorskip("rdata")
    if not shutil.which("Rscript"):
        unavailable("R is not installed")
    subprocess.run(["Rscript", "-"], input=SAVED_BY_R, text=True, cwd=tmp_path, check=True)
    expected, workspace = read_table(tmp_path / "array.csv").to_dict(), tmp_path / "workspace.RData"
    assert read_table(tmp_path / "array.rds").to_dict() == expected
    assert read_table(workspace, sheet="trace").to_dict() == expected
    assert list(read_table(workspace)) == ["qalys"]
    drawn = read_table(tmp_path / "draws.rds").to_dict("list")
    assert drawn == {"qalys": [0.5, 1, 1.5], "cost": [1, 2, 3]}
