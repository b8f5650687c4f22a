// SPDX-License-Identifier: GPL-2.0
/*
 * Logging for the bundled kernel crate. Part of helpers.c.
 *
 * The crate prints with "%pA". A kernel without Rust does not know that format,
 * and one with Rust would hand it to code from another compiler. So these take
 * the place of the real functions, and format the message first.
 */

#include <linux/device.h>
#include <linux/printk.h>
#include <linux/slab.h>

/* In rust/kernel/print.rs. Returns where the text would end if there were room for it all. */
char *rust_fmt_argument(char *buf, char *end, const void *arguments);

struct message {
	char *text;
	int length;
	char small[256];
};

/* A long message is cut only if there is no memory for it. */
static void message_format(struct message *m, const void *arguments)
{
	size_t room = sizeof(m->small);
	size_t length = rust_fmt_argument(m->small, m->small + room, arguments) - m->small;
	char *large = length > room ? kmalloc(length, GFP_ATOMIC | __GFP_NOWARN) : NULL;

	if (large) {
		room = length;
		length = rust_fmt_argument(large, large + room, arguments) - large;
	}
	m->text = large ?: m->small;
	m->length = min(length, room);
}

static void message_free(struct message *m)
{
	if (m->text != m->small)
		kfree(m->text);
}

/* The format is a level and "%s: %pA", or else KERN_CONT "%pA". */
__rust_helper int rust_helper__printk(const char *format, ...)
{
	const char *module = NULL;
	struct message m;
	va_list list;
	int printed;

	va_start(list, format);
	if (printk_get_level(format) != 'c')
		module = va_arg(list, const char *);
	message_format(&m, va_arg(list, const void *));
	va_end(list);

	printed = _printk("%.2s%s%s%.*s", format, module ?: "", module ? ": " : "",
			  m.length, m.text);
	message_free(&m);
	return printed;
}

/* The format is "%pA". */
__rust_helper void rust_helper__dev_printk(const char *level, const struct device *dev,
					   const char *format, const void *arguments)
{
	struct message m;

	message_format(&m, arguments);
	_dev_printk(level, dev, "%.*s", m.length, m.text);
	message_free(&m);
}
