CARGO ?= cargo
PYTHON ?= python3
PELLUCID := target/release/pellucid
TARGET := $(abspath $(or $(CARGO_TARGET_DIR),target))
VENV := $(TARGET)/python/venv
SITE := $(TARGET)/python/site
IN_VENV := PYTHONPATH='$(SITE)' '$(VENV)/bin/python' -m

.PHONY: build reproduce thresholds test test-rust test-python python-package check-shared check-walnut check-replay check-algebra check-servers check-learned lint lint-python check-api check-install bench bench-python

build:
	$(CARGO) build --release --locked --package pellucid-cli

reproduce: build
	$(PELLUCID) reproduce

# make thresholds [LETTERS="5 6 7"] rewrites the table in docs/threshold.md. Needs jq.
LETTERS ?= $(shell seq 5 36)
thresholds: build
	sh docs/threshold-table.sh $(PELLUCID) $(LETTERS)

test: test-rust test-python

test-rust:
	$(CARGO) test --workspace --locked

# Needs Python 3.11 or later, with its module venv.
$(VENV)/installed: crates/python/requirements-dev.txt
	$(PYTHON) -m venv --clear '$(VENV)'
	'$(VENV)/bin/python' -m pip install --quiet --disable-pip-version-check --no-compile --requirement $<
	touch '$@'

# The package, with a module that is linked from what `cargo test` has compiled. Asking for the tests too keeps the
# features as they are there.
python-package: $(VENV)/installed
	$(CARGO) build --workspace --locked --lib --test cli
	rm -rf '$(SITE)' && cp -R crates/python/python '$(SITE)'
	cp '$(TARGET)'/debug/libpellucid_python.$(if $(filter Darwin,$(shell uname)),dylib,so) '$(SITE)/pellucid/_native.abi3.so'

test-python: python-package
	PELLUCID_BINARY='$(TARGET)/debug/pellucid' $(IN_VENV) pytest --quiet crates/python

# Needs Walnut's files and answers in ../shared, and fails without them.
check-shared:
	@test -d ../shared || { echo "../shared is missing" >&2; exit 1; }
	$(CARGO) test --workspace --locked --test cli -- --ignored

# make check-walnut WALNUT=path/to/checkout [PEER='command that runs Walnut on the home {}']. Needs Python 3.9.
check-walnut: build
	@test -n '$(WALNUT)' || { echo "name a checkout of Walnut: make check-walnut WALNUT=DIR" >&2; exit 2; }
	python3 tests/walnut/check.py '$(WALNUT)' --binary $(PELLUCID) $(if $(PEER),--peer "$$PEER")
	$(if $(PEER),python3 tests/walnut/mixed.py '$(WALNUT)' --binary $(PELLUCID) --peer "$$PEER",\
	    @echo "skipped: the random mixed predicates need a Walnut that runs, as PEER")
	$(if $(PEER),$(MAKE) check-replay)

# make check-replay PEER='command that runs Walnut on the home {}' [SCRIPTS='FILE_OR_DIR …'] [LIBRARY=DIR]
#     [PEER_LIMIT=SECONDS] [ORIGINALS=1]. Needs Python 3.9.
check-replay: build
	@test -n "$$PEER" || { echo "name a Walnut that runs: make check-replay PEER=COMMAND" >&2; exit 2; }
	python3 tests/walnut/replay.py $(or $(SCRIPTS),tests/walnut/replay-dialect.txt) --binary $(PELLUCID) --peer "$$PEER" \
	    $(if $(LIBRARY),--library '$(LIBRARY)') $(if $(PEER_LIMIT),--limit $(PEER_LIMIT)) $(if $(ORIGINALS),--originals)

# Needs octave-cli and mathics3 (pip install Mathics3 packaging), and fails without them.
check-algebra: build
	python3 tests/algebra.py --binary $(PELLUCID)

# Needs pip install aiosmtpd==1.4.6 twisted==26.10.0, and fails without them.
check-servers:
	$(CARGO) test --workspace --locked --test cli --no-run
	sh tests/smtp.sh '$(TARGET)/debug/pellucid'

# This takes the binary of the tests. `cargo run` would build another, with other features.
check-learned:
	$(CARGO) test --workspace --locked --test cli --no-run
	'$(TARGET)/debug/pellucid' regenerate --check

lint: lint-python
	$(CARGO) fmt --check
	$(CARGO) clippy --workspace --all-targets --locked -- -D warnings
	$(CARGO) check --workspace --locked
	$(CARGO) check --package pellucid-cli --no-default-features --locked

NEW_PYTHON := crates/python docs/notebooks $(wildcard docs/examples/smtp-*.py) tests/algebra.py tests/api.py \
    tests/walnut/mixed.py tests/walnut/replay.py
lint-python: python-package
	$(IN_VENV) ruff check $(NEW_PYTHON)
	$(IN_VENV) ruff format --check $(NEW_PYTHON)
	cd crates/python && '$(VENV)/bin/python' -m mypy
	cd '$(TARGET)/python' && $(IN_VENV) mypy.stubtest --mypy-config-file '$(CURDIR)/crates/python/pyproject.toml' pellucid

# Needs Python 3.9, and cargo-semver-checks, which is slow to install, so .ci/run leaves this out.
RELEASED := cb02abb
check-api:
	@$(CARGO) semver-checks --version >/dev/null 2>&1 || $(CARGO) install --locked cargo-semver-checks
	CARGO='$(CARGO)' python3 tests/api.py $(RELEASED)

check-install:
	sh tests/install.sh
	PYTHON='$(PYTHON)' sh tests/install-python.sh

# make bench [SCRIPTS=DIR] [LIBRARY=DIR] [PEER='command {}'] [PEER_LIMIT=SECONDS] [RUNS=N]
#     [MODELS=DIR] [AALPY=1] [LICOFAGE=PROGRAM] [ONLY=PART,…]
MODELS ?= $(wildcard ../shared/models)
export PEER
bench: $(if $(ONLY)$(SCRIPTS),,bench-python)
	$(CARGO) build --release --locked --workspace --bins --examples
	target/release/examples/bench --binary $(PELLUCID) $(if $(SCRIPTS),--scripts '$(SCRIPTS)') \
	    $(if $(LIBRARY),--library '$(LIBRARY)') $(if $(PEER),--peer "$$PEER") $(if $(RUNS),--runs $(RUNS)) \
	    $(if $(PEER_LIMIT),--peer-limit $(PEER_LIMIT)) $(if $(LICOFAGE),--licofage '$(LICOFAGE)') \
	    $(if $(MODELS),--models '$(MODELS)') $(if $(AALPY),--aalpy) $(if $(ONLY),--only $(ONLY))

# The wheel beside AALpy. `make bench` includes this unless it is given ONLY or SCRIPTS.
bench-python: $(VENV)/installed
	'$(VENV)/bin/python' -m pip install --quiet --upgrade --target '$(TARGET)/python/wheel' ./crates/python
	PYTHONPATH='$(TARGET)/python/wheel' '$(VENV)/bin/python' crates/python/bench.py \
	    $(if $(MODELS),--models '$(MODELS)') $(if $(RUNS),--runs $(RUNS))
