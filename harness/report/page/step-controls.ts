import {byId, count} from './dom.js';

export type StepControls = {
	/** Sets the number of steps, and goes to one of them. */
	reset: (steps: number, index: number) => void;
	goTo: (index: number) => void;
};

/** Keeps the buttons, the number and the slider in step. They count from 1, and `onStep` from 0. */
export const createStepControls = (onStep: (index: number) => void): StepControls => {
	const [slider, field] = [byId<HTMLInputElement>('pick-slider'), byId<HTMLInputElement>('pick-number')];
	const step = (wanted: number): void => {
		const number = Math.max(1, Math.min(Number(slider.max), Math.round(wanted) || 1));
		slider.value = `${number}`;
		field.value = `${number}`;
		onStep(number - 1);
	};

	slider.addEventListener('input', () => step(slider.valueAsNumber));
	field.addEventListener('change', () => step(field.valueAsNumber));
	byId('previous').addEventListener('click', () => step(slider.valueAsNumber - 1));
	byId('next').addEventListener('click', () => step(slider.valueAsNumber + 1));
	return {
		reset(steps, index) {
			slider.max = `${steps}`;
			field.max = `${steps}`;
			byId('pick-count').textContent = `of ${count(steps)}`;
			step(index + 1);
		},
		goTo: index => step(index + 1),
	};
};
