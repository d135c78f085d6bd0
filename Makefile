# Everything is built in release mode, so that figures, tests and packages share one build of the dependencies.

CARGO ?= cargo
PROFILE ?= default
TARGET := $(abspath $(or $(CARGO_TARGET_DIR),target))
SKYWANDER := $(TARGET)/release/skywander
SMOKE := $(TARGET)/smoke
SHOTS := $(TARGET)/screenshots
TOOLS := $(TARGET)/tools
PEERS ?= $(or $(SKYWANDER_PEERS),.peers)
DATA ?= $(or $(SKYWANDER_DATA),.data)
PYTHON_FOLDERS := data examples experiments scripts
BARE_PYTHON := $(TARGET)/bare-python
MATURIN := $(TARGET)/wheel-tools
WHEEL_TESTS := $(TARGET)/wheel-tests

# Cargo embeds the pages if `make pages` has built them, and never starts npm itself.
export SKYWANDER_PAGES := skip

# Tests share the libraries' build, but their programs go to a folder of their own: one with
# assertions must never take the place of the one that is timed.
CARGO_TEST := env CARGO_BUILD_BUILD_DIR="$(TARGET)" $(CARGO) test --release \
	--config tests/assertions.toml --target-dir "$(TARGET)/asserting"

# $(call need,PROGRAM,PACKAGE)
need = @command -v $(1) >/dev/null || { echo "make $@ needs $(1). Install the package $(2)." >&2; exit 2; }

.PHONY: help figures build binary pages test test-rust test-web test-python test-slurm test-install test-benches smoke gate baseline routes manual screenshots lint bench bench-load bench-python extras data peers package wheel
.NOTPARALLEL:

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-13s %s\n", $$1, $$2 }' Makefile

figures: binary ## Run every experiment, and write results/ and figures/. Takes PROFILE=smoke|default|full and ARGS=...
	"$(SKYWANDER)" figures --profile $(PROFILE) $(if $(filter smoke,$(PROFILE)),--out trial) $(ARGS)

build: pages binary ## Build target/release/skywander with its browser pages (needs npm)

binary: ## Build it without Node
	$(call need,$(CARGO),rustup)
	$(call need,cc,gcc)
	$(CARGO) build --release --locked

pages: web/node_modules/.package-lock.json
	cd web && npm run --silent build

web/node_modules/.package-lock.json: web/package-lock.json
	$(call need,npm,npm)
	cd web && npm ci --no-audit --no-fund

# Outside CI, a machine without npm or Chromium skips the browser tests, and says so last.
LACKING := $(strip $(if $(shell command -v npm),,npm) $(if $(CHROMIUM)$(shell command -v chromium || command -v chromium-browser),,chromium))
WITH_BROWSER := $(if $(LACKING),$(CI),yes)

test: $(if $(WITH_BROWSER),pages) test-rust gate $(if $(WITH_BROWSER),test-web) ## Run the Rust tests, the regression gate and the browser tests
	@$(if $(WITH_BROWSER),true,echo "The browser tests were skipped. To run them, install: $(LACKING)" >&2)

# The tests start Python thousands of times. This one has no packages to look at, and no wrapper before it.
$(BARE_PYTHON)/pyvenv.cfg:
	$(call need,python3,python3)
	python3 -m venv --without-pip "$(BARE_PYTHON)"

test-rust: $(BARE_PYTHON)/pyvenv.cfg ## Run the Rust tests, with debug assertions on. Takes ARGS=FILTER
	PATH="$(BARE_PYTHON)/bin:$$PATH" $(CARGO_TEST) --locked $(ARGS)

test-web: build ## Run the browser tests (needs npm and Chromium)
	cd web && SKYWANDER_BIN="$(SKYWANDER)" npm test

test-python: wheel ## Install the wheel into a fresh environment, and test it there (needs npm and Python 3.11 or later)
	scripts/test-wheel.sh dist "$(WHEEL_TESTS)" $(ARGS)

test-slurm: ## Run experiments on a two-node Slurm cluster on loopback (needs Debian and root)
	$(CARGO_TEST) --locked --test slurm --no-run
	scripts/with-slurm.sh "$(TARGET)/slurm" $(CARGO_TEST) --frozen --test slurm -- --ignored --test-threads 1

test-benches: ## Run each benchmark once, to see that it works
	$(CARGO_TEST) --locked --bench join --bench load --bench ranges --bench skyline

test-install: package ## Install from the packages and from git, and use each in an empty folder
	CARGO_TARGET_DIR="$(TARGET)" scripts/test-install.sh dist

# Optional data and peers are left out, so that every machine runs the same cells.
smoke: binary
	rm -rf "$(SMOKE)"
	SKYWANDER_DATA= SKYWANDER_PEERS="$(SMOKE)/none" "$(SKYWANDER)" figures --profile smoke --out "$(SMOKE)"

gate: smoke ## Compare a smoke run's answers, counts and verdicts with tests/baseline
	@"$(SKYWANDER)" compare --gate tests/baseline "$(SMOKE)" || { echo "If the change is meant, run make baseline and commit it." >&2; exit 1; }

baseline: smoke ## Renew tests/baseline
	"$(SKYWANDER)" compare --gate --renew tests/baseline "$(SMOKE)"

routes: ## Rewrite the pages' TypeScript types from the server's routes
	SKYWANDER_WRITE_ROUTES=1 $(CARGO_TEST) --locked --lib serve::typescript

manual: binary ## Rewrite the manual's measured tables from results/ and full/
	python3 scripts/manual.py "$(SKYWANDER)"

screenshots: build ## Renew the manual's pictures of the pages, which the browser tests take
	mkdir -p "$(SHOTS)"
	cd web && SKYWANDER_BIN="$(SKYWANDER)" SKYWANDER_SCREENSHOTS="$(SHOTS)" npx tsx --test --test-concurrency=1 \
		tests/lens-players.test.ts tests/query.test.ts tests/ranges.test.ts
	cp "$(SHOTS)/lens-three.png" docs/images/lens.png
	cp "$(SHOTS)/query.png" "$(SHOTS)/ranges.png" docs/images

lint: $(TOOLS)/ready web/node_modules/.package-lock.json ## Check the format, lints, types and licences of all code
	$(CARGO) fmt --all --check
	$(CARGO) clippy --release --locked --workspace --all-targets -- --deny warnings
	"$(TOOLS)/bin/ruff" format --check $(PYTHON_FOLDERS) crates python
	"$(TOOLS)/bin/ruff" check $(PYTHON_FOLDERS) crates python
	"$(TOOLS)/bin/mypy" $(PYTHON_FOLDERS) --exclude examples/decorated
	cd web && npm run --silent lint && npm run --silent check
	python3 scripts/licences.py skywander-python > /dev/null

$(TOOLS)/ready: scripts/requirements.txt experiments/peers/requirements.txt
	$(call need,python3,python3-venv)
	python3 -m venv "$(TOOLS)"
	"$(TOOLS)/bin/pip" install --quiet $(addprefix -r ,$^)
	touch "$@"

bench: ## Run the criterion benchmarks. Takes ARGS=FILTER
	$(CARGO) bench --locked --profile release --package skywander --bench join --bench ranges --bench skyline -- $(ARGS)

bench-load: ## Race the CSV reader against that of polars, which is built again for this. Takes ARGS=ROWS
	$(CARGO) bench --locked --package skywander --bench load -- $(ARGS)

bench-python: wheel peers ## Race the wheel against moocore and paretoset, and write python/bench/results.csv
	"$(PEERS)/bin/pip" install --quiet --force-reinstall --no-deps dist/skywander-*.whl
	"$(PEERS)/bin/python" python/bench/race.py python/bench/results.csv

extras: peers data ## Set up all that the experiments can use and we do not ship (needs Python 3.11 or later)

data: ## Only fetch the tables that may not be shipped, into .data
	$(call need,python3,python3)
	python3 data/fetch.py "$(DATA)"

peers: ## Only install the tools that we compare with, into .peers
	$(call need,python3,python3-venv)
	python3 -m venv "$(PEERS)"
	"$(PEERS)/bin/pip" install --quiet -r experiments/peers/requirements.txt

$(MATURIN)/ready: python/build-requirements.txt
	$(call need,python3,python3-venv)
	python3 -m venv "$(MATURIN)"
	"$(MATURIN)/bin/pip" install --quiet -r $<
	touch "$@"

wheel: pages $(MATURIN)/ready ## Write the Python wheel to dist/ (needs npm and Python 3.11 or later)
	python3 scripts/licences.py skywander-python > python/skywander/THIRD-PARTY.txt
	rm -f dist/skywander-*.whl
	"$(MATURIN)/bin/maturin" build --release --out dist

package: build wheel ## Write the crates, a binary archive, the wheel and its source archive to dist/
	"$(MATURIN)/bin/maturin" sdist --out dist
	CARGO_TARGET_DIR="$(TARGET)" scripts/package.sh dist
