# The design is in design.yaml.
title: "Efficient tests for an autoregressive unit root: a replication"
seed: 2011
output: .
