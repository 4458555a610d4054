version: "2"

linters:
  default: standard
  disable:
    - govet # .ci/run calls go vet itself
  enable:
    - copyloopvar
    - errorlint
    - gocritic
    - intrange
    - nolintlint
    - revive
    - testifylint
    - unconvert
    - unparam
    - wastedassign
  settings:
    errcheck:
      exclude-functions:
        # Used on buffers, whose Flush reports the error, and on standard error.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    rules:
      # A rank that left a case at a failed requirement would strand the others.
      - path: internal/testing/conformance/
        text: require-error

formatters:
  enable:
    - gofmt
    - goimports

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
