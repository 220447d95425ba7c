# The Python package, with conda-forge's libraries. `Scripts/elsewhere.sh conda` builds it.
context:
  version: 0.1.0

package:
  name: hcmap
  version: ${{ version }}

source:
  path: ../..

build:
  script: python -m pip install --no-deps --no-build-isolation .

requirements:
  build:
    - ${{ compiler("c") }}
    - cmake
    - ninja
    - if: linux
      then: libgomp
    - if: osx
      then: llvm-openmp
  host:
    - python
    - pip
    - scikit-build-core >=0.10
    - croaring
    - libxml2-devel
    - zlib
    - if: unix
      then: libiconv
  run:
    - python
    - numpy >=1.21

tests:
  - python:
      imports: [hcmap]
  - script:
      - python -c "import hcmap; assert hcmap.__version__ == '${{ version }}'"
      - python Testing/Python/main_job.py
    files:
      source: [Testing/Python/, Data/reference/]

about:
  summary: Hierarchical splines, their combinatorial maps and their watertight level sets
