/** A measured value, and the same measurement of the peer that it is compared with. */
export type Figure = {
	measure: string;
	ours: number;
	peer: number;
	peerName: string;
	unit: string;
	/** The highest ratio of ours to the peer's that meets the target. */
	target: number;
};

export const meets = ({ours, peer, target}: Figure): boolean => ours <= peer * target;

export const formatFigures = (figures: Figure[]): string =>
	[
		'| Measure | AUFAIR | Peer | Ratio | Target | |',
		'| --- | --- | --- | --- | --- | --- |',
		...figures.map(figure => `| ${cellsOf(figure).join(' | ')} |`),
	].join('\n');

const cellsOf = (figure: Figure): string[] => {
	const {measure, ours, peer, peerName, unit, target} = figure;
	const show = (value: number): string => {
		const digits = value.toLocaleString('en', {maximumFractionDigits: unit === 's' ? 1 : 0});
		return `${digits} ${unit}`.trim();
	};

	return [
		measure,
		show(ours),
		`${show(peer)} (${peerName})`,
		(ours / peer).toFixed(3),
		`≤ ${target}`,
		meets(figure) ? 'met' : 'MISSED',
	];
};
