import fs from 'node:fs';
import path from 'node:path';
import {fileURLToPath} from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));

/**
 * In a checkout, compiles the TypeScript files that have changed, so that an edit takes effect at once
 * and a run without one pays nothing. An installed package has no tsconfig.json, and is never written to.
 */
export const refreshDist = async () => {
	if (!fs.existsSync(path.join(root, 'tsconfig.json'))) {
		return;
	}

	const stale = ['kernel-patch', 'qemu', 'harness']
		.flatMap(folder => sourcesIn(folder))
		.map(source => [path.join(root, source), path.join(root, 'dist', source.replace(/\.ts$/, '.js'))])
		.filter(([from, to]) => !(fs.statSync(to, {throwIfNoEntry: false})?.mtimeMs >= fs.statSync(from).ctimeMs));
	if (stale.length === 0) {
		return;
	}

	const {transform, stop} = await import('esbuild').catch(() => {
		// npm 12 links a folder without running its "prepare" script.
		console.error(`aufair: its dependencies are not installed. Run: npm ci --prefix '${root}'`);
		process.exit(3);
	});
	for (const [from, to] of stale) {
		await transpile(transform, from, to);
	}

	// Ctrl-C would end esbuild's process too, and the report of the interrupted run could then not be bundled.
	await stop();
};

const sourcesIn = folder =>
	fs.readdirSync(path.join(root, folder), {withFileTypes: true}).flatMap(entry => {
		const name = `${folder}/${entry.name}`;
		if (entry.isDirectory()) {
			return entry.name === 'test' ? [] : sourcesIn(name);
		}

		return name.endsWith('.ts') ? [name] : [];
	});

const transpile = async (transform, from, to) => {
	const {code} = await transform(fs.readFileSync(from, 'utf8'), {
		loader: 'ts',
		sourcefile: from,
		charset: 'utf8',
	}).catch(error => {
		console.error(`aufair: ${error.message}`);
		process.exit(2);
	});
	fs.mkdirSync(path.dirname(to), {recursive: true});
	fs.writeFileSync(`${to}.${process.pid}`, code);
	fs.renameSync(`${to}.${process.pid}`, to);
};
