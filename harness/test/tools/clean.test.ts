import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {replaceOutput} from '../../host/output-folder.js';
import {packagePath} from '../../host/paths.js';
import {aufair} from '../helpers/cli.js';
import {classFile, setUpCourse} from '../helpers/course.js';
import {snapshot, writeFiles} from '../helpers/files.js';

test("make clean removes what can be made again, and keeps grades, marks and the user's files", async t => {
	const {cwd, patchAdding, submit, grade} = await setUpCourse(t);
	const env = {XDG_CACHE_HOME: path.join(cwd, 'cache')};
	const clean = () => execa('node', [packagePath('harness/bin/tool.js'), 'clean'], {cwd});
	const folder = path.join(cwd, 'build');
	const fill = async () => {
		for (const out of ['build', 'build/matrix/debug']) {
			await aufair(['build', '--source', 'base', '--out', out], {cwd, env});
			const write = async draft => writeFiles(draft, {'report.html': '', 'traces/a.jsonl': ''});
			await replaceOutput(path.join(cwd, out, 'results'), () => undefined, write);
		}
	};

	await fill();
	await clean();
	t.false(fs.existsSync(folder));

	submit({ann: patchAdding({[classFile]: 'error: no tea\n'})});
	writeFiles(cwd, {'marks.csv': 'name,set\nann,50\n'});
	await grade(['--trust', '--marks', 'marks.csv'], env);
	const grades = Object.entries(snapshot(folder)).filter(([name]) => name.startsWith('grades/'));
	t.true(grades.some(([name]) => name === 'grades/marks.json'));
	await fill();
	const own = {'notes.txt': 'mine', config: 'edited', 'results/mine.html': 'mine', 'mine/work/file': 'mine'};
	writeFiles(folder, own);
	for (const name of ['results', 'grades', 'work']) {
		fs.cpSync(path.join(folder, name), path.join(folder, 'saved', `${name}-monday`), {recursive: true});
	}

	const saved = Object.entries(snapshot(folder)).filter(([name]) => name.startsWith('saved/'));
	await clean();
	const left = Object.entries(snapshot(folder)).filter(([name]) => !/^(results\/)?\.aufair$/.test(name));
	t.deepEqual(Object.fromEntries(left), {...Object.fromEntries([...grades, ...saved]), ...own});
});
