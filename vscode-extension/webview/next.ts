import type { Position, Step } from '../src/explorer/protocol';
import { button, html } from './dom';
import { configuration, endWords, plain, stepName, type Winning } from './words';

/** The step that the line takes from a position, with its branches to choose from, or why there is none. */
export function nextStep({ step, end = 'choose' }: Position, winning: Winning, follow: (branch: number) => void): HTMLElement[] {
  if (!step) return [html('p', { class: `ending ${end}` }, endWords[end].long)];
  return [
    html('p', { class: 'step' },
      html('strong', {}, stepName(step)),
      step.rule !== undefined && step.action !== undefined && html('code', {}, step.action),
      step.line !== undefined && html('span', { class: 'muted' }, `line ${step.line}`),
      step.byHand && html('span', { class: 'muted' }, 'played by hand'),
      ...(step.bindings ?? []).map(({ variable, text }) => html('code', { class: 'binding', title: text }, html('b', {}, variable), ` = ${text}`))),
    ...branches(step, winning, follow),
  ];
}

function branches({ next, branch }: Step, winning: Winning, follow: (branch: number) => void): HTMLElement[] {
  if (next.length === 0) return [html('p', { class: 'ending target' }, winning.ending)];
  const forks = next.length > 1;
  const buttons = next.map((c, i) => button(
    forks
      ? { class: 'choice', 'aria-label': `Follow branch ${i + 1}: ${plain(c)}`, 'aria-pressed': i === branch }
      : { class: 'choice', 'aria-label': `Go on to ${plain(c)}` },
    () => follow(i),
    forks ? html('kbd', {}, String(i + 1)) : '→', configuration(c)));
  return forks ? [html('p', { class: 'muted' }, `All ${next.length} branches must ${winning.all}. Follow one:`), ...buttons] : buttons;
}
