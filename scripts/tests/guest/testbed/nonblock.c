// SPDX-License-Identifier: GPL-2.0
/*
 * What BusyBox's shell cannot do: writing N to /sys/module/testbed/parameters/nonblock sets
 * O_NONBLOCK on the writer's descriptor N. This file works alone, as the benchmark needs it to.
 */

#include <linux/file.h>
#include <linux/fs.h>
#include <linux/module.h>

static int nonblock_set(const char *text, const struct kernel_param *param)
{
	struct file *file;
	unsigned int fd;
	int ret = kstrtouint(text, 10, &fd);

	if (ret)
		return ret;

	file = fget(fd);
	if (!file)
		return -EBADF;

	spin_lock(&file->f_lock);
	file->f_flags |= O_NONBLOCK;
	spin_unlock(&file->f_lock);
	fput(file);

	return 0;
}

static const struct kernel_param_ops nonblock_ops = {
	.set = nonblock_set,
};
module_param_cb(nonblock, &nonblock_ops, NULL, 0200);

MODULE_DESCRIPTION("Test bed for the PCF85176 driver");
MODULE_LICENSE("GPL");
