format: jb-book
root: book/welcome
parts:
  - caption: Standard errors and bias
    numbered: 1
    chapters:
      - file: book/01-bootstrap
      - file: book/02-ideal-bootstrap
      - file: book/03-bias
      - file: book/04-jackknife
  - caption: Intervals, tests and failures
    numbered: 1
    chapters:
      - file: book/05-intervals
      - file: book/06-better-intervals
      - file: book/07-tests
      - file: book/08-failures
  - caption: Smoother stand-ins
    numbered: 1
    chapters:
      - file: book/09-density
      - file: book/10-smoothing
      - file: book/11-simdat
      - file: book/12-small-samples
  - caption: Real data
    numbered: 1
    chapters:
      - file: book/13-regression
      - file: book/14-dependent-data
      - file: book/15-your-data
  - caption: Going further
    numbered: 1
    chapters:
      - file: book/16-models
      - file: book/17-many-questions
      - file: book/18-experiments
  - caption: Practice and teaching
    chapters:
      - file: book/exercises
        sections:
          - file: exercises/01-bootstrap
          - file: exercises/02-ideal-bootstrap
          - file: exercises/03-bias
          - file: exercises/04-jackknife
          - file: exercises/05-intervals
          - file: exercises/06-better-intervals
          - file: exercises/07-tests
          - file: exercises/08-failures
          - file: exercises/09-density
          - file: exercises/10-smoothing
          - file: exercises/11-simdat
          - file: exercises/12-small-samples
          - file: exercises/13-regression
          - file: exercises/14-dependent-data
          - file: exercises/15-your-data
          - file: exercises/16-models
          - file: exercises/17-many-questions
          - file: exercises/18-experiments
      - file: book/slides/index
      - file: book/instructors
  - caption: Appendices
    chapters:
      - file: book/notation
      - file: book/data
      - file: book/sources
      - file: book/references
      - file: book/api
