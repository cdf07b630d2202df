NEEDLEBENCH := bin/needlebench
OUT ?= results/run-$(shell date +%Y%m%d-%H%M%S)
OUT := $(OUT)
ARGS ?=
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
DEVTOOLS := internal/devtools
OTHER_MODULES := algorithms/adaptive/internal/kernel/gen $(DEVTOOLS)
PLATFORMS := linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64

.PHONY: bench bench-peers build test test-long lint cross dist

MEASURE = $(NEEDLEBENCH) run --out "$(OUT)"
LAYOUTS = $(if $(findstring --layouts,$(ARGS)),,--layouts 6)

bench: build
	@$(MEASURE) $(LAYOUTS) $(ARGS)

bench-peers: build
	@eval "set -- $$(sh bench/engines/build.sh)"; $(MEASURE) "$$@" $(LAYOUTS) $(ARGS)

build:
	@CGO_ENABLED=0 go build -o bin/ ./cmd/needlebench golang.org/x/perf/cmd/benchstat

name-missing = for tool in $(1); do command -v $$tool >/dev/null || echo "skipping the tests that need $$tool"; done

# Without cgo it reuses what the build compiled. Vetting is left to lint.
test:
	@$(call name-missing,python3 node chromium)
	CGO_ENABLED=0 go test -short -vet=off ./...
	CGO_ENABLED=0 go test -C $(DEVTOOLS) -short -vet=off -count=1

long-tests = CGO_ENABLED=0 go test -vet=off -run '^TestLong' \
	$$(grep -rl --include='*_test.go' '^func TestLong' $(1) | xargs -n 1 dirname | sort -u)

# The tests that -short leaves out. Those of matchers race goroutines, and so need the cores to themselves.
# They also make much garbage, so their processes keep the memory that they free.
test-long:
	@$(call name-missing,python3 node javac cc c++)
	GOGC=400 GOMEMLIMIT=2GiB GODEBUG=madvdontneed=0 $(call long-tests,./algorithms) -p 1
	$(call long-tests,--exclude-dir=algorithms --exclude-dir=devtools .)
	CGO_ENABLED=0 go test -C $(DEVTOOLS) -vet=off -count=1 -run '^TestLong'

# go tool would ignore GOFLAGS, and so compile the standard library again.
lint:
	@unformatted=$$(gofmt -l .); if [ -n "$$unformatted" ]; then echo "not formatted: $$unformatted"; exit 1; fi
	go build ./...
	go vet ./...
	go build -C $(DEVTOOLS) -o "$(CURDIR)/bin/" honnef.co/go/tools/cmd/staticcheck
	bin/staticcheck ./...
	GOARCH=arm64 bin/staticcheck ./algorithms/adaptive/internal/kernel
	for module in $(OTHER_MODULES); do (cd $$module && go vet . && "$(CURDIR)/bin/staticcheck" .) || exit 1; done

# lint covers this machine's platform. Not optimising makes the others far quicker.
cross:
	@for platform in $(filter-out $(shell go env GOHOSTOS)/$(shell go env GOHOSTARCH),$(PLATFORMS)); do \
		echo "$$platform"; export CGO_ENABLED=0 GOOS=$${platform%/*} GOARCH=$${platform#*/}; \
		go build -gcflags='all=-N -l' ./... && go vet -gcflags='all=-N -l' ./... || exit 1; done

dist:
	@VERSION="$(VERSION)" sh .ci/dist $(PLATFORMS)
