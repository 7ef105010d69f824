import fs from 'node:fs';
import path from 'node:path';
import {lookupLimits, runProgram} from '../../qemu/processes/subprocess.js';
import {InputError} from '../errors.js';
import {findTool} from '../host/requirements.js';

/** A script for one of these runs with the guest's own shell. */
const guestShells = new Set(['sh', '/bin/sh', '/bin/busybox']);

export const isScript = (contents: Buffer): boolean => contents.toString('latin1', 0, 2) === '#!';

/** Lists the host programs that a script's #! line needs. One that `env` looks up has `onPath` set. */
export const interpretersOf = (name: string, contents: Buffer): Array<{file: string; onPath: boolean}> => {
	const [line = ''] = contents.toString('utf8', 2, 256).split('\n');
	if (line.includes('\r')) {
		throw new InputError(`${name} has CRLF line ends, and Linux cannot run such a script. Save it with LF.`);
	}

	const [first = '', ...rest] = line.trim().split(/[ \t]+/);
	const lookedUp = path.basename(first) === 'env' ? rest.filter(arg => !/^-|=/.test(arg)).slice(0, 1) : [];
	return [first, ...lookedUp]
		.filter(program => !guestShells.has(program))
		.map(program => {
			const file = program === '' ? undefined : findTool(program);
			if (file === undefined) {
				throw new InputError(`${name} is a script for "${program}", which this machine does not have.`);
			}

			return {file, onPath: !program.includes('/')};
		});
};

/** Where an interpreter's files are, as it reports them. */
export type Installation = {
	/** The real executable. It differs from the program that was queried if that is a shim, as pyenv's are. */
	executable: string;
	/** The files and folders without which it does not start. */
	standard: string[];
	/** The folders with the packages that were installed for it. */
	packages: string[];
};

// Entries of sys.path beyond the standard library come from the site module, and so from the virtual environment.
const pythonQuery = `
import json, os, sys, sysconfig
stdlib = [sysconfig.get_path("stdlib"), sysconfig.get_config_var("DESTSHARED") or ""]
packages = [folder for folder in sys.path if folder not in stdlib and not folder.endswith("lib-dynload")]
standard = stdlib + [os.path.join(sys.prefix, "pyvenv.cfg"), getattr(sys, "_base_executable", "")]
print(json.dumps({"executable": sys.executable, "standard": standard, "packages": packages}))
`;

const perlQuery = `
require strict;
my $folder = $INC{"strict.pm"} =~ s,/strict.pm,,r;
print qq({"executable": "$^X", "standard": ["$folder"], "packages": []});
`;

const queries: Array<[RegExp, string[]]> = [
	[/^python(3[\d.]*t?)?$/, ['-I', '-c', pythonQuery]],
	[/^perl[\d.]*$/, ['-e', perlQuery]],
];

/**
 * Asks Python or Perl where its files are, and resolves to `undefined` for any other program. It runs the interpreter
 * by the path that the user would start it with.
 */
export const installationOf = async (program: string): Promise<Installation | undefined> => {
	const names = [program, fs.realpathSync(program)].map(file => path.basename(file));
	const [, args] = queries.find(([pattern]) => names.some(name => pattern.test(name))) ?? [];
	if (args === undefined) {
		return undefined;
	}

	const {stdout, stderr, shortMessage} = await runProgram(
		program,
		args,
		{reject: false, stdin: 'ignore'},
		lookupLimits,
	);
	const answer = /^\{"executable".*/m.exec(stdout)?.[0];
	if (answer === undefined) {
		throw new InputError(`${program} does not start on this machine: ${stderr || shortMessage}`);
	}

	const {executable, standard, packages} = JSON.parse(answer) as Installation;
	const existing = (files: string[]): string[] => files.filter(file => fs.existsSync(file));
	return {executable, standard: existing(standard), packages: existing(packages)};
};
