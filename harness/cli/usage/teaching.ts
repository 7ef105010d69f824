import {Option, type Command} from 'commander';
import {addExamples, collect, seconds, shard, withOut, withParameters, withTrust} from './options.js';

const layoutHelp = 'how the download names the submissions: a course system, or a pattern with {name} and {id}';
const marksHelp = "a CSV with the columns name, add, set and comment, and one for each of the rubric's items";
const rubricHelp = "points by rule, as JSON, in place of the course file's";

export const grade = (command: Command): void => {
	withTrust(withParameters(withOut(command)))
		.description("judge and score the submissions in a folder, or in a course system's download")
		.argument('<folder...>')
		.option('--list', 'show what each submission holds, and build and store nothing')
		.option('--layout <name-or-pattern>', layoutHelp)
		.option('--use <name=file>', 'say which file of a submission counts; may be repeated', collect)
		.option('--tests', "also score each student's own tests, for 30 of the 100 points")
		.option('--no-tests', 'do not score them any more')
		.option('--rubric <file>', rubricHelp)
		.option('--marks <file>', marksHelp)
		.option('--confirm <name>', "keep a student's marks and choice for their new hand-in; may be repeated", collect)
		.option('--remove <name>', 'take a student out of the gradebook; may be repeated', collect)
		.option('--rejudge', 'judge every submission again, even with other numbers')
		.option('--source <path>', "the tree that patches are made against (default: Debian's, of the course's line)")
		.option('--config <fragment>', 'more kernel options; may be repeated', collect)
		.option('--timeout <seconds>', 'for each of unpacking, building and testing a submission', seconds, 1800)
		.option('--shard <i/n>', 'grade only the i-th of every n entries', shard)
		.addOption(new Option('--merge', 'gather the grades in the given output folders of shards').conflicts('list'));
	addExamples(
		command,
		'aufair grade download.zip --list',
		"aufair grade submissions --layout 'lab3_{id}_{name}.zip' --marks marks.csv",
		'aufair grade submissions --shard 1/2 --out one',
		'aufair grade --merge one two',
	);
};

export const courseInit = (command: Command): void => {
	withParameters(command)
		.description("write aufair.yml, the course's settings, into the working folder")
		.option('--linux <line>', "the students' kernel line: 2.6.34, 6.12 or 7.3 (default: 6.12)")
		.option('--tests', "let the students' own tests earn points")
		.option('--layout <name-or-pattern>', layoutHelp)
		.option('--rubric <file>', 'start from this rubric, which is JSON');
	addExamples(command, 'aufair course init', 'aufair course init --weights 64 --slice 20 --tests --layout moodle');
};

export const courseHandout = (command: Command): void => {
	withOut(command)
		.description("write what students get: the sheet, the starter's patch and the course file")
		.option('--source <path>', "the students' kernel tree or archive (default: Debian's, of the course's line)");
	addExamples(command, 'aufair course handout', 'aufair course handout --source linux-2.6.34.tar.bz2');
};

export const courseExport = (command: Command): void => {
	withOut(command)
		.description("fill the marks into a copy of Moodle's grading worksheet or of Canvas's gradebook export")
		.requiredOption('--into <file>', 'that CSV file, as it was downloaded')
		.option('--column <heading>', 'the assignment, if the file has several')
		.option('--marks <file>', marksHelp)
		.option('--rubric <file>', rubricHelp);
	addExamples(
		command,
		'aufair course export --into worksheet.csv',
		"aufair course export --into grades.csv --column 'Lab 3'",
	);
};
