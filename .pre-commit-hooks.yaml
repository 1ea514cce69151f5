# Neither hook takes the names of the changed files: any change can break a page, and refcheck
# fails on a list of pages that has no example.
- id: refcheck
  name: refcheck
  description: Runs the examples of the manual
  entry: refcheck
  language: rust
  pass_filenames: false
  always_run: true

- id: refcheck-lint
  name: refcheck lint
  description: Finds what the manual promises and nobody checks
  entry: refcheck lint
  language: rust
  pass_filenames: false
  always_run: true
