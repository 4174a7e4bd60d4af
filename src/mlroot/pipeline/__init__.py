"""Running under Snakemake, whatever the study: config files, caches, the console and a lock."""
