# SPDX-License-Identifier: GPL-2.0
#
# The targets of "make KDIR=...". Nothing here installs a package.

# Yocto's name for it.
KDIR ?= $(KERNEL_SRC)
# Where the objects go.
MO ?= build/module
export KDIR MO

.PHONY: all modules modules_install check deb install-tree clean help
.NOTPARALLEL:

all: modules

modules_install: modules

modules modules_install check:
	+@scripts/install/module $@

deb:
	+@scripts/install/deb prebuilt

install-tree:
	@scripts/install/tree

clean:
	rm -rf build/module

help:
	@$(MAKE) --no-print-directory KDIR= KERNEL_SRC= $@

.DEFAULT:
	$(error with a kernel tree named, the targets are modules, modules_install, check, deb, \
		install-tree and clean; for others, use "make KDIR= $@")
