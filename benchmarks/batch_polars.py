"""The rectangular bending check of a CSV table, written by hand in polars: the peer of `rcdsl batch`.

python benchmarks/batch_polars.py IN.csv OUT.csv
"""

import sys

import polars as pl

RB, RS, ES, A = 14.5, 435.0, 200_000.0, 50.0  # B25 and A500, in N and mm

moment, b, h, area = pl.col("M [kN*m]") * 1e6, pl.col("b [mm]"), pl.col("h [mm]"), pl.col("As [mm^2]")
h0 = h - A
x = pl.min_horizontal(RS * area / (RB * b), 0.8 / (1 + RS / (0.0035 * ES)) * h0)
utilization = moment / (RB * b * x * (h0 - x / 2))
passes = (utilization <= 1) & (area >= 0.001 * b * h0)
pl.read_csv(sys.argv[1]).with_columns(
    verdict=pl.when(passes).then(pl.lit("pass")).otherwise(pl.lit("fail")),
    utilization=utilization,
    governing=pl.lit("strength"),
).write_csv(sys.argv[2])
