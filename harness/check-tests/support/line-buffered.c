// SPDX-License-Identifier: GPL-2.0-only
/*
 * Linked into each test, so that it prints as it does on a terminal. Otherwise
 * a test that hangs loses its last lines, and each child repeats its parent's.
 */
#include <stdio.h>

__attribute__((constructor)) static void buffer_by_line(void)
{
	setvbuf(stdout, NULL, _IOLBF, 0);
}
