// SPDX-License-Identifier: GPL-2.0
/*
 * Single reads and writes, with any bytes at any offset. A shell would need a fork for each, and
 * the serial port is slow, so they come from the simulator's mailbox on i2c-0.
 *
 * calls: a write makes the writer serve the mailbox, until a request of kind 'q'.
 */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/sched/signal.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "testbed.h"

/* Older kernels lack it. */
#ifndef kmalloc_obj
#define kmalloc_obj(object)	kmalloc(sizeof(object), GFP_KERNEL)
#endif

#define MAILBOX		0x77
#define LETTER_SIZE	SZ_8K
#define FIRST_PAUSE_US	500
#define LAST_PAUSE_US	16000

/* A letter is a row of these. The bytes of a write follow its path. */
struct request {
	u8 kind;		/* 'r', 'w' or 'q'; 0 ends the letter */
	u8 path_size;		/* with the NUL */
	__le16 length;
	__le32 fail_nth;	/* as /proc/self/fail-nth and make-it-fail, for the call alone */
	__le64 offset;
	char path[];
} __packed;

struct reply {
	__le32 result;		/* the count, or the negative error */
	__le32 fail_nth;	/* what is left of it */
	u8 bytes[];		/* of a read */
} __packed;

struct server {
	u8 letter[LETTER_SIZE];
	u8 replies[LETTER_SIZE];
};

static int mailbox_transfer(struct i2c_adapter *adapter, u16 flags, u8 *bytes, u16 length)
{
	struct i2c_msg msg = {
		.addr = MAILBOX,
		.flags = flags | I2C_M_DMA_SAFE,
		.len = length,
		.buf = bytes,
	};

	return i2c_transfer(adapter, &msg, 1) == 1 ? 0 : -EIO;
}

/* Makes this task's nth allocation fail, or none for 0. Returns what was left of the last count. */
static u32 swap_fail_nth(u32 nth)
{
#ifdef CONFIG_FAULT_INJECTION
	current->make_it_fail = !!nth;
	return xchg(&current->fail_nth, nth);
#else
	WARN_ON(nth);
	return 0;
#endif
}

/* Returns the size of the reply. */
static size_t make_call(const struct request *request, struct reply *reply)
{
	size_t length = le16_to_cpu(request->length);
	loff_t offset = le64_to_cpu(request->offset);
	bool writes = request->kind == 'w';
	struct file *file;
	ssize_t ret;

	reply->fail_nth = request->fail_nth;
	file = filp_open(request->path, (writes ? O_WRONLY : O_RDONLY) | O_LARGEFILE, 0);
	if (IS_ERR(file)) {
		ret = PTR_ERR(file);
	} else {
		swap_fail_nth(le32_to_cpu(request->fail_nth));
		if (writes)
			ret = kernel_write(file, request->path + request->path_size, length,
					   &offset);
		else
			ret = kernel_read(file, reply->bytes, length, &offset);
		reply->fail_nth = cpu_to_le32(swap_fail_nth(0));
		__fput_sync(file);
	}
	reply->result = cpu_to_le32(ret);

	return sizeof(*reply) + (writes || ret < 0 ? 0 : ret);
}

static int answer_letter(struct i2c_adapter *adapter, struct server *server)
{
	const struct request *request = (void *)server->letter;
	size_t used = 0;

	while (request->kind) {
		size_t length = le16_to_cpu(request->length);

		if (used + sizeof(struct reply) + length > LETTER_SIZE) {
			if (mailbox_transfer(adapter, 0, server->replies, used))
				return -EIO;
			used = 0;
		}
		used += make_call(request, (void *)server->replies + used);
		request = (void *)request->path + request->path_size +
			  (request->kind == 'w' ? length : 0);
	}

	return mailbox_transfer(adapter, 0, server->replies, used);
}

static int serve(struct i2c_adapter *adapter, struct server *server)
{
	unsigned int pause = FIRST_PAUSE_US;
	int ret = 0;

	while (!ret && !signal_pending(current)) {
		fsleep(pause);
		ret = mailbox_transfer(adapter, I2C_M_RD, server->letter, LETTER_SIZE);
		if (ret || server->letter[0] == 'q')
			return ret;

		if (server->letter[0]) {
			ret = answer_letter(adapter, server);
			pause = FIRST_PAUSE_US;
		} else {
			pause = min(2 * pause, LAST_PAUSE_US);
		}
	}

	return ret ?: -EINTR;
}

static ssize_t calls_write(struct file *file, const char __user *buf, size_t size, loff_t *pos)
{
	struct server *server __free(kfree) = kmalloc_obj(*server);
	struct i2c_adapter *adapter;
	int ret;

	if (!server)
		return -ENOMEM;

	adapter = i2c_get_adapter(0);
	if (!adapter)
		return -ENODEV;

	ret = serve(adapter, server);
	i2c_put_adapter(adapter);

	return ret ?: size;
}

static const struct file_operations calls_fops = {
	.owner = THIS_MODULE,
	.write = calls_write,
};

void testbed_calls_init(struct dentry *dir)
{
	debugfs_create_file("calls", 0200, dir, NULL, &calls_fops);
}
