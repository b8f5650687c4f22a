// SPDX-License-Identifier: GPL-2.0
/*
 * Functions that older kernels lack, do not export, or have with another
 * behaviour. Part of helpers.c.
 */

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/i2c.h>
#include <linux/kstrtox.h>
#include <linux/property.h>
#include <linux/timer.h>
#include <linux/uio.h>

__rust_helper const char *rust_helper_fwnode_get_name_prefix(const struct fwnode_handle *fwnode)
{
	return fwnode_call_ptr_op(fwnode, get_name_prefix);
}

__rust_helper struct fwnode_handle *rust_helper___dev_fwnode(struct device *dev)
{
	return dev_fwnode(dev);
}

__rust_helper size_t rust_helper_iov_iter_count(const struct iov_iter *iterator)
{
	return iov_iter_count(iterator);
}

/* Not __noreturn, for the sake of bug() in older.rs. */
__rust_helper void rust_helper_report_bug(void)
{
	BUG();
}

/* Older kernels do not know "enable" and "disable". */
__rust_helper int rust_helper_kstrtobool(const char *text, bool *value)
{
	if (*text == 'e' || *text == 'E')
		text = "1";
	else if (*text == 'd' || *text == 'D')
		text = "0";
	return kstrtobool(text, value);
}

__rust_helper void rust_helper_i2c_driver_set_probe(struct i2c_driver *driver,
						    int (*probe)(struct i2c_client *))
{
#ifdef HAS_PROBE_NEW
	driver->probe_new = probe;
#else
	driver->probe = probe;
#endif
}

#ifdef LACKS_I2C_ADAPTER_DEBUGFS
/* A folder that is never removed, since other drivers may come to use it too. */
static struct dentry *shared_folder(const char *name, struct dentry *parent)
{
	static DEFINE_MUTEX(lock);
	struct dentry *folder;

	mutex_lock(&lock);
	folder = debugfs_lookup(name, parent);
	if (IS_ERR_OR_NULL(folder))
		folder = debugfs_create_dir(name, parent);
	else
		dput(folder);
	mutex_unlock(&lock);
	return folder;
}
#endif

__rust_helper struct dentry *rust_helper_i2c_adapter_debugfs(struct i2c_adapter *adapter)
{
#ifdef LACKS_I2C_ADAPTER_DEBUGFS
	return shared_folder(dev_name(&adapter->dev), shared_folder("i2c", NULL));
#else
	return adapter->debugfs;
#endif
}

#ifdef class_register
__rust_helper int rust_helper_class_register(struct class *class)
{
	return class_register(class);
}
#endif

#ifdef LACKS_ERRNAME
__rust_helper const char *rust_helper_errname(int error)
{
	switch (error) {
#include "errors.h"
	default:
		return NULL;
	}
}
#else
#include "helpers/build_bug.c"
#endif

#ifdef LACKS_FWNODE_PROPERTY_READ_BOOL
__rust_helper bool rust_helper_fwnode_property_read_bool(const struct fwnode_handle *fwnode,
							 const char *name)
{
	return fwnode_property_present(fwnode, name);
}
#endif

#ifdef LACKS_KVREALLOC
/* For older.rs. vmalloc() gives whole pages. */
__rust_helper void *rust_helper_kvmalloc_aligned(size_t size, size_t align, gfp_t flags)
{
	return align > PAGE_SIZE ? NULL : kvmalloc(size_for_alignment(size, align), flags);
}
#endif

#ifdef LACKS_TIMER_INIT_KEY
__rust_helper void rust_helper_timer_init_key(struct timer_list *timer,
					      void (*function)(struct timer_list *),
					      unsigned int flags, const char *name,
					      struct lock_class_key *key)
{
	init_timer_key(timer, function, flags, name, key);
}
#endif
