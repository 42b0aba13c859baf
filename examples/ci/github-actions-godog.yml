# Copy this to .github/workflows/ in a product's Go module that is set up as the README's "In your own repository" says,
# with mmspec as a submodule. It expects a profile and a baseline in conformance/. The profile starts the product with sut.start.
name: MMS conformance
on: [push, pull_request]
permissions:
  contents: read
jobs:
  conformance:
    runs-on: ubuntu-latest
    env:
      MMSPEC_PROFILE: conformance/profile.yaml
      MMSPEC_BASELINE: conformance/baseline.yaml
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      # This fails if the committed features are not those of the mmspec that go.mod names.
      - run: go tool mmspec features features && git diff --exit-code features
      # "go test -count=1 -run TestConformance" does the same.
      - run: go tool godog run features/ --format progress
      # godog's command exits with 0 if its runner is killed, so this step also shows that there are results.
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
