# An edit to one protocol can break any file that uses it, so neither hook takes file names.
# Both always run: pre-commit matches no deleted file, and a checker's settings may be in a file of any name.
- id: protomerge-check
  name: protomerge check
  description: Run a type checker on source with intersection types.
  entry: protomerge check
  language: python
  always_run: true
  pass_filenames: false

- id: protomerge-verify
  name: protomerge --verify
  description: Fail when the lowered tree that the repository holds is stale.
  entry: protomerge --verify
  language: python
  always_run: true
  pass_filenames: false
