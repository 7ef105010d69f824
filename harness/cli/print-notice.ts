/** A message of aufair's own, among a guest's output. */
export const printNotice = (text: string): void => {
	process.stderr.write(`aufair: ${text}\n`);
};
