# SPDX-License-Identifier: GPL-2.0
#
# Without KDIR, everything runs against a kernel in QEMU.
# With KDIR, only the driver is built, against that kernel. See "make help".

ifneq ($(KDIR)$(KERNEL_SRC),)
include scripts/install/kernel.mk
else

.PHONY: help setup setup-demo images stock-images test-images demo test kunit lint bench soak
.PHONY: fuzz stock-test slow-test deb glass2dts-deb board-debs dist clean

define HELP
On Debian 12 or 13. These install and build what they need first.
  make demo [GLASS=file] [PART=name]
                            boot a guest with a simulated LCD; GLASS is a panel or an overlay
  make test                 the linters and all tests
  make kunit                the KUnit suites alone
  make stock-test           only the tests that run on Debian's kernel
  make lint                 the linters alone
  make images               build/{Image,pcf85176.ko,busybox,kernel}: our own debug kernel
  make stock-images         build/stock/: the same, for Debian's own Linux 6.12
  make stock-images STOCK=6.1   build/stock-6.1/: the same, for Debian 12's Linux 6.1
  make bench                bus bytes, CPU time and memory
  make soak                 100,000 random operations and faults against a model
  make fuzz                 fuzz the parsers and the planner, 10 minutes each
  make slow-test            leaks, other kernels and architectures, in-tree, packages
  make board-debs HEADERS=files [DEB_ARCH=armhf]
                            packages for a board with no compiler, from its headers packages

Anywhere. These install nothing, and leave their result in build/.
  make deb                  the package pcf85176-dkms, which compiles on the board
  make glass2dts-deb        the package glass2dts, for this machine or for DEB_ARCH
  make dist                 a source tarball
  make clean                remove build/; the kernels stay in the cache

Against your own kernel, 6.1 or later; dir is its headers or its build tree.
ARCH, CROSS_COMPILE, LLVM and INSTALL_MOD_PATH work as usual.
  make KDIR=dir                     build the module
  make KDIR=dir modules_install     build and install it
  make KDIR=dir deb                 build it, and make the packages that need no compiler
  make KDIR=dir check               only say what would stop the build
  make KDIR=dir install-tree        copy the driver into a kernel source tree

LINUX_TARBALL=file gives the source of Linux 7.3.4, in place of a download.
The cache is $$PCF85176_CACHE, or else ~/.cache/pcf85176.
endef

help:
	@$(info $(HELP)):

setup:
	@scripts/setup/packages

setup-demo:
	@scripts/setup/packages --demo

images: setup
	@scripts/setup/images demo

stock-images: setup-demo
	@scripts/setup/stock-images

test-images: setup
	@scripts/setup/images test

demo: stock-images
	@scripts/run/demo

lint: setup
	@scripts/run/lint

test: test-images
	@scripts/setup/stock-images test
	@scripts/run/test

stock-test: setup-demo
	@scripts/setup/stock-images test
	@scripts/run/stock-test

kunit: test-images
	@scripts/run/kunit

bench: setup
	@scripts/setup/images bench
	@scripts/run/bench

soak: test-images
	@scripts/run/soak

fuzz: setup
	@scripts/run/fuzz

slow-test: test-images
	@scripts/run/slow-test

deb:
	@scripts/install/deb dkms

glass2dts-deb:
	@scripts/install/deb glass2dts

board-debs:
	@scripts/install/board-debs

dist:
	@scripts/install/dist

clean:
	rm -rf build

modules modules_install check install-tree:
	$(error $@ needs the kernel's tree: make KDIR=/path/to/linux $@)

endif
