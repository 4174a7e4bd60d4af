# conda env create -f environment.yml && conda activate mlroot && snakemake --cores 8
# A test keeps these versions in step with requirements.txt.
name: mlroot
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - arch==9.0.0
      - charset-normalizer==3.5.3
      - matplotlib==3.11.2
      - numba==0.68.1
      - numpy==2.4.6
      - pandas==3.1.2
      - pooch==1.9.0
      - pyarrow==26.0.1
      - pydantic==2.14.4
      - python-calamine==0.11.0
      - pyyaml==6.0.5
      - rdata==1.1.0
      - scipy==1.17.1
      - snakemake==9.27.2
      - snakemake-executor-plugin-slurm==2.8.0
      - statsmodels==0.15.0
      - sympy==1.14.0
      - tqdm==4.70.2
      - typst==0.15.2
      - --editable .
