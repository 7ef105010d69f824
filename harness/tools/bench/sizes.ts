import {mkdtemp, rm, writeFile} from 'node:fs/promises';
import path from 'node:path';
import {execa} from 'execa';
import {defaultLineName, lineOf} from '../../../kernel-patch/lines/index.js';
import {defaults} from '../../../kernel-patch/parameters.js';
import {cachePath} from '../../host/paths.js';

const prelude = `
#include <stdbool.h>
#include <stdio.h>
#define CONFIG_SCHED_AUFAIR
#define CONFIG_SCHED_AUFAIR_RESCUE
#define DECLARE_STATIC_KEY_FALSE(name) extern int name
#define DECLARE_BITMAP(name, bits) unsigned long name[((bits) + 63) / 64]
typedef unsigned long u64;
struct list_head { struct list_head *next, *prev; };
struct task_struct;
struct seq_file;
`;

const main = `
int main(void)
{
	printf("%zu bytes per task, %zu per CPU",
	       sizeof(struct sched_aufair_entity), sizeof(struct aufair_rq));
}
`;

/** The sizes of the class's structures on x86-64, from the generated headers. */
export const measureSizes = async (): Promise<string> => {
	const folder = await mkdtemp(cachePath('sizes-'));
	try {
		const line = await lineOf(defaultLineName);
		const files = Object.entries(line?.files({...defaults, policy: 0}) ?? {});
		const headers = files
			.filter(([name]) => name === line?.entityFile || name === line?.runqueueFile)
			.map(([, text]) => text.replaceAll(/^#include.*/gm, ''))
			.join('');
		await writeFile(path.join(folder, 'sizes.c'), prelude + headers + main);
		await execa('gcc', ['-o', 'sizes', 'sizes.c'], {cwd: folder});
		return (await execa('./sizes', {cwd: folder})).stdout;
	} finally {
		await rm(folder, {recursive: true});
	}
};
