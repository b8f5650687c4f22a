# SPDX-License-Identifier: GPL-2.0
#
# Builds the source that this file is a part of. Buildroot's kernel-module would call the kernel's
# make, which needs a kernel with Rust; the Makefile at the top does not.

PCF85176_SITE = $(BR2_EXTERNAL_PCF85176_PATH)/../../..
PCF85176_SITE_METHOD = local
PCF85176_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = --exclude /build --exclude target
PCF85176_LICENSE = GPL-2.0
PCF85176_LICENSE_FILES = LICENSE
PCF85176_DEPENDENCIES = linux host-pcf85176-sources host-rust-bindgen host-rustc

define PCF85176_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_I2C)
	$(call KCONFIG_ENABLE_OPT,CONFIG_NEW_LEDS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_LEDS_CLASS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_SYSFS)
endef

PCF85176_MAKE = $(LINUX_MAKE_ENV) LIBCLANG_PATH=$(HOST_DIR)/lib $(MAKE) -C $(@D) \
	$(LINUX_MAKE_FLAGS) KDIR=$(LINUX_DIR) RUST_FROM=bundled \
	RUSTC=$(HOST_DIR)/bin/rustc BINDGEN=$(HOST_DIR)/bin/bindgen \
	RUST_LIB_SRC=$(HOST_PCF85176_SOURCES_DIR)/library \
	LINUX_TARBALL=$(HOST_PCF85176_SOURCES_DL_DIR)/$(PCF85176_SOURCES_LINUX)

define PCF85176_BUILD_CMDS
	$(PCF85176_MAKE) modules
endef

define PCF85176_INSTALL_TARGET_CMDS
	$(PCF85176_MAKE) modules_install
endef

$(eval $(generic-package))
