# conda env create -f environment.yml
# Binder reads this too: it needs an exact Python version, and installs moakit only through pip.
name: moakit
channels:
  - conda-forge
dependencies:
  - python=3.12
  - pip
  - pip:
      - -e .[lab]
