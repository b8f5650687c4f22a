# SPDX-License-Identifier: GPL-2.0
#
# How this kernel differs from the one that the driver is written for. The headers decide and not
# the version number, because vendors backport. Each name is a macro in C and a cfg in Rust.

# $(call has,HEADER,PATTERN[,STRUCT]): "y" if the header, or that structure in it, has the pattern.
has = $(shell sed -n '$(if $(3),/^struct $(3) {/$(comma)/^};/)p' $(srctree)/include/linux/$(1) | \
	grep -q '$(2)' && echo y)

# $(call exports,SYMBOL): "y" if modules can use it.
exports = $(shell grep -qsw '$(1)' $(objtree)/Module.symvers && echo y)

features := \
	$(if $(call has,sysfs.h,bin_attrs_new,attribute_group),HAS_BIN_ATTRS_NEW) \
	$(if $(call has,device.h,\*show..struct.*const,device_attribute),HAS_CONST_DEVICE_ATTRIBUTE) \
	$(if $(call has,i2c.h,probe_new,i2c_driver),HAS_PROBE_NEW) \
	$(if $(call has,atomic/atomic-instrumented.h,atomic_add_negative_relaxed),,LACKS_ATOMIC_ADD_NEGATIVE_RELAXED) \
	$(if $(call has,sysfs.h,attrs_const,attribute_group),,LACKS_ATTRS_CONST) \
	$(if $(call has,sysfs.h,\*read..struct.*const,bin_attribute),,LACKS_CONST_BIN_ATTRIBUTE) \
	$(if $(call has,device/class.h,devnode..const,class),,LACKS_CONST_DEVNODE) \
	$(if $(call exports,errname),,LACKS_ERRNAME) \
	$(if $(call has,property.h,^bool fwnode_property_read_bool),,LACKS_FWNODE_PROPERTY_READ_BOOL) \
	$(if $(wildcard $(srctree)/include/linux/hrtimer_types.h),,LACKS_HRTIMER_TYPES) \
	$(if $(call has,i2c.h,debugfs,i2c_adapter),,LACKS_I2C_ADAPTER_DEBUGFS) \
	$(if $(call has,i2c.h,debugfs,i2c_client),,LACKS_I2C_CLIENT_DEBUGFS) \
	$(if $(call has,slab.h,kvrealloc.*oldsize),LACKS_KVREALLOC) \
	$(if $(call has,leds.h,LED_REJECT_NAME_CONFLICT),,LACKS_LED_REJECT_NAME_CONFLICT) \
	$(if $(call has,spinlock.h,spin_lock_irq_disable),,LACKS_LOCAL_INTERRUPT_DISABLE) \
	$(if $(call has,device.h,show_const,device_attribute),,LACKS_SHOW_CONST) \
	$(if $(call has,timer.h,timer_init_key),,LACKS_TIMER_INIT_KEY)
