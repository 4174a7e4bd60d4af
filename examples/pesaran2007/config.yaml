# A corner of the table, and one comparison. full.yaml has the whole study.
title: "Pesaran's CIPS table, and five tests of a panel side by side"
seed: 2007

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
