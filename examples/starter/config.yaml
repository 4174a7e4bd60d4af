title: A variance ratio against the standard tests
seed: 1 # every random stream derives from it
data: [] # files that your own functions read, so that a change to one reruns them

critical_values:
  - name: ratio
    test: {name: "mine:VarianceRatio", label: Variance ratio}
    lengths: [50, 100, 250]
    replications: 20000

experiments:
  - name: power
    lengths: 100
    rho: [0.7, 0.8, 0.9, 0.95, 1]
    tests:
      - {name: "mine:VarianceRatio", label: Variance ratio}
      - ADF
      - DF-GLS
    replications: 2000

# For real series, name a file and its tests:
# applications:
#   - {name: rates, file: rates.csv, series: [short, long], tests: ["mine:VarianceRatio", ADF]}
