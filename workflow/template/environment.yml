# conda env create -f environment.yml && conda activate study && snakemake --cores 8
name: study
channels:
  - conda-forge
dependencies:
