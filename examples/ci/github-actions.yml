# Copy this to .github/workflows/ in your product's repository. It expects mmspec in mmspec/, as a submodule, and a
# profile and a baseline in conformance/. The profile starts the product with sut.start.
name: MMS conformance
on: [push, pull_request]
permissions:
  contents: read
jobs:
  conformance:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true
      - uses: actions/setup-go@v5
        with:
          go-version-file: mmspec/go.mod
          cache-dependency-path: mmspec/go.sum
      - run: go build -C mmspec -o ../bin/mmspec ./cmd/mmspec
      - run: bin/mmspec run --profile conformance/profile.yaml --baseline conformance/baseline.yaml
      - if: always()
        run: cat mmspec-out/summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: mmspec
          # The capture holds passwords as they were sent.
          path: |
            mmspec-out
            !mmspec-out/trace.pcapng
