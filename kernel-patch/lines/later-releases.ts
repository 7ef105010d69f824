import type {Line} from './line.js';

// These allow any white space, because a student's editor may have reformatted the starter.
const earlierForm = /(set_next_task_aufair\s*\([^()]*)bool\s+first\s*\)\s*\{\s*/;
const laterForm = /enum\s+snt_e\s+type\s*\)\s*\{\s*if\s*\(\s*type\s*==\s*SNT_REPICK\s*\)\s*return;\s*/;

/** Later releases also call ->set_next_task() when the same task is picked again, and say so in its last argument. */
export const laterReleases: Line['laterReleases'] = {
	include: treeFiles => treeFiles.get('kernel/sched/sched.h')?.includes('SNT_REPICK') ?? false,
	fit: (text, isLater) =>
		isLater
			? text.replace(earlierForm, '$1enum snt_e type)\n{\n\tif (type == SNT_REPICK)\n\t\treturn;\n\n\t')
			: text.replace(laterForm, 'bool first)\n{\n\t'),
};
