// SPDX-License-Identifier: GPL-2.0-only
/* Anonymous mappings. */
#include "lib.h"

#include <sys/mman.h>

void *map_shared(size_t size)
{
	void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE,
			    MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	if (memory == MAP_FAILED)
		die("cannot map %zu bytes", size);
	return memory;
}

/* Maps private pages, which fork() then has to copy and exit() to free. */
void map_populated(size_t size)
{
	if (mmap(NULL, size, PROT_READ | PROT_WRITE,
		 MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE,
		 -1, 0) == MAP_FAILED)
		die("cannot map %zu bytes", size);
}
