import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import yauzl from 'yauzl';

/** A folder that is removed after the test. */
export const scratch = (t, parent = os.tmpdir()) => {
	const folder = fs.mkdtempSync(path.join(parent, 'aufair-test-'));
	t.teardown(() => fs.rmSync(folder, {recursive: true, force: true}));
	return folder;
};

export const writeFiles = (root, files) => {
	for (const [name, contents] of Object.entries(files)) {
		fs.mkdirSync(path.dirname(path.join(root, name)), {recursive: true});
		fs.writeFileSync(path.join(root, name), contents, 'latin1');
	}

	return root;
};

/** Every file below a folder, with its bytes. */
export const snapshot = root =>
	Object.fromEntries(
		fs
			.readdirSync(root, {recursive: true})
			.sort()
			.filter(name => !name.startsWith('.git/') && fs.statSync(path.join(root, name)).isFile())
			.map(name => [name, fs.readFileSync(path.join(root, name), 'latin1')]),
	);

export const namesInZip = async file => {
	const names = [];
	for await (const {fileName} of (await yauzl.openPromise(file)).eachEntry()) {
		names.push(fileName);
	}

	return names;
};
