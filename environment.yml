# conda env create -f environment.yml && conda activate mlroot && snakemake --cores 8
# Conda runs pip in this folder, so every package has its pin from requirements.txt.
name: mlroot
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint requirements.txt
      - --editable .[paper]
