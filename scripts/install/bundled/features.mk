# SPDX-License-Identifier: GPL-2.0
#
# How this kernel differs from the one that the driver is written for. The headers decide and not
# the version number, because vendors backport. Each name is a macro in C and a cfg in Rust.

# $(call has,HEADER,PATTERN[,STRUCT]): "y" if the header, or that structure in it, has the pattern.
has = $(shell sed -n '$(if $(3),/^struct $(3) {/$(comma)/^};/)p' $(srctree)/include/linux/$(1) | \
	grep -q '$(2)' && echo y)

features := \
	$(if $(call has,sysfs.h,bin_attrs_new,attribute_group),HAS_BIN_ATTRS_NEW) \
	$(if $(call has,sysfs.h,attrs_const,attribute_group),,LACKS_ATTRS_CONST) \
	$(if $(call has,sysfs.h,\*read..struct.*const,bin_attribute),,LACKS_CONST_BIN_ATTRIBUTE) \
	$(if $(call has,property.h,^bool fwnode_property_read_bool),,LACKS_FWNODE_PROPERTY_READ_BOOL) \
	$(if $(call has,i2c.h,debugfs,i2c_client),,LACKS_I2C_CLIENT_DEBUGFS) \
	$(if $(call has,spinlock.h,spin_lock_irq_disable),,LACKS_LOCAL_INTERRUPT_DISABLE) \
	$(if $(call has,device.h,show_const,device_attribute),,LACKS_SHOW_CONST) \
	$(if $(call has,workqueue.h,system_dfl_wq),,LACKS_SYSTEM_DFL_WQ) \
	$(if $(call has,timer.h,timer_init_key),,LACKS_TIMER_INIT_KEY)
