CARGO ?= cargo
PELLUCID := target/release/pellucid

.PHONY: build reproduce test check-shared check-learned lint check-install bench

build:
	$(CARGO) build --release --locked --package pellucid-cli

reproduce: build
	$(PELLUCID) reproduce

test:
	$(CARGO) test --workspace --locked

# Needs Walnut's files and answers in ../shared, and fails without them.
check-shared:
	@test -d ../shared || { echo "../shared is missing" >&2; exit 1; }
	$(CARGO) test --workspace --locked --test cli -- --ignored

check-learned:
	$(CARGO) run --quiet --locked --bin pellucid -- regenerate --check

lint:
	$(CARGO) fmt --check
	$(CARGO) clippy --workspace --all-targets --locked -- -D warnings
	$(CARGO) check --workspace --locked

check-install:
	sh tests/install.sh

# make bench [SCRIPTS=DIR] [LIBRARY=DIR] [PEER='command {}'] [RUNS=N]
export PEER
bench:
	$(CARGO) build --release --locked --workspace --bins --examples
	target/release/examples/bench --binary $(PELLUCID) $(if $(SCRIPTS),--scripts '$(SCRIPTS)') \
	    $(if $(LIBRARY),--library '$(LIBRARY)') $(if $(PEER),--peer "$$PEER") $(if $(RUNS),--runs $(RUNS))
