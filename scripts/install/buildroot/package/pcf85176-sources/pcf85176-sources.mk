# SPDX-License-Identifier: GPL-2.0
#
# The other sources that the module is built from: Rust's core library, which host-rustc lacks, and
# the release of Linux whose rust/ is bundled. They are a package of their own because Buildroot
# downloads nothing for one whose source is local.

PCF85176_SOURCES_LINUX = linux-7.3.4.tar.xz

PCF85176_SOURCES_VERSION = $(RUST_VERSION)
PCF85176_SOURCES_SITE = $(RUST_SITE)
PCF85176_SOURCES_SOURCE = $(RUST_SOURCE)
PCF85176_SOURCES_DL_SUBDIR = rust
PCF85176_SOURCES_LICENSE = Apache-2.0 or MIT (Rust), GPL-2.0 (Linux)
HOST_PCF85176_SOURCES_EXTRA_DOWNLOADS = \
	$(call qstrip,$(BR2_KERNEL_MIRROR))/linux/kernel/v7.x/$(PCF85176_SOURCES_LINUX)

# The rest of Rust's source takes gigabytes.
define HOST_PCF85176_SOURCES_EXTRACT_CMDS
	$(call suitable-extractor,$(RUST_SOURCE)) $(HOST_PCF85176_SOURCES_DL_DIR)/$(RUST_SOURCE) | \
		$(TAR) --strip-components=1 -C $(@D) $(TAR_OPTIONS) - rustc-$(RUST_VERSION)-src/library
endef

$(eval $(host-generic-package))
