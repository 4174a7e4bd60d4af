# A test, an innovation law and a data file of your own, with no edit to the package.
#   snakemake experiments --cores 2 --configfile examples/own.yaml
# Without the target `experiments`, the paper is built too, with the file among its applications.
output: out/own

experiments:
  - name: own-code
    lengths: [100]
    rho: [0.8, 0.9, 1]
    innovations:
      - {kind: "examples.own:laplace", parameters: {scale: 2}}
      - {kind: gjr, alpha: 0.05, gamma: 0.2, beta: 0.8, df: 6}
    tests: [MLEp, "examples.own:phillips_perron"]
    replications: 1000

applications:
  - {name: real-gnp, file: data/nelson_plosser.csv, column: gnp.r, log: true, trend: ct, lags: auto}
