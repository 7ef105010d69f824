#!/bin/bash
gcc -O2 -o /tmp/finish finish.c
for tasks in 3 120; do
	for kind in '' sleep; do
		if /tmp/finish $tasks $kind; then echo "ok $tasks $kind"; else echo "not ok $tasks $kind"; fi
	done
done
