NEEDLEBENCH := bin/needlebench
OUT ?= results/run-$(shell date +%Y%m%d-%H%M%S)
OUT := $(OUT)
ARGS ?=
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
OTHER_MODULES := algorithms/adaptive/internal/kernel/gen bench/engines/strcase
PLATFORMS := linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64

.PHONY: bench bench-peers build test test-long lint cross dist

# benchstat runs even after a finding, and the run's exit status is kept.
define measure
status=0; $(NEEDLEBENCH) run --out "$(OUT)" $(1) $(ARGS) || status=$$?; \
if [ $$status -le 1 ]; then \
	go run ./report/internal/tables "$(OUT)" > "$(OUT)/benchstat.txt" && echo "Tables: $(OUT)/benchstat.txt" || status=2; \
fi; exit $$status
endef

bench: build
	@$(call measure,$(if $(findstring --layouts,$(ARGS)),,--layouts 6))

bench-peers: build
	@eval "set -- $$(sh bench/engines/build.sh)"; $(call measure,"$$@")

build:
	@CGO_ENABLED=0 go build -o $(NEEDLEBENCH) ./cmd/needlebench

test:
	go test -short ./...

# The tests that -short leaves out.
test-long:
	go test -run '^TestLong' $$(grep -rl --include='*_test.go' '^func TestLong' . | xargs -n 1 dirname | sort -u)

lint:
	@unformatted=$$(gofmt -l .); if [ -n "$$unformatted" ]; then echo "not formatted: $$unformatted"; exit 1; fi
	go build ./...
	go vet ./...
	go tool staticcheck ./...
	GOARCH=arm64 "$$(go tool -n staticcheck)" ./algorithms/adaptive/internal/kernel
	staticcheck=$$(go tool -n staticcheck); for module in $(OTHER_MODULES); do \
		(cd $$module && go vet . && "$$staticcheck" .) || exit 1; done

# lint covers this machine's platform. Not optimising makes the others far quicker.
cross:
	@for platform in $(filter-out $(shell go env GOHOSTOS)/$(shell go env GOHOSTARCH),$(PLATFORMS)); do \
		echo "$$platform"; export CGO_ENABLED=0 GOOS=$${platform%/*} GOARCH=$${platform#*/}; \
		go build -gcflags='all=-N -l' ./... && go vet -gcflags='all=-N -l' ./... || exit 1; done

dist:
	@VERSION="$(VERSION)" sh .ci/dist $(PLATFORMS)
