/** A message of aufair's own, among a guest's output. */
export const say = (text: string): void => {
	process.stderr.write(`aufair: ${text}\n`);
};
