# SPDX-License-Identifier: GPL-2.0
#
# Included by the driver's Kbuild, so that a plain "make -C ... M=..." is checked too.

check-kernel := RUSTC='$(RUSTC)' $(dir $(lastword $(MAKEFILE_LIST)))check-kernel $(abspath $(objtree))

# "make clean" reads no configuration, and needs no check.
ifdef CONFIG_MODULES
refusal := $(shell { $(check-kernel) && $(check-kernel) kernel; } 2>&1 | sed 's/\.$$//')
$(if $(refusal),$(error $(refusal)))
endif
