// SPDX-License-Identifier: GPL-2.0

/* Sets an alarm. The key + steps the field that blinks, and n goes on to the next. */

#include <fcntl.h>
#include <stdio.h>

int main(void)
{
	static const char *const cells[] = { "0-1", "2-3" };
	static const int limits[] = { 24, 60 };
	int values[] = { 6, 30 };
	int field = 0, key;
	/* With O_NONBLOCK, a slow bus cannot hold up the keys. */
	int lcd = open("/dev/auxdisplay/lcd0", O_WRONLY | O_NONBLOCK);

	if (lcd < 0) {
		perror("lcd0");
		return 1;
	}
	while (field < 2) {
		if (dprintf(lcd, "timeout_ms=0 message=%02d:%02d blink_chars=%s blink=fast\n",
			    values[0], values[1], cells[field]) < 0)
			perror("lcd0");

		key = getchar();
		if (key == '+')
			values[field] = (values[field] + 1) % limits[field];
		else if (key == 'n' || key == EOF)
			field++;
	}
	dprintf(lcd, "blink=off blink_chars=\"\"\n");
	printf("%02d:%02d\n", values[0], values[1]);
	return 0;
}
