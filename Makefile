# PyQGIS belongs to the distribution's Python, which may not be the first on PATH.
PYTHON ?= /usr/bin/python3
DIST ?= dist

# Without PROFILE, the plugin goes into the default profile of each QGIS that has been started.
DATA = $(or $(XDG_DATA_HOME),$(HOME)/.local/share)/QGIS
PROFILE ?=

# The QGIS plugin repository asks for these. They are taken from the command line only.
REPOSITORY =
TRACKER =
EMAIL =

.PHONY: help setup demo test lint bench docs install zip

help:
	@sed -n 's/^\([a-z]*\):.*## /make \1\t/p' Makefile | expand -t 15

setup: ## install QGIS and the libraries with apt, unless they are there
	@tools/setup

demo: setup ## run the generated examples through qgis_process, into build/demo
	$(PYTHON) tools/demo.py build/demo

test: setup ## run the tests against the installed QGIS
	$(PYTHON) -m pytest --numprocesses auto --dist loadgroup

lint: .venv/installed ## run ruff, mypy and bandit
	tools/lint

bench: setup ## measure speed, memory and accuracy
	@set -e; for bench in benchmarks/bench_*.py; do $(PYTHON) $$bench; done

docs: setup ## rewrite the pages that follow the code's declarations
	$(PYTHON) tools/reference.py

zip: ## build dist/linesite.zip, for "Install from ZIP"
	$(PYTHON) tools/package.py zip "$(DIST)/linesite.zip" \
		--repository "$(REPOSITORY)" --tracker "$(TRACKER)" --email "$(EMAIL)"

install: ## copy the plugin into your QGIS profile (PROFILE=... for another)
	$(PYTHON) tools/package.py install $(if $(PROFILE),"$(PROFILE)",--defaults-in "$(DATA)")

.venv/installed: tools/lint-requirements.txt | setup
	test -d .venv || $(PYTHON) -m venv .venv
	.venv/bin/pip install --quiet --requirement $<
	touch $@
