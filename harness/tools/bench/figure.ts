/** One measured value beside its peer's. */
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
		...figures.map(figure => {
			const {measure, ours, peer, peerName, unit, target} = figure;
			const show = (value: number): string =>
				`${value.toLocaleString('en', {maximumFractionDigits: unit === 's' ? 1 : 0})}${unit && ` ${unit}`}`;
			return `| ${measure} | ${show(ours)} | ${show(peer)} (${peerName}) | ${(ours / peer).toFixed(3)} | ≤ ${target} | ${meets(figure) ? 'met' : 'MISSED'} |`;
		}),
	].join('\n');
