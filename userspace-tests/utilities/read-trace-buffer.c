// SPDX-License-Identifier: GPL-2.0-only
/*
 * Copies the pages of one CPU's trace buffer to standard output.
 *
 *   read-trace-buffer FILE
 */
#include "../lib/lib.h"

int main(int argc UNUSED, char **argv)
{
	static char pages[256 * 1024];
	size_t page = getpagesize(), size;
	int fd;

	/* cat(1) would wait for more when the buffer is empty. */
	MUST(fd = open(argv[1], O_RDONLY | O_NONBLOCK));
	do {
		for (size = 0; size < sizeof(pages); size += page)
			if (read(fd, pages + size, page) != (ssize_t)page)
				break;
		fwrite(pages, 1, size, stdout);
	} while (size == sizeof(pages));
	return 0;
}
