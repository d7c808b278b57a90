# Each target installs what it needs into a local environment. That gets passagemath,
# unless SAGE= names the command of an existing Sage, which is then used and left unchanged.
ifeq ($(SAGE),)
VENV := .venv
HOST_PYTHON ?= python3
PYTHON := $(CURDIR)/$(VENV)/bin/python
WITH_SAGE := ,passagemath
# A Sage on this path would mix with passagemath.
unexport PYTHONPATH
else
VENV := .venv-sage
# The command of conda's Sage has no -python, and that of a small passagemath has no working -c.
HOST_PYTHON := $(shell $(SAGE) -python -c '' >/dev/null 2>&1 </dev/null && echo '$(SAGE) -python' \
	|| $(SAGE) -c 'import sys; print(sys.executable)' </dev/null | tail -n 1)
ifeq ($(HOST_PYTHON),)
$(error SAGE=$(SAGE) is not a command that starts Sage)
endif
PYTHON := $(HOST_PYTHON) -c 'import os, sys; os.execv(sys.argv[1], sys.argv[1:])' $(CURDIR)/$(VENV)/bin/python
endif
KERNEL := $(wildcard $(addprefix sage_qbch/kernel/,c/*.[ch] c/wide/* *.pyx *.pxi))
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
DOCTESTS ?= sage_qbch README.rst $(wildcard doc/*.rst)

# The checks in C need no Python. The tools for ARM are unpacked into ARM_TOOLS, which several checkouts may share.
ARM_TOOLS ?= build/arm-tools
WITH_ARM_TOOLS := PATH="$(ARM_TOOLS)/usr/bin:$$PATH" LD_LIBRARY_PATH="$(ARM_TOOLS)/usr/lib/x86_64-linux-gnu"
C_CHECKS := --no-print-directory --jobs $(JOBS) --file tests/kernel/c/Makefile
ON_ARM := $(C_CHECKS) EMULATOR=qemu-aarch64 LINK='aarch64-linux-gnu-gcc -static'
ARM_GCC := FOLDER=build/checks/arm-gcc CC=aarch64-linux-gnu-gcc
ARM_CLANG := FOLDER=build/checks/arm-clang \
	CC='clang --target=aarch64-linux-gnu -isystem "$(ARM_TOOLS)/usr/aarch64-linux-gnu/include"'

.PHONY: demo test slow installs lint sanitize arm arm-counts clang soak doc bench shell notebook outputs clean
.PRECIOUS: $(VENV)/has-%

demo: $(VENV)/has-plot
	$(PYTHON) examples/demo.py

# With worksteal a worker gets its tests at the start. Its receiving thread then sleeps, and frees nothing of PARI's.
test: $(VENV)/has-dev
	OPENBLAS_NUM_THREADS=1 $(PYTHON) -m pytest --numprocesses $(JOBS) --dist worksteal -m "not slow"
	OPENBLAS_NUM_THREADS=1 $(PYTHON) tests/run_doctests.py --jobs $(JOBS) $(DOCTESTS)

slow: $(VENV)/has-dev
	OPENBLAS_NUM_THREADS=1 $(PYTHON) -m pytest --numprocesses $(JOBS) --dist worksteal -m slow

installs: $(VENV)/has-dev
	$(PYTHON) -m pytest --numprocesses $(JOBS) --noconftest tests/install_routes.py

lint: $(VENV)/has-dev
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	$(PYTHON) -m mypy

sanitize: $(VENV)/has-dev
	$(PYTHON) tests/run_sanitized.py

arm: $(ARM_TOOLS)/unpacked
	$(WITH_ARM_TOOLS) $(MAKE) $(ON_ARM) $(ARM_GCC) compare

arm-counts: $(ARM_TOOLS)/unpacked
	@$(WITH_ARM_TOOLS) $(MAKE) $(ON_ARM) $(ARM_GCC) count

clang: $(ARM_TOOLS)/unpacked
	$(MAKE) $(C_CHECKS) FOLDER=build/checks/clang CC=clang compare
	$(WITH_ARM_TOOLS) $(MAKE) $(ON_ARM) $(ARM_CLANG) compare

soak: $(VENV)/has-dev
	$(PYTHON) $(if $(SANITIZE),tests/run_sanitized.py) tests/soak.py $(or $(MINUTES),1) $(or $(SEED),0)

doc: $(VENV)/has-dev
	$(PYTHON) -m sphinx -q -W --keep-going doc build/html

bench: $(VENV)/has-bench
	$(PYTHON) -m benchmarks $(ONLY)

shell: $(VENV)/has-plot
	$(PYTHON) -m IPython --no-banner --ext sage_qbch

notebook: $(VENV)/has-notebook
	JUPYTER_PATH=$(CURDIR)/examples/jupyter $(PYTHON) -m notebook --notebook-dir examples \
		--KernelSpecManager.allowed_kernelspecs=python3 $(if $(filter 0,$(shell id -u)),--allow-root) $(OPTIONS)

outputs: $(VENV)/has-dev
	$(PYTHON) tests/notebooks.py

clean:
	rm -rf .venv .venv-sage build sage_qbch.egg-info sage_qbch/kernel/*.so

$(ARM_TOOLS)/unpacked:
	tools/unpack_arm_tools.sh $(@D)
	touch $@

$(VENV)/has-%: setup.py sage_qbch/passagemath.txt $(KERNEL) | $(VENV)/constraints.txt
	@echo "Installing into $(VENV), and compiling the kernel. The first time, this takes a minute or two."
	$(PYTHON) -m pip install --quiet --constraint $(VENV)/constraints.txt --editable '.[$*$(WITH_SAGE)]'
	touch $@

$(VENV)/constraints.txt:
	$(HOST_PYTHON) tools/make_environment.py $(VENV) $(if $(SAGE),--on-sage)
