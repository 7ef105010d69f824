// Module hooks that cache ts-node's output. Each test file runs in its own process, and starting ts-node in each would
// take seconds.
import {createHash} from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import {fileURLToPath} from 'node:url';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const cache = path.join(root, 'node_modules/.cache/compiled');
const settings = fs.readFileSync(path.join(root, 'tsconfig.json'));
let service;

const compiled = async file => {
	const source = fs.readFileSync(file, 'utf8');
	const cached = path.join(cache, createHash('sha256').update(settings).update(file).update(source).digest('hex'));
	if (!fs.existsSync(cached)) {
		service ??= (await import('ts-node')).create({projectSearchDir: root});
		fs.mkdirSync(cache, {recursive: true});
		fs.writeFileSync(`${cached}.${process.pid}`, service.compile(source, file));
		fs.renameSync(`${cached}.${process.pid}`, cached);
	}

	return fs.readFileSync(cached);
};

export const compileAll = async () => {
	for (const folder of ['kernel-patch', 'qemu', 'harness'].map(name => path.join(root, name))) {
		for (const name of fs.readdirSync(folder, {recursive: true}).filter(each => each.endsWith('.ts'))) {
			await compiled(path.join(folder, name));
		}
	}
};

export const resolve = (specifier, context, next) => {
	const typed = specifier.replace(/\.js$/, '.ts');
	const isTyped = specifier.startsWith('.') && fs.existsSync(new URL(typed, context.parentURL));
	return next(isTyped ? typed : specifier, context);
};

export const load = async (url, context, next) =>
	url.endsWith('.ts')
		? {format: 'module', source: await compiled(fileURLToPath(url)), shortCircuit: true}
		: next(url, context);
