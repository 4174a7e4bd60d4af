# A corner of the table, and one comparison, in under a minute:
#   snakemake --cores 2 --configfile part.yaml
critical_values:
  - name: table2-part
    test: CIPS
    lengths: [10, 20, 30]
    vary: {trend: [n, c, ct], members: [10, 20]}
    replications: 12500
    published: {file: published/table2.csv, replications: 50000}

experiments:
  - name: side-by-side
    lengths: 40
    members: 15
    rho: [0.9, 1]
    loadings: [0, 1]
    tests: [robust, IPS, LLC, Fisher, CIPS]
    resamples: 99
    replications: 300
