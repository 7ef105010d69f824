import fs from 'node:fs';
import path from 'node:path';
import {execa} from 'execa';
import {join} from 'shlex';
import type {Display} from '../../cli/display.js';
import {packagePath} from '../../host/paths.js';
import {outOf} from './configurations.js';
import {checkSuite} from './suite.js';
import {checkWarnings, dropWarnedObjects} from './warnings.js';

/** The suite's own guests have one CPU in each socket. The fair class balances differently on these topologies. */
const topologies = {'cores that share a cache': 'cores=4,threads=1', 'cores with two threads': 'cores=2,threads=2'};

/** Runs the manual's example, and then the tests of balancing on its kernel. */
export const checkTopology = async (display: Display): Promise<boolean> => {
	const out = path.join(outOf('topology'), 'build/numa');
	dropWarnedObjects(out);
	const outcomes = [(await checkExample(display)) && checkWarnings('topology', out, display)];
	for (const [name, topology] of Object.entries(topologies)) {
		const options = {
			match: ['^D6', '^D10'],
			qemu: ['-smp', `4,sockets=1,${topology}`, '-cpu', 'qemu64,vendor=GenuineIntel'],
		};
		outcomes.push(await checkSuite(`topology, ${name}`, out, display, options));
	}

	return outcomes.every(Boolean);
};

/** Runs the manual's example of a guest with SMT and two nodes as it stands there, and compares what it prints. */
const checkExample = async ({listener, print}: Display): Promise<boolean> => {
	const page = fs.readFileSync(packagePath('docs/running.md'), 'utf8');
	const [, script, expected] = /## SMT and NUMA[^]*?```sh\n([^]*?)```[^]*?```text\n([^]*?)\n```/.exec(page) ?? [];
	if (script === undefined || expected === undefined) {
		throw new Error('docs/running.md has no example of SMT and NUMA, with its output.');
	}

	const cwd = path.resolve(outOf('topology'));
	fs.mkdirSync(cwd, {recursive: true});
	listener({type: 'stage', title: "Building and running the manual's example"});
	const command = `aufair() { ${join([process.execPath, packagePath('harness/bin/aufair.js')])} "$@"; }`;
	const {failed, stdout, all} = await execa('sh', ['-ec', `${command}\n${script}`], {
		cwd,
		stdin: 'ignore',
		all: true,
		reject: false,
	});
	const hasPassed = !failed && stdout.endsWith(`\n${expected}`);
	print(hasPassed ? 'topology: the guest is as the manual says' : `topology: not as the manual says:\n${all}`);
	return hasPassed;
};
