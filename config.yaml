# Every number of the paper's experiments. To change some, edit this file, or put just
# those in a file of your own and pass it with --configfile. See docs/experiments.md.
# yaml-language-server: $schema=workflow/schemas/config.schema.json

seed: 2011 # every random stream derives from it
output: . # results/, figures/, logs/ and parts/ go under this folder

download: false # true fetches and verifies the data, instead of using data/
sources:
  nelson_plosser: https://raw.githubusercontent.com/cran/urca/5ab26770c9007c86de26999857a9e8548a512787/data/nporg.rda
  fred: https://fred.stlouisfed.org/graph/fredgraph.csv?id=
  timeout: 30 # seconds of silence

# Section 4: quantiles of Gaussian random walks, and their response surfaces.
surface:
  lengths: [20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95, 100,
            120, 140, 160, 180, 200, 220, 240, 260, 280, 300,
            350, 400, 450, 500, 600, 700, 800, 900, 1000]
  short_lengths: [10, 11, 12, 13, 14, 15, 16, 17, 18, 19] # for the library's p-values alone
  batches: 100
  replications: 200000 # in each batch

# Section 4: simulated p-values against the surface. The paper gives no design for this.
agreement:
  lengths: [30, 70, 100, 200]
  rho: [0.85, 0.95, 1]
  series: 100 # for each length and rho
  resamples: 999

# Section 3: Brownian motion, for the limit laws.
limit_laws:
  paths: 1000000
  steps: 200

# Section 5. Table 1 is an experiment, and takes every key that one does.
table1:
  lengths: [30, 70, 100, 200]
  rho: [0.65, 0.85, 0.9, 0.95, 1]
  innovations:
    - {kind: normal}
    - {kind: stable, alpha: 1.5, beta: 0}
    - {kind: garch, omega: 1e-6, alpha: 0.2, beta: 0.7}
  start: stationary
  tests: [DF-2011, MLEn-2011, MLEp-2011, DF, MLEn, MLEp] # as published, then correctly sized
  trend: c
  level: 0.05
  replications: 25000

# Section 5: the same grid with Student's t innovations.
student_t:
  df: 5
  gap_replications: 250000 # in each cell at n = 30, to measure its small gap from normal errors

# Section 6: simulated series behind each Monte-Carlo or bootstrap p-value on real data.
resamples: 9999

# Series of your own, such as: [{name: rate, file: rates.csv, column: RATE, log: true}]
applications: []

# Power studies of your own, built by the target `experiments`. See examples/.
experiments: []

# Critical values of any test, built by the same target. See docs/critical_values.md.
critical_values: []

# The most jobs that the surface, and each study, is cut into. A small study takes fewer.
# Results do not depend on it.
split:
  surface: 10
  power: 3
  critical_values: 2
