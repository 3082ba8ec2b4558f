# conda env create --file environment.yml && conda activate poreperm && make
name: poreperm
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - make
  - pip
  - ipykernel>=6.29
  - ipywidgets>=8.1
  - jinja2>=3.1
  - jupyterlab>=4.2
  - matplotlib>=3.10
  - nbclient>=0.10
  - nbformat>=5.10
  - nbval>=0.11
  - numpy>=2.0
  - pandas>=3.0
  - papermill>=2.7
  - pooch>=1.8
  - python-calamine>=0.8
  - requests>=2.32
  - scipy>=1.14
  - tqdm>=4.66
  # To install the checkout, and to test it.
  - editables
  - hatchling
  - hypothesis
  - mypy
  - openpyxl
  - packaging
  - pytest
  - pytest-xdist
  - pyyaml
  - ruff
  - xlwt
  - pip:
      - playwright
