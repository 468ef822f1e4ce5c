# conda env create -f environment.yml
# Binder reads this too: it needs an exact Python version, and installs moakit only through pip.
name: moakit
channels:
  - conda-forge
dependencies:
  - python=3.12
  # The large compiled packages come from conda-forge. pip adds the rest, from pyproject.toml.
  - jupyterlab>=4.2
  - matplotlib-base>=3.10
  - numba>=0.61
  - numpy>=2.1
  - pandas>=2.2.2
  - pillow>=10
  - scipy>=1.15
  - pip
  - pip:
      - --prefer-binary
      - -e .[lab]
