# "make" lists the targets.

# Most of the linter's code never runs here, and unoptimised it builds in half the time.
UNOPTIMISED := $(foreach host,github.com honnef.co google.golang.org,-gcflags='$(host)/...=-N -l -dwarf=false')
GOLANGCI_LINT ?= go run -modfile=tools/lint/go.mod $(UNOPTIMISED) github.com/golangci/golangci-lint/v2/cmd/golangci-lint
# Most tests wait on timers, so more of them run at once than there are cores. Vetting is for "make lint".
TEST := go test -vet=off -parallel 12 -timeout 10m
# The regexp package has no race of ours to show, and takes half the time if it is watched.
RACE := -race -gcflags='regexp/...=-race=false'
RUNS ?= 50
# A count, as the end of a time is now and then reported as a failure.
FUZZTIME ?= 50000x
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64

# Tests that read the reference material skip without it.
ifneq ($(wildcard ../shared/corpus),)
export MMSPEC_CORPUS ?= $(abspath ../shared/corpus)
endif

.PHONY: help build dist run test race fuzz repeat selftest godog lint interop vectorcore bench snapshots

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "%-10s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

build: ## Build bin/mmspec
	CGO_ENABLED=0 go build -o bin/mmspec ./cmd/mmspec

dist: ## Build static binaries for Linux, macOS and Windows in dist/, with checksums
	rm -rf dist
	set -e; for platform in $(PLATFORMS); do \
		export GOOS=$${platform%/*} GOARCH=$${platform#*/} CGO_ENABLED=0; \
		go build -buildvcs=true -trimpath -ldflags '-s -w' -o dist/mmspec-$$GOOS-$$GOARCH$$(go env GOEXE) ./cmd/mmspec; \
	done
	cd dist && $(if $(shell command -v sha256sum),sha256sum,shasum -a 256) mmspec-* > SHA256SUMS

run: ## Run the suite on the built-in SUT
	go run ./cmd/mmspec run

# The tests keep the cores busy, so they trade memory for the collector's time.
test: ## Run the tests, with every mutant and dialect; needs only Go
	GOGC=$${GOGC:-300} $(TEST) ./...

# Whole runs on real sockets are left out: slowed tenfold, the simulators miss the waits of real time.
# So are codecs, rules and pages, which start no goroutine. The suite still runs the first two from many.
race: ## Run the suite in virtual time, and the quick tests, under the race detector
	$(TEST) $(RACE) -short $$(go list ./internal/... ./reports/... ./simulators/... | grep -vE '/(cli|wire/|judge/|decode|locate)')

fuzz: ## Run each fuzz target for FUZZTIME; commit what it leaves in testdata/ with the fix
	@set -e; grep -rHo --include='*_test.go' '^func Fuzz[A-Za-z0-9_]*' . | while IFS=': ' read -r file _ target; do \
		echo "$${file%/*} $$target"; \
		go test -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZTIME) "$${file%/*}"; \
	done

repeat: ## Compare RUNS runs of the suite with its snapshots, under the race detector, with every core busy
	@for core in $$(seq $$(getconf _NPROCESSORS_ONLN)); do (while :; do :; done) & busy="$$busy $$!"; done; \
	trap 'kill $$busy' EXIT; trap exit INT TERM; \
	go test $(RACE) -count $(RUNS) -timeout 0 -run MatchesItsSnapshots ./internal/runner

selftest: ## Show what becomes of each mutant and dialect, in every scenario
	go run ./cmd/mmspec selftest --all

godog: ## Run the suite through godog's own command
	go tool godog run features/

lint: ## Check types, style and imports
	go build ./...
	go vet -tags interop,vectorcore ./...
	$(GOLANGCI_LINT) run --build-tags interop,vectorcore

interop: ## Test against the Debian programs that docs/interop.md lists
	$(TEST) -tags interop -count 1 ./interop

vectorcore: ## Test against a VectorCore that is running as docs/interop.md says
	go test -tags vectorcore -count 1 -run VectorCore -bench VectorCore -benchtime 3x ./interop

bench: ## Run the benchmarks; needs the same programs
	go test -tags interop -run '^$$' -bench . -benchtime 1x -timeout 30m ./interop ./internal/runner ./internal/cli

snapshots: ## Write the golden snapshots, the profile schema and the generated pages anew; read the diff before you commit it
	UPDATE_SNAPS=true go test -count 1 -run 'MatchesItsSnapshots|HaveEveryKey|Coverage|Steps' ./internal/runner ./internal/spec/profile ./internal/cli/manual
