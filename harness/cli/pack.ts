import fs from 'node:fs/promises';
import path from 'node:path';
import {pack, type PackOptions} from '../course/pack.js';
import {InputError} from '../errors.js';
import {Ledger} from '../host/ledger.js';
import {withLock} from '../host/lock.js';
import {writeOutput} from '../host/named-output.js';
import {displayPath} from '../host/paths.js';
import {startedTreeOf} from '../kernel-build/started-tree.js';
import {exitStatus} from '../status.js';
import {withDisplay} from './display.js';
import {printNotice} from './print-notice.js';
import {printSection} from './print-section.js';

type Options = Omit<PackOptions, 'listener'> & {out: string; output?: string};

const name = 'hand-in.zip';

export default async function packCommand({out, output, ...options}: Options, [given]: string[]): Promise<number> {
	const folder = given ?? (await startedTreeOf(out));
	if (folder === undefined) {
		throw new InputError('Give the kernel tree that you have worked in, as in: aufair pack linux');
	}

	const {kernelFiles, tests, others, remarks} = await withDisplay(async ({listener}) => {
		const {zip, ...contents} = await pack(folder, {...options, listener});
		// A build writes to the same list of files.
		await (output === undefined
			? withLock(path.resolve(out, 'work'), listener, async () =>
					new Ledger(out, printNotice).write(name, async file => fs.writeFile(file, zip)),
				)
			: writeOutput(output, [zip]));
		return contents;
	});
	console.log(
		`Hand in ${displayPath(output ?? path.join(out, name))}. It was read back as the teacher's aufair will.`,
	);
	printSection('It builds the starter with', kernelFiles);
	printSection('It finds these tests', tests.length > 0 ? tests : ['none']);
	printSection(
		'The other files in it',
		others.filter(each => !tests.includes(each.replace(/\.c$/, ''))),
	);
	printSection('Before you hand it in', remarks);
	return exitStatus.success;
}
