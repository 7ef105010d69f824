import {mkdtemp, rm, writeFile} from 'node:fs/promises';
import path from 'node:path';
import {execa} from 'execa';
import {defaults} from '../../../kernel-patch/parameters.js';
import {entityHeader} from '../../../kernel-patch/templates/entity.js';
import {runqueueHeader} from '../../../kernel-patch/templates/runqueue.js';
import {cachePath} from '../../host/paths.js';

const prelude = `
#include <stdbool.h>
#include <stdio.h>
#define CONFIG_SCHED_AUFAIR
#define CONFIG_SCHED_AUFAIR_RESCUE
#define CONFIG_SMP
#define DECLARE_BITMAP(name, bits) unsigned long name[((bits) + 63) / 64]
typedef unsigned long u64; typedef unsigned int u32; typedef unsigned short u16; typedef unsigned char u8;
struct list_head { struct list_head *next, *prev; };
struct task_struct;
`;

const main = `
int main(void)
{
	printf("%zu bytes per task, %zu per CPU",
	       sizeof(struct sched_aufair_entity), sizeof(struct aufair_rq));
}
`;

/** The sizes of the class's structures on x86-64 with SMP and the rescue, from the generated headers. */
export const measureSizes = async (): Promise<string> => {
	const folder = await mkdtemp(cachePath('sizes-'));
	try {
		const headers = [
			entityHeader({...defaults, policy: 0}),
			runqueueHeader({declarations: 'struct rq;\nstruct seq_file;', readOnce: 'READ_ONCE', used: ''}),
		]
			.join('')
			.replaceAll(/^#include.*/gm, '');
		await writeFile(path.join(folder, 'sizes.c'), prelude + headers + main);
		await execa('gcc', ['-o', 'sizes', 'sizes.c'], {cwd: folder});
		return (await execa('./sizes', {cwd: folder})).stdout;
	} finally {
		await rm(folder, {recursive: true});
	}
};
