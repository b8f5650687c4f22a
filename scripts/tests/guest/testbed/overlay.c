// SPDX-License-Identifier: GPL-2.0
/*
 * A stack of device-tree overlays.
 *
 * overlay_apply:  takes a compiled overlay, in a single write.
 * overlay_remove: takes a number, and removes up to that many, the newest first.
 */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/fs.h>
#include <linux/kstrtox.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "testbed.h"

#define MAX_OVERLAYS	32

/* Protects the stack. */
static DEFINE_MUTEX(overlay_lock);
static int overlay_ids[MAX_OVERLAYS];
static unsigned int overlay_count;

static int overlay_push(const void *fdt, size_t size)
{
	int id, ret;

	guard(mutex)(&overlay_lock);

	if (overlay_count == MAX_OVERLAYS)
		return -ENOSPC;

	ret = of_overlay_fdt_apply(fdt, size, &id, NULL);
	if (ret) {
		/* A part of it may have been applied. */
		of_overlay_remove(&id);
		return ret;
	}

	overlay_ids[overlay_count++] = id;

	return 0;
}

static int overlay_pop(unsigned int count)
{
	int ret = 0;

	guard(mutex)(&overlay_lock);

	while (!ret && count-- && overlay_count) {
		int *id = &overlay_ids[overlay_count - 1];

		/* The id is cleared once the overlay is gone, even if a notifier failed. */
		ret = of_overlay_remove(id);
		if (!*id)
			overlay_count--;
	}

	return ret;
}

static ssize_t overlay_apply_write(struct file *file, const char __user *buf,
				   size_t size, loff_t *pos)
{
	void *fdt __free(kvfree) = vmemdup_user(buf, size);

	if (IS_ERR(fdt))
		return PTR_ERR(fdt);

	return overlay_push(fdt, size) ?: size;
}

static ssize_t overlay_remove_write(struct file *file, const char __user *buf,
				    size_t size, loff_t *pos)
{
	unsigned int count;
	int ret;

	ret = kstrtouint_from_user(buf, size, 0, &count);
	if (ret)
		return ret;

	return overlay_pop(count) ?: size;
}

static const struct file_operations overlay_apply_fops = {
	.owner = THIS_MODULE,
	.write = overlay_apply_write,
};

static const struct file_operations overlay_remove_fops = {
	.owner = THIS_MODULE,
	.write = overlay_remove_write,
};

void testbed_overlay_init(struct dentry *dir)
{
	debugfs_create_file("overlay_apply", 0200, dir, NULL, &overlay_apply_fops);
	debugfs_create_file("overlay_remove", 0200, dir, NULL, &overlay_remove_fops);
}

void testbed_overlay_exit(void)
{
	overlay_pop(MAX_OVERLAYS);
}
