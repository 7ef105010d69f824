// SPDX-License-Identifier: GPL-2.0-only
/* Copies the pages of one CPU's trace buffer to standard output: drain FILE */
#include "lib/lib.h"

#define PAGE	4096

int main(int argc UNUSED, char **argv)
{
	static char pages[64][PAGE];
	int fd, count;

	/* cat(1) would wait for more when the buffer is empty. */
	MUST(fd = open(argv[1], O_RDONLY | O_NONBLOCK));
	do {
		for (count = 0; count < ARRAY_SIZE(pages); count++)
			if (read(fd, pages[count], PAGE) != PAGE)
				break;
		fwrite(pages, PAGE, count, stdout);
	} while (count == ARRAY_SIZE(pages));
	return 0;
}
