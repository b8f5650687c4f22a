# SPDX-License-Identifier: GPL-2.0
#
# Included by the driver's Kbuild, so that a plain "make -C ... M=..." is checked too.

check-kernel := $(dir $(lastword $(MAKEFILE_LIST)))check-kernel

# "make clean" reads no configuration, and needs no check.
ifdef CONFIG_MODULES
refusal := $(shell RUSTC='$(RUSTC)' $(check-kernel) $(abspath $(objtree)) 2>&1 | sed 's/\.$$//')
$(if $(refusal),$(error $(refusal)))
endif
