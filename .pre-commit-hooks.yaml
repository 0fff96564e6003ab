# pre-commit builds the commands with the .NET 10 SDK. Options in a hook's args replace those given here.
- id: uniconv-check
  name: check that text files are UTF-8
  description: Fails on invalid bytes or another encoding, and says where.
  entry: uniconv --check
  language: dotnet
  types: [text]
  require_serial: true

- id: uniconv-fix
  name: convert text files to UTF-8
  description: Rewrites the files whose encoding is certain or a sure guess, and fails on the others.
  entry: uniconv --in-place
  args: [--out-enc=utf-8, --in-enc=auto]
  language: dotnet
  types: [text]
  require_serial: true
