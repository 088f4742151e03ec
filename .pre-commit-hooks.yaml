- id: msll
  name: msll
  description: Check every ANTLR grammar and run its examples
  language: rust
  entry: msll batch
  args: [.]
  files: \.(g4|gm)$|(^|/)(examples|samples)/
  pass_filenames: false
